"""Non-hamiltonian graphs: no hamiltonian cycle runs straight through the empty positions.

An entry of ``matchings`` is the set of all marked values, placed or free. One that owes one edge
becomes a perfect matching as soon as its two marks are neighbours. The rest of the graph is then
the marked spokes and the arcs between them, so whether it is one cycle is known already, wherever
the two go. If it is, they may not be neighbours in that order, for good.
"""

from libc.stdint cimport uint8_t, uint16_t, uint64_t
from libc.string cimport memcpy

cimport sage_cpg.kernel.completion as completion
cimport sage_cpg.kernel.matchings as matchings
from sage_cpg.kernel.bits cimport (
    MAX_SPOKES,
    Mask,
    bit,
    highest,
    lowest,
    members,
    pop,
    ranks,
    size,
    up_to,
    wrap,
)
from sage_cpg.kernel.matchings cimport HEAD, TAIL, Level, List, Rule, fetch, fetch_new
from sage_cpg.kernel.meter cimport Meter, spend
from sage_cpg.kernel.prefix cimport Ends, Prefix, gap


cdef struct Allowed:
    Ends ends
    Mask after[MAX_SPOKES]  # the values that may follow each
    Mask before[MAX_SPOKES]


cdef struct Tours:
    Level levels[MAX_SPOKES]
    Allowed allowed[MAX_SPOKES]
    List new
    int start  # the first depth that is pruned


