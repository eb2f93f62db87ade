"""The cycles that are removable for a permutation 2-factor.

Such a cycle alternates between spokes and edges of the 2-factor: removing two edges at one
vertex would leave it with degree 1. So the search grows alternating paths.

Invariant: the graph is still 2-connected without the path's edges of the 2-factor, and the rows
of ``space`` from ``depth`` on span its cycles. With degrees at most 3, 2-connected means connected
and without a bridge. Removing an edge that is no bridge keeps it connected, so the one thing to
test is that every edge left lies on a cycle. A bridge stays one if more edges go, or else the
graph falls apart: a path that makes a bridge is dropped at once.
"""

cimport cython
from libcpp.string cimport string
from libcpp.unordered_set cimport unordered_set
from libcpp.vector cimport vector

from sage_cpg.kernel.cubic cimport Cubic
from sage_cpg.kernel.subspace cimport Subspace, Word, flip, words_for
from sage_cpg.kernel.two_factors cimport TwoFactors


def removable_cycles(Cubic graph not None, first_cycle):
    """Iterate over the removable cycles of the permutation 2-factor with this cycle.

    They come in rounds, short ones first: a long path seldom finds its way back, so in a large
    graph a plain depth-first search would take exponential time to yield anything.
    """
    cdef Removable search = Removable(graph)
    cdef set first = set(first_cycle)
    cdef vector[signed char] side = [v in first for v in range(graph.order)]
    cdef int shorter = 0, longest = 4
    cdef bint found
    while 2 * shorter < graph.order:
        search.start(side, longest)
        while True:
            with nogil:
                found = search.advance()
            if not found:
                break
            if search.depth >= shorter:
                yield search.cycle()
        shorter, longest = longest, longest + longest // 4 * 2


def count_removable_cycles(Cubic graph not None):
    """Return the number of cycles that are removable for any permutation 2-factor."""
    cdef TwoFactors factors = TwoFactors(graph)
    cdef Removable search = Removable(graph)
    cdef unordered_set[string] distinct
    cdef string edges
    with nogil:
        factors.start()
        while factors.advance():
            search.start(factors.side, graph.order)
            while search.advance():
                search.edge_set(edges)
                distinct.insert(edges)
    return distinct.size()


@cython.final
cdef class Removable:
    cdef Cubic graph
    cdef Subspace space
    cdef int longest, first, depth  # the most spokes; the cycle's least vertex; its turns so far
    cdef vector[int] spoke  # the dart at each vertex
    cdef vector[int] darts  # of the path, in the 2-factor
    cdef vector[char] on_path
    cdef vector[Word] left

    def __cinit__(self, Cubic graph not None):
        self.graph, self.space = graph, Subspace()
        with nogil:
            self.space.span_cycles(self.graph)

    cdef int start(self, vector[signed char]& side, int longest) except -1 nogil:
        """Begin on the cycles with at most ``longest`` spokes, for the 2-factor with these sides."""
        cdef int order = self.graph.order, v, dart, edge
        self.spoke.assign(order, -1)
        for dart in range(3 * order):
            if side[dart // 3] != side[self.graph.near[dart]]:
                self.spoke[dart // 3] = dart
        for v in range(order):
            if self.spoke[v] < 0:
                with gil:
                    raise ValueError("this is not a permutation 2-factor")
        self.left.assign(words_for(self.graph.size), 0)
        for edge in range(self.graph.size):
            flip(self.left.data(), edge)
        self.on_path.assign(order, False)
        self.darts.resize(order + 1)
        self.longest, self.first, self.depth = longest, -1, -1
        return 0

    cdef inline int mate(self, int v) noexcept nogil:
        return self.graph.near[self.spoke[v]]

    cdef inline void enter(self, int v) noexcept nogil:
        """Go on from v, which the path has reached by its spoke."""
        self.on_path[v] = self.on_path[self.mate(v)] = True
        self.depth += 1
        self.darts[self.depth] = ~v

    cdef bint advance(self) except -1 nogil:
        """Find the next cycle. It leaves ``first`` by ``darts[0]`` and returns by its spoke.

        Until a dart is tried at some depth, ``darts`` holds there the complement of the vertex.
        """
        cdef int dart, v, w
        cdef bint closes
        while True:
            # A first spoke stays marked for good: all cycles through it have been found.
            while self.depth < 0:
                self.first += 1
                if self.first >= self.graph.order:
                    return False
                if not self.on_path[self.first]:
                    self.enter(self.first)

            dart = self.darts[self.depth]
            v = dart // 3 if dart >= 0 else ~dart
            dart = dart + 1 if dart >= 0 else 3 * v
            dart += dart == self.spoke[v]
            if dart == 3 * v + 3:
                self.depth -= 1
                if self.depth >= 0:
                    self.on_path[v] = self.on_path[self.mate(v)] = False
                    flip(self.left.data(), self.graph.edge_at[self.darts[self.depth]])
                continue

            self.darts[self.depth], w = dart, self.graph.near[dart]
            closes = w == self.mate(self.first)
            if closes or not self.on_path[w] and self.depth + 1 < self.longest:
                if self.can_remove(self.graph.edge_at[dart]):
                    if closes:
                        return True
                    flip(self.left.data(), self.graph.edge_at[dart])
                    self.enter(self.mate(w))

    cdef inline bint can_remove(self, int edge) except -1 nogil:
        cdef size_t w
        self.space.fix(self.depth, edge)
        flip(self.space.support.data(), edge)
        for w in range(self.space.words):
            if self.space.support[w] != self.left[w]:
                return False
        return True

    cdef list cycle(self):
        cdef int i
        darts = [self.darts[i] for i in range(self.depth + 1)]
        return [v for dart in darts for v in (dart // 3, self.graph.near[dart])]

    cdef int edge_set(self, string& bits) except -1 nogil:
        """Fill in the cycle's edges, as bits."""
        cdef int i, edge, dart
        bits.clear()
        bits.resize((self.graph.size + 7) // 8)
        for i in range(2 * self.depth + 2):
            dart = self.darts[i // 2]
            edge = self.graph.edge_at[self.spoke[dart // 3] if i % 2 else dart]
            bits[edge // 8] = bits[edge // 8] | 1 << edge % 8
        return 0
