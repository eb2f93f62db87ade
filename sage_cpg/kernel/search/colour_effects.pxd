"""What each link forbids in a snark: the colourings that owe two edges, as tables.

Such a colouring has four marks. Once two of them are neighbours it owes one edge, and so forbids
the other two as neighbours. Swap the colours 1 and 2 so that even edges at the head have colour 1,
and call a mark *even* if it has colour 1 and *odd* otherwise. By ``colourings``, the first pair in
the gap must begin with a mark of the parity of its position. If that pair has an even and an odd
mark, the colours are swapped after it, and the second pair must begin with the other parity. With
even marks a, b, c and odd mark d, for example::

    a b at an even position    forbids c d at even positions and d c at odd ones
    a d at an even position    forbids b c and c b at odd positions

``snark_finish`` needs a table for each child of its root. Two thirds of a child's colourings are
the root's, so those are filed once. A child adds those that owed three edges until its value came
next to the *near* end of the root. Those of the root that mark that value are no loss: they pair it
with the next value. In a child's links and tables, that value also stands for the *far* end, on the
side on which it has no free neighbour.

The *marks* of a colouring are kept as one number: bit v for an even mark on the value of rank v,
and bit SIDE + v for an odd one.
"""

from libc.stdint cimport uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

cimport sage_cpg.kernel.search.matchings as matchings
from sage_cpg.kernel.bits cimport Mask, bit, highest, lowest, pop
from sage_cpg.kernel.meter cimport Meter
from sage_cpg.kernel.search.finish cimport AT_HEAD, AT_TAIL, Finish
from sage_cpg.kernel.search.matchings cimport HEAD, TAIL, Level, List, fetch
from sage_cpg.kernel.search.squares cimport ALL, SIDE, Square, TwoSquares, two_blocks

cdef enum:
    PAIRS = 496  # of 2 * SIDE marks
    BOTH = 0x10001  # times a set of values gives their marks of both parities
    CHUNK = 128
    STRIDE = 37  # coprime to CHUNK


cdef struct Effects:
    # The links that a new link forbids, by the end at which it is made, its parity, the value that
    # was at that end, and the new value.
    TwoSquares of[2][2][SIDE][SIDE]


cdef struct Filed:
    # For each two marks, the links of the colourings that have both and two more. Those with an
    # even number of odd marks are in the first half, and the others in the second.
    TwoSquares pairs[2][PAIRS]
    # From the colourings that mark the far end and three values: the links that a value next to
    # that end forbids, and the values that a link forbids there, by its parity and its values.
    TwoSquares beside[SIDE]
    uint16_t far[2][SIDE][SIDE]


cdef struct Marks:
    vector[uint32_t] of  # each colouring in a list
    size_t size
    bint is_read


cdef struct Files:
    Filed root
    Filed child
    Marks near[2][2]  # the root's that mark the near end, as ``_closed`` has needed them
    Marks marks
    Level* lists
    const Square* after  # from ``bans``
    int m
    int head
    int end  # the near one


cdef inline int begin(
    Files* files, const Finish* f, int end, Level* lists, const Square* after, Meter* meter
) except -1 nogil:
    """File the root's colourings, for its children at this end."""
    files.lists, files.after, files.m, files.head, files.end = lists, after, f.m, f.root.head, end
    cdef int i
    for i in range(2):
        files.near[i][False].is_read = files.near[i][True].is_read = False
    memset(&files.root, 0, sizeof(Filed))
    _read(&files.marks, lists, 2, 0, meter)
    _file_fours(&files.root, &files.marks, meter)
    _read(&files.marks, lists, 2, HEAD if end else TAIL, meter)
    _file_threes(files, &files.root, &files.marks)
    return 0


cdef inline int narrow(
    Files* files, int value, TwoSquares* links, unsigned far, Meter* meter
) except -1 nogil:
    """Turn the root's links into a child's. ``far`` has the root's values for the far end."""
    cdef TwoSquares forbidden = _at_far_end(files, value, ALL)
    cdef size_t i
    cdef Marks* marks = _closed(files, value, 2, False, meter)
    for i in range(marks.size):
        forbidden = forbidden | _links(marks.of[i])
    marks = _closed(files, value, 2, True, meter)
    for i in range(marks.size):
        far &= ~_values(marks.of[i])
    links[0] = links[0] & ~forbidden | _at_far_end(files, value, far & ~bit(value))
    return 0


