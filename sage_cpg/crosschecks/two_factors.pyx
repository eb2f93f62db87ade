"""Whether an edge is a spoke of some permutation 2-factor, by growing an induced cycle.

Invariant: the vertices marked ``ON`` are an induced path. Where an inner one has a third
neighbour, that is marked ``ACROSS``, has degree 3, and is the third neighbour of no other.
"""

from libc.string cimport memset

from sage_cpg.crosschecks.partial_graph cimport MAX_ORDER, PartialGraph


cdef enum:
    UNMARKED, ON, ACROSS


cpdef bint can_be_spoke(PartialGraph graph, int a, int b) except -1:
    """Return whether the edge ``ab`` joins the two cycles of some permutation 2-factor."""
    if not (0 <= a < graph.order and 0 <= b < graph.order):
        raise ValueError(f"{a} and {b} must be vertices")
    if graph.degree[a] == 2 or graph.degree[b] == 2:
        return False
    cdef unsigned char marks[MAX_ORDER]
    memset(marks, UNMARKED, graph.order)
    marks[a], marks[b] = ON, ACROSS
    # Leave by a neighbour of degree 2 if there is one: the way along those is forced.
    cdef int i, w, second = -1
    for i in range(3):
        w = graph.near[a][i]
        if w != b and (second < 0 or graph.degree[w] == 2):
            second = w
    return closes(graph, marks, a, a, second, 2)


cdef bint closes(
    PartialGraph graph, unsigned char *marks, int start, int previous, int v, int length
) except -1:
    """Step to ``v``, the path's vertex number ``length``, and try both ways on."""
    graph.poll()
    marks[v] = ON
    cdef bint found = False
    cdef int i, w, third = -1
    for i in range(graph.degree[v]):
        w = graph.near[v][i]
        if w == previous or not (w == start if length == graph.k else marks[w] == UNMARKED):
            continue
        if graph.degree[v] == 3:
            third = graph.near[v][0] + graph.near[v][1] + graph.near[v][2] - previous - w
            if marks[third] != UNMARKED or graph.degree[third] == 2:
                continue
            marks[third] = ACROSS
        if w == start:
            found = rest_is_cycle(graph, marks)
        else:
            found = closes(graph, marks, start, v, w, length + 1)
        if third >= 0:
            marks[third] = UNMARKED
        if found:
            break
    marks[v] = UNMARKED
    return found


cdef bint rest_is_cycle(PartialGraph graph, unsigned char *marks) noexcept:
    """Return whether the vertices that are not ``ON`` induce one cycle."""
    cdef int v, i, w, following = 0, first = 0, previous = -1, length = 0
    for v in range(graph.order):
        if marks[v] == UNMARKED and graph.degree[v] == 3:  # it would have a chord
            return False
    while marks[first] == ON:
        first += 1
    v = first
    while v != first or not length:
        for i in range(graph.degree[v]):
            w = graph.near[v][i]
            if marks[w] != ON and w != previous:
                following = w
        previous, v = v, following
        length += 1
    return length == graph.k
