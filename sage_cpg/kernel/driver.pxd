"""The one search: depth first over prefixes, with an explicit stack so that it can pause.

Frame d belongs to the prefix with d spokes besides (0, 0), and holds the values still to try at
one of its two ends. Which end, and which values, depends on the prefix alone, so a list of
values names a node in every search for the same family.
"""

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

# Cython would miss a change to a module named as in "from sage_cpg.kernel cimport girth".
cimport sage_cpg.kernel.endgame as endgame
cimport sage_cpg.kernel.girth as girth
cimport sage_cpg.kernel.orderly as orderly
cimport sage_cpg.kernel.prefix as prefix
cimport sage_cpg.kernel.rivals as rivals
from sage_cpg.kernel.bits cimport MAX_SPOKES, Mask, bit, pop, size, up_to
from sage_cpg.kernel.meter cimport Meter
from sage_cpg.kernel.prefix cimport Ends, Prefix


# The driver is compiled for each of these, without the pruners that it does not name.
cdef struct Unrestricted:
    char unused


cdef struct Restricted:
    char unused


ctypedef fused Pruners:
    Unrestricted
    Restricted


cdef struct Frame:
    Mask options
    Mask untried
    int at  # the position that the children fill
    int value  # of the child that the search is in
    int64_t entered  # the meter's work at that time


cdef struct State:
    Prefix prefix
    Meter meter
    Frame frames[MAX_SPOKES]
    int depth
    int root  # the search is done when this frame is
    int leaf_depth  # where the endgame takes over, or else the permutation is complete
    uint64_t nodes
    bint exact
    int part_depth  # the depth whose children decide the part
    uint64_t res
    uint64_t mod
    orderly.Orderly orderly
    rivals.Rivals rivals
    girth.Girth girth
    endgame.Endgame endgame


cdef inline void init(State* s, int k, int min_girth) noexcept nogil:
    prefix.init(&s.prefix, k)
    orderly.init(&s.orderly, k)
    rivals.init(&s.rivals, k)
    s.girth.g = 0
    if min_girth > 6:
        girth.init(&s.girth, k, min_girth)
    # p(1) is the least cyclic distance, so less than k / 2. Distance d closes a (d + 3)-cycle,
    # and every 4-cycle is of that kind if k > 4. So girth 5 needs no pruner.
    cdef Mask least = up_to((k - 1) // 2) & ~up_to(max(min_girth - 4, 0))
    s.leaf_depth = k - 1
    if min_girth <= 6 and k - 1 - endgame.FREE > s.part_depth:
        s.leaf_depth -= endgame.FREE
        endgame.init(&s.endgame, min_girth)
    s.depth = s.root = 0
    _open(s, s.frames, 1, least)


cdef inline int64_t advance(
    State* s, Pruners* pruners, int64_t work, uint8_t* out, int64_t most
) except -1 nogil:
    """Search until ``work`` is spent or ``most`` graphs are found, and return their number.

    Their permutations go to ``out`` unless it is null. It needs MAX_SPOKES bytes to spare.
    """
    cdef int k = s.prefix.k
    cdef int64_t found = 0, until = s.meter.work + work
    cdef Frame* frame
    while True:
        frame = s.frames + s.depth
        if frame.untried:
            if descend(s, pruners, pop(&frame.untried)) and s.depth == s.leaf_depth:
                found += harvest(s, out + found * k if out else NULL)
                ascend(s, pruners)
                if found >= most or s.meter.work >= until:
                    return found
        elif s.depth == s.root:
            return found
        else:
            ascend(s, pruners)
            if s.meter.work >= until:
                return found


cdef inline bint descend(State* s, Pruners* pruners, int value) except -1 nogil:
    """Go to the child with this value, unless it is pruned."""
    cdef Frame* frame = s.frames + s.depth
    cdef int depth = s.depth + 1, at = frame.at
    cdef Prefix* p = &s.prefix
    s.nodes += 1
    s.meter.work += 100
    frame.value = value
    prefix.place(p, at, value)
    cdef Ends ends = Ends(p.free, p.free)
    if Pruners is Restricted:
        if s.girth.g and not girth.place(&s.girth, p, depth, at, &ends):
            prefix.unplace(p, at, value)
            return False
    s.depth = depth
    if not orderly.place(&s.orderly, p, depth, at):
        ascend(s, pruners)
        return False
    if not p.free:
        return True
    orderly.narrow(&s.orderly, p, &ends)
    if not (ends.first and ends.last):
        ascend(s, pruners)
        return False
    # Branch at the end with fewer values, once the part is decided.
    if Pruners is Restricted:
        if depth > s.part_depth and size(ends.last) < size(ends.first):
            _open(s, frame + 1, p.tail - 1, ends.last)
            return True
    _open(s, frame + 1, p.head + 1, ends.first)
    return True


cdef inline void ascend(State* s, Pruners* pruners) noexcept nogil:
    if Pruners is Restricted:
        if s.girth.g:
            girth.unplace(&s.girth, s.depth)
    s.depth -= 1
    cdef const Frame* frame = s.frames + s.depth
    cdef int at = frame.at, value = frame.value
    orderly.unplace(&s.orderly, s.prefix.k, at, value)
    prefix.unplace(&s.prefix, at, value)


cdef inline int harvest(State* s, uint8_t* out) except -1 nogil:
    """Return the number of graphs at or below a node of the last depth, and write them."""
    cdef rivals.Rivals* exact = &s.rivals if s.exact else NULL
    if s.prefix.free:
        return endgame.harvest(&s.endgame, &s.prefix, &s.orderly, exact, &s.meter, out)
    s.meter.work += 200
    if exact and rivals.is_beaten(exact, &s.prefix, &s.meter):
        return 0
    if out:
        memcpy(out, s.prefix.value, MAX_SPOKES)
    return 1


cdef inline void _open(State* s, Frame* frame, int at, Mask options) noexcept nogil:
    if s.depth == s.part_depth and s.mod > 1:
        options &= _in_part(s)
    frame.at = at
    frame.options = frame.untried = options
    frame.entered = s.meter.work


cdef inline Mask _in_part(const State* s) noexcept nogil:
    """Return the next values that lead into the part, by ``permutations.part_of``."""
    cdef uint64_t digest = 0
    cdef int i
    for i in range(s.depth + 1):
        digest = (digest + s.prefix.value[i] + 1) * <uint64_t>0x9E3779B97F4A7C15ULL
        digest ^= digest >> 32
    cdef uint64_t value = (s.res + s.mod - digest % s.mod) % s.mod
    cdef Mask values = 0
    while value < MAX_SPOKES:
        values |= bit(value)
        value += s.mod
    return values