cdef inline int fill(
    Files* files, int value, bint thorough, Effects* effects, Meter* meter
) except -1 nogil:
    """Fill the table of the child with this value. It gets its own colourings if ``thorough``."""
    cdef int far = 1 - files.end, parity = files.head + far * files.m & 1, a, b
    cdef Filed* filed = &files.child if thorough else &files.root
    if thorough:
        memcpy(filed, &files.root, sizeof(Filed))
        _file_fours(filed, _closed(files, value, 3, False, meter), meter)
        _file_threes(files, filed, _closed(files, value, 3, True, meter))
    for b in range(files.m):
        for a in range(b):
            _read_off(files, filed, value, effects, a, b)
    for a in range(files.m):
        effects.of[far][parity][value][a] = filed.beside[a]
    meter.work += 2000
    return 0


cdef inline TwoSquares _at_far_end(const Files* files, int value, uint16_t values) noexcept nogil:
    """Return the links between the far end, for which ``value`` stands, and these values."""
    if files.end:
        return two_blocks(bit(value) * BOTH, values)
    return two_blocks(<uint32_t>values * BOTH, bit(value))


cdef inline uint16_t _values(uint32_t marks) noexcept nogil:
    return marks | marks >> SIDE


cdef inline TwoSquares _links(uint32_t marks) noexcept nogil:
    """Return the links between these marks that have the parity of their first mark."""
    return two_blocks(marks, _values(marks))


cdef inline uint32_t _swapped(uint32_t marks, uint32_t swap) noexcept nogil:
    return marks << SIDE | marks >> SIDE if swap else marks


cdef inline int _read(Marks* into, Level* lists, int owed, int ends, Meter* meter) except -1 nogil:
    """Write the marks of the root's colourings that owe so many edges and mark these ends."""
    cdef List* entries = fetch(lists, owed, ends, meter)
    cdef uint32_t* marks = _make_room(into, entries.size)
    cdef const uint64_t* wide = entries.wide.data()
    cdef const uint32_t* packed = entries.packed.data()
    cdef uint32_t one, two
    cdef size_t i, count = entries.size
    if lists.width == matchings.WIDE:
        for i in range(count):
            one, two = wide[i], wide[i] >> 32
            marks[i] = _swapped(one >> 2 | two >> 2 << SIDE, two & 1)
    else:
        for i in range(count):
            marks[i] = _swapped(packed[i] >> 2 & 0x3fff3fff, packed[i] >> SIDE & 1)
    into.size = count
    return 0


cdef inline uint32_t* _make_room(Marks* marks, size_t count) except NULL nogil:
    if marks.of.size() < count + matchings.SPARE:
        marks.of.resize(count + matchings.SPARE)
    return marks.of.data()


cdef inline Marks* _closed(
    Files* files, int value, int owed, bint far, Meter* meter
) except NULL nogil:
    """Return what is left of the colourings in which ``value`` is paired with the near end.

    They owe so many edges, and mark the far end or not. Next to the tail, a mark fits by the parity
    lemma. Next to the head, its parity decides whether the colours are swapped after it.
    """
    cdef Marks* source = &files.near[owed - 2][far]
    cdef int near = TAIL if files.end else HEAD
    if not source.is_read:
        _read(source, files.lists, owed, HEAD | TAIL if far else near, meter)
        source.is_read = True
    cdef uint32_t* marks = _make_room(&files.marks, source.size)
    cdef uint32_t both = bit(value) * BOTH, swapping = 0
    cdef matchings.Rule rule
    rule.mask, rule.moving = both, 0
    rule.pattern[0], rule.pattern[1] = bit(value), bit(SIDE + value)
    rule.flip[0] = rule.flip[1] = both  # a rule with two patterns needs flips
    if near == HEAD:
        swapping = rule.pattern[files.head & 1]
    cdef size_t i, count = matchings.sift(source.of.data(), source.size, marks, rule)
    for i in range(count):
        marks[i] = _swapped(marks[i] & ~both, marks[i] & swapping)
    files.marks.size = count
    return &files.marks


