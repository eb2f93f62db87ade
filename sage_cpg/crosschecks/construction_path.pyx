"""McKay's canonical construction path method, as in the paper's appendix.

Invariant: one cycle is *consecutive*, which means that its vertices of degree 2 are a path, and the
search meets each such graph once up to isomorphism. It stores no graphs.

An *eligible pair* is an end of such a path and a vertex of degree 2 on the other cycle. An edge is
*reducible* if removing it leaves an eligible pair. A graph is kept if its new spoke is in the orbit
of the *canonical edge*: the reducible one with the largest invariants, and then the largest
canonical label. Of each orbit of eligible pairs, one is joined.

The paper proves that all permutation 2-factors of such a graph divide the vertices of degree 2 in
the same way. So the two cycles that the search began with show all eligible pairs, and other
2-factors matter only in making more edges reducible.
"""

cimport cython
from libc.stdint cimport int64_t

from sage_cpg.crosschecks.invariants cimport INVARIANTS, REFINEMENT, invariant
from sage_cpg.crosschecks.partial_graph cimport MAX_ORDER, SPOKE, PartialGraph
from sage_cpg.crosschecks.restrictions cimport Restrictions
from sage_cpg.crosschecks.two_factors cimport can_be_spoke

from sage_cpg.crosschecks import labelling


cdef struct Edge:
    int a, b


def permutations(family):
    """Iterate over the graphs of ``family``, as permutations."""
    # The canonical edge decides a graph's ancestors and so its part. Parts must fit together
    # across machines with and without bliss, so they use the labelling that every Sage has.
    algorithm = "sage" if family.part else labelling.best_algorithm()
    return iter(Search(family, algorithm))


