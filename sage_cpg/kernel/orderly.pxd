"""Weak orderly generation: no relabelling of the two cycles has a smaller difference list.

A relabelling reads the differences of the permutation or of its inverse, negated or not, from
some *start* forwards or backwards. Our list begins with the least cyclic distance of all, so
only a start with that distance can compete, and there are few. Each is compared eight
differences at a time. An unknown difference reads as too large for them and as too small for
us, so a prefix is dropped only if all its completions lose.
"""

from libc.stdint cimport uint8_t, uint16_t, uint64_t
from libc.string cimport memset

from sage_cpg.kernel.bits cimport (
    MAX_SPOKES,
    Mask,
    bit,
    pop,
    read_backwards,
    read_forwards,
    up_to,
    wrap,
    write_pair,
)
from sage_cpg.kernel.prefix cimport EMPTY, Ends, Prefix

cdef enum:
    UNKNOWN = 255
    # Four lists lie in one array, each twice in a row, with room to read past both its ends.
    OWN = 8
    NEGATED = 2 * MAX_SPOKES + 16
    INVERSE = 2 * NEGATED


cdef struct Level:
    uint64_t own  # our first eight differences, with 0 for an unknown one
    int starts


cdef struct Orderly:
    uint8_t lists[4 * NEGATED]
    uint8_t difference[256]  # of two entries of a Prefix, subtracted as bytes
    uint16_t starts[2 * MAX_SPOKES + 4]  # places in the lists; the first is our own
    Level levels[MAX_SPOKES + 1]
    Mask far[MAX_SPOKES]  # the values at the least distance or more from each
    Mask last  # the values allowed at position k - 1
    int late[2]  # value 2 comes at this position or later, and value k - 1 at this or earlier


cdef inline void init(Orderly* orderly, int k) noexcept nogil:
    cdef int step
    memset(orderly.lists, UNKNOWN, sizeof(orderly.lists))
    memset(orderly.difference, UNKNOWN, sizeof(orderly.difference))
    for step in range(1 - k, k):
        orderly.difference[<uint8_t>step] = wrap(step, k)
    orderly.levels[0] = Level(0, 0)


cdef inline bint place(Orderly* orderly, const Prefix* prefix, int depth, int at) noexcept nogil:
    """Record the new spoke, and return whether the prefix can still be weakly canonical."""
    cdef int k = prefix.k, value = prefix.value[at], i
    cdef Level level = orderly.levels[depth - 1]
    _link(orderly, &level, OWN, prefix.value, k, at, prefix.value[1])
    _link(orderly, &level, OWN + INVERSE, prefix.position, k, value, prefix.value[1])
    if at <= 8:
        level.own = 0
        for i in range(min(prefix.head if prefix.free else k, 8)):
            level.own |= <uint64_t>orderly.lists[OWN + i] << (56 - 8 * i)
        if depth <= 2:
            _set_bounds(orderly, prefix, depth)
    orderly.levels[depth] = level

    cdef const uint8_t* start = orderly.lists + OWN
    cdef uint64_t least = read_backwards(start + k)
    for i in range(1, level.starts):
        start = orderly.lists + orderly.starts[i]
        least = min(least, read_forwards(start), read_backwards(start + k))
    if least != level.own:
        return least > level.own
    return not _loses_later(orderly, level.starts, k)


cdef inline void unplace(Orderly* orderly, int k, int at, int value) noexcept nogil:
    _write(orderly.lists + OWN + at - 1, k, UNKNOWN, UNKNOWN)
    _write(orderly.lists + OWN + NEGATED + at - 1, k, UNKNOWN, UNKNOWN)
    _write(orderly.lists + OWN + INVERSE + value - 1, k, UNKNOWN, UNKNOWN)
    _write(orderly.lists + OWN + INVERSE + NEGATED + value - 1, k, UNKNOWN, UNKNOWN)


cdef inline bint narrow(const Orderly* orderly, const Prefix* prefix, Ends* ends) noexcept nogil:
    """Rule out values that would lose within the first two differences; return if any are left."""
    cdef int k = prefix.k
    ends.first &= orderly.far[prefix.value[prefix.head]]
    ends.last &= orderly.last if prefix.tail == k else orderly.far[prefix.value[prefix.tail]]
    # In the inverse, the neighbours of a recent value would make too small a difference.
    cdef Mask recent = 0
    cdef int at
    for at in range(max(prefix.head + 2 - prefix.value[1], 0), prefix.head):
        recent |= bit(prefix.value[at])
    ends.first &= ~(recent << 1 | recent >> 1)
    if prefix.head + 1 < orderly.late[0]:
        ends.first &= ~bit(2)
    if prefix.head + 1 == orderly.late[1] and prefix.free & bit(k - 1):
        ends.first &= bit(k - 1)
    return ends.first and ends.last