cdef inline void _file_threes(Files* files, Filed* filed, Marks* marks) noexcept nogil:
    """One of three marks goes next to the far end, as in ``_closed``, and the others are a link."""
    cdef size_t i
    cdef uint32_t rest
    cdef Mask left
    cdef unsigned a, x, y
    for i in range(marks.size):
        left = marks.of[i]
        for _ in range(3):
            a = pop(&left)
            rest = _swapped(marks.of[i] ^ bit(a), (a // SIDE ^ files.head) & files.end)
            x, y, a = lowest(rest), highest(rest), a % SIDE
            filed.beside[a] = filed.beside[a] | _links(rest)
            filed.far[x // SIDE][x % SIDE][y % SIDE] |= bit(a)
            filed.far[y // SIDE][y % SIDE][x % SIDE] |= bit(a)


cdef inline void _file_fours(Filed* filed, Marks* colourings, Meter* meter) noexcept nogil:
    """File each colouring under its six pairs, with all the links between its marks."""
    cdef uint16_t places[6][CHUNK]
    cdef uint32_t left, a, b, c, d, half
    cdef size_t count = colourings.size, chunk, i, j
    cdef const uint32_t* marks = colourings.of.data()
    cdef TwoSquares* pairs = filed.pairs[0]
    cdef TwoSquares* into[6]
    cdef TwoSquares filled[6]
    cdef TwoSquares links
    meter.work += 5 * count
    while count:
        chunk = min(count, <size_t>CHUNK)
        for i in range(chunk):  # a vector loop
            left = marks[i]
            a, b, c, d = _pop(&left), _pop(&left), _pop(&left), _pop(&left)
            half = (a ^ b ^ c ^ d) // SIDE * PAIRS
            places[0][i], places[1][i] = half + _pair(a, b), half + _pair(a, c)
            places[2][i], places[3][i] = half + _pair(b, c), half + _pair(a, d)
            places[4][i], places[5][i] = half + _pair(b, d), half + _pair(c, d)
        for i in range(chunk):
            # Neighbours in a list share pairs, and each would wait for the one before it.
            i = i * STRIDE % CHUNK if chunk == CHUNK else i
            links = _links(marks[i])
            for j in range(6):  # it is faster to read all six before writing any
                into[j] = pairs + places[j][i]
                filled[j] = into[j][0] | links
            for j in range(6):
                into[j][0] = filled[j]
        marks += chunk
        count -= chunk


cdef inline uint32_t _pop(uint32_t* marks) noexcept nogil:
    """As ``pop``, but by the exponent of a float, which vectors of all processors can find."""
    cdef float power = <int>(marks[0] & -marks[0])
    cdef uint32_t bits
    memcpy(&bits, &power, sizeof(bits))
    marks[0] &= marks[0] - 1
    return (bits >> 23 & 255) - 127


cdef inline uint16_t _pair(uint16_t a, uint16_t b) noexcept nogil:
    return <uint16_t>(b * (b - 1)) // 2 + a


cdef inline void _read_off(
    const Files* files, Filed* filed, int value, Effects* effects, int a, int b
) noexcept nogil:
    """Write the effects of the links between a and b, for a < b."""
    cdef uint16_t others = ~(bit(a) | bit(b))
    cdef TwoSquares usable = two_blocks(<uint32_t>others * BOTH, others)
    cdef TwoSquares of[2][2][2]  # by the parities of the number of odd marks, of a, and of b
    cdef TwoSquares alike, at_head, at_tail
    cdef int total, i, j
    usable = usable & ~_at_far_end(files, value, ALL)
    for total in range(2):
        for i in range(2):
            for j in range(2):
                of[total][i][j] = usable & filed.pairs[total][
                    _pair(b, a + SIDE) if i > j else _pair(a + SIDE * i, b + SIDE * j)
                ]
    # A link at the head is the first pair, so its first mark has its parity i. One at the tail is
    # the second pair, so all marks but its second add up to i.
    for i in range(2):
        j = 1 - i
        alike = of[0][i][i] | of[1][i][i]
        at_head = alike | (of[0][i][j] | of[1][i][j]).swapped()
        at_tail = of[0][0][i] | of[0][1][i] | of[1][0][j] | of[1][1][j]
        _write(files, filed, value, effects, i, a, b, at_head, at_tail)
        at_head = alike | (of[0][j][i] | of[1][j][i]).swapped()
        at_tail = of[0][i][0] | of[0][i][1] | of[1][j][0] | of[1][j][1]
        _write(files, filed, value, effects, i, b, a, at_head, at_tail)


cdef inline void _write(
    const Files* files, const Filed* filed, int value, Effects* effects, int parity, int a, int b,
    TwoSquares at_head, TwoSquares at_tail,
) noexcept nogil:
    """Write the effects of the link from a to b, with the values that it bars from both ends."""
    cdef TwoSquares far = _at_far_end(files, value, filed.far[parity][a][b])
    at_head = at_head | two_blocks(bit(b) * BOTH, files.after[a].row(b))
    at_tail = at_tail | two_blocks(files.after[b].row(a) * BOTH, bit(a))
    effects.of[AT_HEAD][parity][a][b] = at_head if files.end else at_head | far
    effects.of[AT_TAIL][parity][b][a] = at_tail | far if files.end else at_tail