@cython.final
cdef class Search:
    """One run. It uses the first ``invariants`` invariants, and leaves the other ties to Sage."""

    cdef PartialGraph graph
    cdef Restrictions restrictions
    cdef str algorithm
    cdef int invariants

    # The graphs that miss ``split`` spokes are dealt out to the parts in turn.
    cdef int split
    cdef int64_t dealt, res, mod

    # The new spoke, and the ``known`` invariants of it that were needed so far.
    cdef Edge new
    cdef int known
    cdef int64_t values[INVARIANTS]

    def __cinit__(self, family, str algorithm, int invariants=INVARIANTS):
        self.graph = PartialGraph(family.spokes)
        self.restrictions = Restrictions(family)
        self.algorithm = algorithm
        self.invariants = min(invariants, INVARIANTS)
        self.split = max(self.graph.k - 6, self.graph.k // 2)
        self.res, self.mod = family.part or (0, 1)

    def __iter__(self):
        self.graph.add_spoke(0, self.graph.k)
        return self.descendants()

    def descendants(self):
        cdef int u, v
        if self.graph.missing == self.split:
            self.dealt += 1
            if (self.dealt - 1) % self.mod != self.res:
                return
        if not self.graph.missing:
            if self.restrictions.accepts(self.graph):
                yield self.graph.permutation()
            return
        for u, v in self.one_of_each_orbit(self.canonical_expansions()):
            self.graph.add_spoke(u, v)
            if not self.restrictions.is_hopeless(self.graph, u):
                yield from self.descendants()
            self.graph.remove_spoke(u)

    cdef int path_ends(self, Edge *ends) noexcept:
        """List the edges from a vertex ``a`` of degree 3 to an end ``b`` of a consecutive path."""
        cdef int first, a, i, b, found, count = 0
        for first in range(0, self.graph.order, self.graph.k):
            found = 0
            for a in range(first, first + self.graph.k):
                for i in range(2):
                    b = self.graph.near[a][i]
                    if self.graph.degree[a] > self.graph.degree[b]:
                        if found < 2:
                            ends[count + found] = Edge(a, b)
                        found += 1
            if found == 2:
                count += 2
        return count

    cdef list canonical_expansions(self):
        """Return the eligible pairs that close no short cycle and give a canonical edge."""
        cdef Edge ends[4]
        cdef int i, u, v
        cdef list pairs = [], tried = []
        for i in range(self.path_ends(ends)):
            u = ends[i].b
            if u in tried:  # a path of one vertex
                continue
            for v in self.restrictions.partners(self.graph, u):
                if v not in tried:
                    self.graph.add_spoke(u, v)
                    if self.is_canonical(u, v):
                        pairs.append((min(u, v), max(u, v)))
                    self.graph.remove_spoke(u)
            tried.append(u)
        return pairs

    cdef list one_of_each_orbit(self, list pairs):
        """Keep the first of the eligible ``pairs`` in each orbit."""
        if len(pairs) < 2:
            return pairs
        cdef int u, v
        if self.invariants > REFINEMENT:  # pairs that an invariant tells apart are not alike
            if len({invariant(self.graph, u, v, REFINEMENT) for u, v in pairs}) == len(pairs):
                return pairs
        orbit = labelling.orbits(self.graph.order, self.graph.edges(), pairs)
        return [pair for pair in pairs if orbit[pair] == pair]

    cdef int candidates(self, Edge *edges, bint on_cycles) noexcept:
        """List the spokes, or the edges of the cycles, that are reducible if they are spokes.

        In a cubic graph all are. Otherwise they are the edges next to a consecutive path.
        """
        cdef Edge ends[4]
        cdef int i, a, count
        if not self.graph.missing:
            count = self.graph.order if on_cycles else self.graph.k
            for a in range(count):
                edges[a] = Edge(a, self.graph.near[a][0 if on_cycles else SPOKE])
            return count
        count = self.path_ends(ends)
        for i in range(count):
            a = ends[i].a
            if on_cycles:
                edges[i] = Edge(a, self.graph.near[a][0] + self.graph.near[a][1] - ends[i].b)
            else:
                edges[i] = Edge(a, self.graph.near[a][SPOKE])
        return count

    cdef bint is_canonical(self, int u, int v) except -1:
        """Return whether the new spoke ``uv`` is in the orbit of the canonical edge."""
        cdef Edge edges[MAX_ORDER]
        cdef Edge edge
        cdef int on_cycles, i, rank
        cdef list ties = []
        self.graph.poll()
        self.new, self.known = Edge(u, v), 0
        # The spokes come first, as they are reducible without a search for another 2-factor.
        for on_cycles in range(2):
            for i in range(self.candidates(edges, on_cycles)):
                edge = edges[i]
                if not on_cycles and (edge.a == u or edge.a == v):
                    continue
                rank = self.compare(edge)
                if rank < 0 or (on_cycles and not can_be_spoke(self.graph, edge.a, edge.b)):
                    continue
                if rank > 0:
                    return False
                ties.append((edge.a, edge.b))
        return not ties or self.wins_tie([(u, v), *ties])

    cdef int compare(self, Edge edge) noexcept:
        """Return 1, 0 or -1 as the invariants of ``edge`` beat, equal or lose to the new one's."""
        cdef int index
        cdef int64_t value
        for index in range(self.invariants):
            if index == self.known:
                self.values[index] = invariant(self.graph, self.new.a, self.new.b, index)
                self.known += 1
            value = invariant(self.graph, edge.a, edge.b, index)
            if value != self.values[index]:
                return 1 if value > self.values[index] else -1
        return 0

    cdef bint wins_tie(self, list ties) except -1:
        """Return whether the first edge is in the orbit of the one with the largest label."""
        edges = self.graph.edges()
        orbit = labelling.orbits(self.graph.order, edges, ties)
        if len(set(orbit.values())) == 1:
            return True
        label = labelling.canonical_labels(self.graph.order, edges, self.algorithm)
        _, largest = max([(sorted((label[a], label[b])), (a, b)) for a, b in ties])
        return orbit[largest] == ties[0]
