"""The invariants by which the construction path method ranks an edge ``ab``.

Invariant: an isomorphism keeps each value, and so does swapping ``a`` and ``b``. The first eight
are the paper's x0 to x7. They leave many ties between edges that are not alike, and a call to Sage
costs as much as a hundred expansions, so a hash of colour refinement follows them.
"""

from libc.stdint cimport int64_t, uint64_t

from sage_cpg.crosschecks.partial_graph cimport FAR, MAX_ORDER, PartialGraph


def invariants(PartialGraph graph not None, int a, int b):
    """Return all invariants of an edge, in the order in which they are compared."""
    if (min(a, b), max(a, b)) not in graph.edges():
        raise ValueError(f"{a} and {b} are not adjacent")
    return tuple([invariant(graph, a, b, index) for index in range(INVARIANTS)])


cdef int64_t invariant(PartialGraph graph, int a, int b, int index) noexcept:
    if index == 0:
        return -graph.ball(a, b, 2)
    if index == 1:
        return -cycles_through(graph, a, b, 4)
    if index == 2:
        return -cycles_through(graph, a, b, 5)
    if index == 3:
        return graph.ball(a, b, 3)
    if index == 4:
        return -cycles_through(graph, a, b, 6)
    if index == 5:
        return degree_two_within(graph, a, b, 1)
    if index == 6:
        return -degree_two_within(graph, a, b, 2)
    if index == 7:
        return graph.ball(a, b, 4)
    return refinement(graph, a, b)


cdef int cycles_through(PartialGraph graph, int a, int b, int length) noexcept:
    cdef unsigned char path[6]
    path[0], path[1] = a, b
    return cycles_from(graph, path, 2, length)


cdef int cycles_from(PartialGraph graph, unsigned char *path, int size, int length) noexcept:
    """Count the cycles of ``length`` that begin with the ``size`` vertices of ``path``."""
    cdef int i, j, w, count = 0, v = path[size - 1]
    for i in range(graph.degree[v]):
        w = graph.near[v][i]
        if size == length:
            count += w == path[0]
            continue
        for j in range(size - 1):
            if path[j] == w:
                break
        else:
            path[size] = w
            count += cycles_from(graph, path, size + 1, length)
    return count


cdef int degree_two_within(PartialGraph graph, int a, int b, int radius) noexcept:
    cdef int v, count = 0
    graph.ball(a, b, radius)
    for v in range(graph.order):
        count += graph.distance[v] != FAR and graph.degree[v] == 2
    return count


cdef int64_t refinement(PartialGraph graph, int a, int b) noexcept:
    """Mark the edge, let each vertex hash its neighbours' colours, and add the colours up."""
    cdef uint64_t colours[2][MAX_ORDER]
    cdef uint64_t colour, total = 0
    cdef int step, v, i
    for v in range(graph.order):
        colours[0][v] = 2 if v == a or v == b else 1
    for step in range(graph.k // 2 + 2):  # enough to cross the graph
        for v in range(graph.order):
            colour = 5 * colours[step & 1][v]
            for i in range(graph.degree[v]):
                colour += colours[step & 1][graph.near[v][i]]
            colour *= 0xBF58476D1CE4E5B9ULL
            colour ^= colour >> 29
            colours[~step & 1][v] = colour
            total += colour
    return <int64_t>(total >> 1)
