"""Looking ahead: the free values must fill the empty positions along allowed links.

A pruner says which value may follow which, at an even and at an odd position. A completion is a
hamiltonian path in that digraph from an allowed first value to an allowed last one. Values are
named by their rank among the free ones.
"""

from libc.stdint cimport uint16_t

from sage_cpg.kernel.bits cimport Mask, bit, pop, ranks, size, up_to
from sage_cpg.kernel.meter cimport Meter
from sage_cpg.kernel.prefix cimport Ends

cdef extern from "held_karp.h" nogil:
    Mask path_ends "cpg_path_ends" (int m, const uint16_t* even, const uint16_t* odd, Mask start, int n)

cdef enum:
    ROWS = 16


cdef struct Links:
    # By the parity of the earlier position. The last row of each is empty.
    uint16_t after[2][ROWS]
    uint16_t before[2][ROWS]
    uint16_t spare  # ``remove`` reads one row too far


cdef inline void init(Links* links, Mask free, const Mask* far) noexcept nogil:
    """Allow the links of a symmetric relation between values."""
    cdef Mask values = free
    cdef int i
    for i in range(ROWS):
        links.after[0][i] = ranks(far[pop(&values)], free) if values else 0
        links.after[1][i] = links.before[0][i] = links.before[1][i] = links.after[0][i]


cdef inline void remove(Links* links, const Links* old, uint16_t rank) noexcept nogil:
    """Copy ``old`` without one value."""
    cdef uint16_t rows[4 * ROWS]
    cdef const uint16_t* source = <const uint16_t*>old
    cdef uint16_t below = (1 << rank) - 1, row, this, following, i
    for i in range(4 * ROWS):
        this, following = source[i], source[i + 1]
        row = this if <uint16_t>(i % ROWS) < rank else 0 if i % ROWS == ROWS - 1 else following
        rows[i] = row & below | row >> 1 & ~below
    for i in range(4 * ROWS):
        (<uint16_t*>links)[i] = rows[i]


cdef inline bint narrow(Links* links, int start, int m, Ends* ends, Meter* meter) noexcept nogil:
    """Narrow the ends for m empty positions from ``start`` on; return whether any are left."""
    meter.work += 500
    if m == 1:
        return (ends.first & ends.last) != 0
    cdef uint16_t entered[2]  # the values that have a link in, by parity
    cdef uint16_t left[2]  # and a link out
    cdef uint16_t into, out_of
    cdef int early = start & 1, late = (start + m) & 1, parity, i
    for parity in range(2):
        into = out_of = 0
        for i in range(ROWS):
            into |= links.after[parity][i]
            out_of |= links.before[parity][i]
        entered[parity], left[parity] = into, out_of
    ends.first &= left[early]
    ends.last &= entered[late]
    # A value that lacks a link in, or one out at the next position, can only be an end.
    cdef Mask outer = up_to(m - 1) & ~(entered[0] & left[1] | entered[1] & left[0])
    if not ends.first or not ends.last or outer & ~(ends.first | ends.last) or size(outer) > 2:
        return False
    if m > 11:
        return True

    # The driver branches at the end with fewer values.
    meter.work += 1 << m >> 1
    cdef bint head = size(ends.first) <= size(ends.last)
    if head:
        ends.first &= path_ends(m, links.after[late], links.after[1 - late], ends.last, 10)
    if (not head) and ends.first:
        ends.last &= path_ends(m, links.before[early], links.before[1 - early], ends.first, 10)
    return ends.first and ends.last
