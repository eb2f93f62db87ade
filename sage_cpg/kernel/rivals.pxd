"""Exact generation: no other permutation 2-factor of a leaf has a smaller difference list.

Such a *rival* puts each vertex on one of its two cycles, with exactly one neighbour on the other.
Let y be the set of values on the cycle that avoids value 0. That each vertex has an odd number of
neighbours across is linear over GF(2): it fixes the side of each position, and leaves one
equation in y for each three positions in a row. The empty set is our own 2-factor. We keep a
basis of the solutions after each equation, and a leaf solves only the equations in which it
differs from the leaf before. Most leaves end with no solution or one.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset

from sage_cpg.kernel.bits cimport (
    MAX_SPOKES,
    Mask,
    bit,
    leading_zeros,
    lowest,
    read_forwards,
    rotate,
    size,
    up_to,
    wrap,
)
from sage_cpg.kernel.meter cimport Meter, spend
from sage_cpg.kernel.orderly cimport is_less
from sage_cpg.kernel.prefix cimport Prefix


cdef struct Rivals:
    uint8_t solved[MAX_SPOKES + 8]  # the last leaf
    Mask around[MAX_SPOKES]  # each value and its two neighbours
    # After the equations of positions 1 to i. The vectors' lowest bits ascend strictly.
    Mask basis[MAX_SPOKES][MAX_SPOKES]
    int dimension[MAX_SPOKES]


cdef inline void init(Rivals* rivals, int k) noexcept nogil:
    cdef int value
    memset(rivals.solved, 0, sizeof(rivals.solved))
    for value in range(k):
        rivals.around[value] = bit(wrap(value - 1, k)) | bit(value) | bit(wrap(value + 1, k))
    for value in range(1, k):
        rivals.basis[0][value - 1] = bit(value)
    rivals.dimension[0] = k - 1


cdef inline bint is_beaten(
    Rivals* rivals, Prefix* leaf, const uint8_t* own, Meter* meter
) except -1 nogil:
    """Return whether a rival has a difference list less than ``own``."""
    cdef int k = leaf.k, same = 0, i
    cdef uint64_t change = 0
    cdef const uint8_t* p = leaf.value
    while same < k:
        change = read_forwards(p + same) ^ read_forwards(rivals.solved + same)
        if change:
            same += leading_zeros(change) >> 3
            break
        same += 8
    memcpy(rivals.solved, p, MAX_SPOKES)
    # All k equations sum to zero, so that of position 0 says nothing new.
    for i in range(same - 1 if same > 1 else 1, k):
        _solve(
            rivals,
            i,
            bit(p[i]) ^ rivals.around[p[i - 1]] ^ rivals.around[p[i]] ^ rivals.around[p[i + 1]],
        )
    if not rivals.dimension[k - 1]:
        return False
    return _some_beats(rivals.basis[k - 1], rivals.dimension[k - 1], leaf, own, meter)


cdef inline void _solve(Rivals* rivals, int i, Mask equation) noexcept nogil:
    """Keep the solutions that meet ``equation`` an even number of times."""
    cdef const Mask* old = rivals.basis[i - 1]
    cdef Mask* new = rivals.basis[i]
    cdef int dimension = rivals.dimension[i - 1], j
    cdef Mask odd, pivot = 0, found = 0, later = 0
    # The last vector that fails goes, and is added to the others that fail.
    for j in range(dimension - 1, -1, -1):
        odd = -<Mask>(size(old[j] & equation) & 1)
        new[j] = (old[j] ^ (pivot & odd)) & found | later & ~found
        pivot |= old[j] & odd & ~found
        found |= odd
        later = old[j]
    if found:
        rivals.dimension[i] = dimension - 1
    else:
        for j in range(dimension):
            new[j] = old[j]
        rivals.dimension[i] = dimension


cdef inline bint _some_beats(
    const Mask* basis, int dimension, Prefix* leaf, const uint8_t* own, Meter* meter
) except -1 nogil:
    """Walk through the span of ``basis``, which decides y from its lowest bit upwards."""
    cdef int k = leaf.k, count = 1, j
    cdef Mask y, alone
    cdef Mask sums[MAX_SPOKES + 1]
    cdef int used[MAX_SPOKES + 1]
    sums[0] = used[0] = 0
    while count:
        count -= 1
        y = sums[count]
        for j in range(used[count], dimension):
            # A value with both neighbours across would have three edges in the cut. Below the
            # next vector's lowest bit, that cannot be mended.
            alone = (y ^ y << 1) & (y ^ y >> 1) & up_to(lowest(basis[j])) >> 2
            if alone & ~<Mask>1:
                break
            sums[count] = y ^ basis[j]
            used[count] = j + 1
            count += 1
        else:
            if y and not _alone(y, k) and _beats(y, leaf, own):
                return True
        if dimension > 8:
            spend(meter, 100)
    return False


cdef inline Mask _alone(Mask side, int k) noexcept nogil:
    return (side ^ rotate(side, 1, k)) & (side ^ rotate(side, k - 1, k))


cdef inline bint _beats(Mask y, Prefix* leaf, const uint8_t* own) noexcept nogil:
    """Return whether the solution y is a permutation 2-factor with a smaller difference list."""
    cdef int k = leaf.k, i, ring, cycle
    cdef Mask sides[2]  # of the positions and of the values
    cdef Mask across = ~(y ^ rotate(y, 1, k) ^ rotate(y, k - 1, k))  # the side of each spoke's foot
    if size(across & up_to(k - 1)) + size(y) != k:
        return False
    sides[0], sides[1] = 0, y
    for i in range(k):
        sides[0] |= (across >> leaf.value[i] & 1) << i
    if _alone(sides[0], k):
        return False

    # Number the vertices by ring * MAX_SPOKES + index.
    cdef uint8_t mate[2 * MAX_SPOKES]
    cdef uint8_t others[2 * MAX_SPOKES]  # the XOR of the two neighbours on the same side
    cdef uint8_t behind[2 * MAX_SPOKES]  # one of those
    cdef const uint8_t* image
    cdef Mask left_cut, right_cut
    cdef int x, left, right, spoke
    for ring in range(2):
        image = &leaf.position[0] if ring else &leaf.value[0]
        left_cut = sides[ring] ^ rotate(sides[ring], 1, k)
        right_cut = sides[ring] ^ rotate(sides[ring], k - 1, k)
        for i in range(k):
            x = ring * MAX_SPOKES + i
            left, right = x - 1 if i else x + k - 1, x + 1 if i < k - 1 else x - i
            spoke = (1 - ring) * MAX_SPOKES + image[i]
            mate[x] = left if left_cut >> i & 1 else right if right_cut >> i & 1 else spoke
            others[x] = left ^ right ^ spoke ^ mate[x]
            behind[x] = right if left_cut >> i & 1 else left

    cdef uint8_t walk[2][MAX_SPOKES + 1]
    cdef uint8_t index[2 * MAX_SPOKES]
    cdef int previous
    for cycle in range(2):
        x = MAX_SPOKES + (lowest(y) if cycle else 0)
        previous = behind[x]
        for i in range(k):
            if i and x == walk[cycle][0]:
                return False
            walk[cycle][i], index[x] = x, i
            x, previous = others[x] ^ previous, x
        walk[cycle][k] = x

    cdef uint8_t lists[2][2 * MAX_SPOKES]  # the differences twice in a row, and the same negated
    cdef int step, sign
    for cycle in range(2):
        for i in range(k):
            step = wrap(index[mate[walk[cycle][i + 1]]] - index[mate[walk[cycle][i]]], k)
            lists[0][i] = lists[0][k + i] = step
            lists[1][i] = lists[1][k + i] = k - step
        for i in range(k):
            sign = lists[1][i] < lists[0][i]
            if lists[sign][i] <= own[0] and (
                is_less(lists[sign] + i, 1, own, k) or is_less(lists[sign] + k + i, -1, own, k)
            ):
                return True
    return False