cdef inline void _set_bounds(Orderly* orderly, const Prefix* prefix, int depth) noexcept nogil:
    cdef int k = prefix.k, least = prefix.value[1], second, value, step
    orderly.late[0] = orderly.late[1] = 0
    if depth == 1:
        for value in range(k):
            orderly.far[value] = 0
            for step in range(least, k - least + 1):
                orderly.far[value] |= bit(wrap(value + step, k))
        orderly.last = orderly.far[0]
        return
    # Read backwards from our own start, the second difference is k - p(k - 1).
    second = orderly.lists[OWN + 1]
    orderly.last = orderly.far[0] & up_to(k - second)
    if least == 1:
        # The inverse has a start there too. Its second differences are position(2) - 1
        # forwards and k - position(k - 1) backwards.
        orderly.late[0] = second + 1
        orderly.late[1] = k - second


cdef inline void _write(uint8_t* place, int k, uint8_t before, uint8_t after) noexcept nogil:
    write_pair(place, before, after)
    write_pair(place + k, before, after)


cdef inline void _link(
    Orderly* orderly, Level* level, int side, const uint8_t* image, int k, int i, int least
) noexcept nogil:
    """Enter the differences on both sides of ``image[i]``, and the starts among them."""
    cdef uint8_t rise = image[i] - image[i - 1], fall = image[i] - image[i + 1]
    cdef uint8_t before = orderly.difference[rise], after = orderly.difference[<uint8_t>-fall]
    cdef uint8_t minus_before = orderly.difference[<uint8_t>-rise]
    cdef uint8_t minus_after = orderly.difference[fall]
    _write(orderly.lists + side + i - 1, k, before, after)
    _write(orderly.lists + side + NEGATED + i - 1, k, minus_before, minus_after)
    orderly.starts[level.starts] = side + i - 1 + NEGATED * (minus_before <= least)
    level.starts += min(before, minus_before) <= least
    orderly.starts[level.starts] = side + i + NEGATED * (minus_after <= least)
    level.starts += min(after, minus_after) <= least


cdef inline bint _loses_later(const Orderly* orderly, int starts, int k) noexcept nogil:
    """Compare whole lists, as some start ties on the first eight differences."""
    cdef const uint8_t* own = orderly.lists + OWN
    cdef const uint8_t* start
    cdef int i
    for i in range(starts):
        start = orderly.lists + orderly.starts[i]
        if _is_less(start, 1, own, k) or _is_less(start + k, -1, own, k):
            return True
    return False


cdef inline bint _is_less(const uint8_t* start, int step, const uint8_t* own, int k) noexcept nogil:
    """Return whether the list read from ``start`` is known to be less than ``own``."""
    cdef int i
    for i in range(k):
        if own[i] == UNKNOWN:
            break
        if start[i * step] != own[i]:
            return start[i * step] < own[i]
    return False


cdef inline bint has_smaller(const uint8_t* p, const uint8_t* own, int k) noexcept nogil:
    """Return whether a rotation or reflection of the whole permutation p has a list below own."""
    cdef uint8_t lists[2][2 * MAX_SPOKES]  # twice in a row, and the same negated
    cdef Mask starts = 0
    cdef int i, step
    cdef const uint8_t* start
    differences(p, k, lists[0])
    for i in range(k):
        step = lists[0][k + i] = lists[0][i]
        lists[1][i] = lists[1][k + i] = k - step
        starts |= <Mask>(min(step, k - step) <= own[0]) << i
    while starts:
        i = pop(&starts)
        start = lists[lists[1][i] < lists[0][i]] + i
        if _is_less(start, 1, own, k) or _is_less(start + k, -1, own, k):
            return True
    return False


cdef inline void differences(const uint8_t* p, int k, uint8_t* out) noexcept nogil:
    cdef int i, step
    for i in range(k):
        step = p[i + 1 if i + 1 < k else 0] - p[i]
        out[i] = step + (k & -(step < 0))


cdef inline void invert(const uint8_t* p, int k, uint8_t* out) noexcept nogil:
    cdef int i
    for i in range(k):
        out[p[i]] = i