cdef inline void init(Tours* tours, int k, int start) noexcept nogil:
    cdef int depth
    tours.start = start
    for depth in range(k):
        tours.levels[depth].most_owed = min(5, (k - 1) // 2)


cdef inline bint place(
    Tours* tours, Prefix* prefix, int depth, int at, const Mask* far, Ends* ends, Meter* meter
) except -1 nogil:
    """Record the new spoke, narrow the ends, and return whether the graph can be non-hamiltonian.

    ``far`` holds the values that may be neighbours of each, as far as other pruners know.
    """
    cdef Level* level = tours.levels + depth
    cdef int k = prefix.k, value = prefix.value[at], other
    level.built = 0
    level.end = HEAD if at == prefix.head else TAIL
    level.unmarked.mask = level.opening.mask = bit(value)
    level.opening.pattern[0] = level.opening.pattern[1] = bit(value)
    level.closing = level.opening
    if depth < tours.start:
        return True

    cdef Allowed* allowed = tours.allowed + depth
    cdef Allowed* old = allowed - 1
    if depth == tours.start:
        if not tours.levels[0].built:
            _list_matchings(tours.levels, k, meter)
        if _finish_any(fetch(level, 0, 0, meter), prefix):
            return False
        memcpy(allowed.after, far, k * sizeof(Mask))
        memcpy(allowed.before, far, k * sizeof(Mask))
        allowed.ends = ends[0]
        _forbid_ends(&allowed.ends.first, fetch(level, 1, HEAD, meter), prefix, prefix.head + 1)
        _forbid_ends(&allowed.ends.last, fetch(level, 1, TAIL, meter), prefix, prefix.tail - 1)
        _forbid_pairs(allowed, fetch(level, 1, 0, meter), prefix)
    else:
        allowed.ends.first = ends.first & (old.after[value] if level.end == HEAD else old.ends.first)
        allowed.ends.last = ends.last & (old.before[value] if level.end == TAIL else old.ends.last)
        if not (allowed.ends.first and allowed.ends.last):
            return False
        fetch_new(&tours.new, level, (HEAD | TAIL) ^ level.end, meter)
        if level.end == HEAD:
            _forbid_ends(&allowed.ends.last, &tours.new, prefix, prefix.tail - 1)
        else:
            _forbid_ends(&allowed.ends.first, &tours.new, prefix, prefix.head + 1)
        if not (allowed.ends.first and allowed.ends.last):
            return False
        memcpy(allowed.after, old.after, k * sizeof(Mask))
        memcpy(allowed.before, old.before, k * sizeof(Mask))
        fetch_new(&tours.new, level, 0, meter)
        meter.work += 30 * tours.new.size
        _forbid_pairs(allowed, &tours.new, prefix)
    if not _can_complete(allowed, prefix, meter):
        return False
    ends[0] = allowed.ends
    return True


cdef inline bint _can_complete(Allowed* allowed, Prefix* prefix, Meter* meter) noexcept nogil:
    cdef Mask free = prefix.free, values = free
    cdef int m = gap(prefix), i, value
    cdef completion.Links links
    cdef Ends open
    if m >= completion.ROWS:
        return allowed.ends.first and allowed.ends.last
    for i in range(completion.ROWS):
        links.after[0][i] = links.before[0][i] = 0
    for i in range(m):
        value = pop(&values)
        links.after[0][i] = ranks(allowed.after[value], free)
        links.before[0][i] = ranks(allowed.before[value], free)
    for i in range(completion.ROWS):
        links.after[1][i], links.before[1][i] = links.after[0][i], links.before[0][i]
    open = Ends(ranks(allowed.ends.first, free), ranks(allowed.ends.last, free))
    if not completion.narrow(&links, 0, m, &open, meter):
        return False
    allowed.ends = Ends(members(open.first, free), members(open.last, free))
    return True


cdef inline bint _finish_any(List* owing_nothing, Prefix* prefix) noexcept nogil:
    cdef size_t i
    cdef Mask marks
    for i in range(owing_nothing.size):
        marks = owing_nothing.wide[i]
        if _is_tour(marks, _positions(marks, prefix), prefix):
            return True
    return False


cdef inline void _forbid_ends(Mask* allowed, List* owing_one, Prefix* prefix, int at) noexcept nogil:
    cdef const uint64_t* entries = owing_one.wide.data()
    cdef size_t i
    cdef Mask marks, free
    cdef int value
    for i in range(owing_one.size):
        marks = entries[i]
        free = marks & prefix.free
        if free & allowed[0]:
            value = lowest(free)
            prefix.value[at], prefix.position[value] = value, at
            if _is_tour(marks, _positions(marks, prefix), prefix):
                allowed[0] ^= free
            prefix.value[at] = prefix.position[value] = 128


cdef inline void _forbid_pairs(Allowed* allowed, List* owing_one, Prefix* prefix) noexcept nogil:
    cdef const uint64_t* entries = owing_one.wide.data()
    cdef size_t i
    cdef Mask marks, free, positions
    cdef int a, b, at = prefix.head + 1
    for i in range(owing_one.size):
        marks = entries[i]
        free = marks & prefix.free
        a, b = lowest(free), highest(free)
        if not (allowed.after[a] | allowed.before[a]) & bit(b):
            continue
        positions = _positions(marks ^ free, prefix) | <Mask>3 << at
        for _ in range(2):
            if allowed.after[a] & bit(b):
                prefix.value[at], prefix.position[a] = a, at
                prefix.value[at + 1], prefix.position[b] = b, at + 1
                if _is_tour(marks, positions, prefix):
                    allowed.after[a] ^= bit(b)
                    allowed.before[b] ^= bit(a)
            a, b = b, a
        prefix.value[at] = prefix.value[at + 1] = prefix.position[a] = prefix.position[b] = 128


cdef inline Mask _positions(Mask values, Prefix* prefix) noexcept nogil:
    cdef Mask positions = 0
    while values:
        positions |= bit(prefix.position[pop(&values)])
    return positions


cdef inline Mask _arcs_rise(Mask marks) noexcept nogil:
    """Return the marks that are paired with the one below, so that their arc leads upwards."""
    cdef Mask every_other = 0xAAAAAAAAAAAAAAAAULL
    return members(every_other >> (lowest(~marks) & 1), marks)


cdef inline int _along(Mask marks, Mask rising, int i) noexcept nogil:
    """Return the mark at the other end of the arc that starts at mark i."""
    cdef Mask above = marks & ~up_to(i), below = marks & bit(i) - 1
    cdef int up = lowest(above if above else marks), down = highest(below if below else marks)
    return down ^ (up ^ down) & -<int>(rising >> i & 1)


cdef inline bint _is_tour(Mask values, Mask positions, Prefix* prefix) noexcept nogil:
    cdef Mask rising_values = _arcs_rise(values), rising_positions = _arcs_rise(positions)
    cdef int first = lowest(values), value = first
    for _ in range(size(values) // 2 - 1):
        value = _along(values, rising_values, value)
        value = prefix.value[_along(positions, rising_positions, prefix.position[value])]
        if value == first:
            return False
    return True


cdef inline int _list_matchings(Level* root, int k, Meter* meter) except -1 nogil:
    matchings.start_from_scratch(root)
    _add_edges(root, 0, 0, k - 1, meter)
    return _add_edges(root, bit(k - 1) | 1, 1, k - 2, meter)


cdef inline int _add_edges(Level* root, Mask marks, int first, int last, Meter* meter) except -1 nogil:
    """List ``marks``, and all ways to add pairs between values ``first`` and ``last``."""
    cdef int edges = size(marks) // 2, value
    if marks & 1:
        matchings.append(root, edges, HEAD, marks)
        matchings.append(root, edges, TAIL, marks)
    elif marks:
        matchings.append(root, edges, 0, marks)
    if edges < root.most_owed:
        for value in range(first, last):
            _add_edges(root, marks | <Mask>3 << value, value + 2, last, meter)
    return spend(meter, 10)
