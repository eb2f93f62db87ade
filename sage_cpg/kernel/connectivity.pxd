cimport cython
from libcpp.vector cimport vector

from sage_cpg.kernel.cubic cimport Cubic


@cython.final
cdef class CyclicCuts:
    cdef Cubic graph
    cdef vector[char] inside  # one side of the smallest cut that was found

    cdef int seed_size
    cdef vector[int] seeds, sources, opposite, entry, branch, queue, arrivals
    cdef vector[char] in_sink, taken
    cdef vector[signed char] flow

    cdef int smallest(self, int bound) except -1 nogil
    cdef bint at_least(self, int size) except -1 nogil

    cdef int plant(self) except -1 nogil
    cdef int choose_sources(self, int most_cut) except -1 nogil
    cdef int separate(self, const int* source, const int* sink, int bound) except -1 nogil
    cdef int augment(self, const int* source) except -1 nogil
