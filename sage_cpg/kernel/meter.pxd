"""The work that a search has done, and the way to stop it.

Work is counted in rough nanoseconds. It only says when to pause, never what is found.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libcpp.atomic cimport atomic


cdef struct Meter:
    int64_t work
    int64_t next_poll
    atomic[bint] cancelled


cdef inline int spend(Meter* meter, int64_t work) except -1 nogil:
    """Count work in a loop that cannot pause, and raise now and then if it should stop."""
    meter.work += work
    if meter.work >= meter.next_poll:
        _poll(meter)
    return 0


cdef inline int _poll(Meter* meter) except -1 nogil:
    meter.next_poll = meter.work + 30_000_000
    with gil:
        if meter.cancelled.load():
            raise RuntimeError("the search was cancelled")
        return PyErr_CheckSignals()
