"""The graph that the cross-checks grow: two cycles and some of their spokes.

Invariant: the cycles are ``0..k-1`` and ``k..2k-1``. The first two entries of ``near[v]`` are the
neighbours of ``v`` on its cycle; the third is the other end of its spoke if ``degree[v]`` is 3.
``missing`` spokes are still to be added.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memset


@cython.final
cdef class PartialGraph:
    """Two cycles of length ``k``, at first without spokes."""

    def __cinit__(self, int k):
        if not 3 <= k <= MAX_ORDER // 2:
            raise ValueError(f"the cycles must have from 3 to {MAX_ORDER // 2} vertices, not {k}")
        self.k = self.missing = k
        self.order = 2 * k
        cdef int v, first
        for v in range(self.order):
            first = 0 if v < k else k
            self.near[v][0] = first + (v + 1) % k
            self.near[v][1] = first + (v + k - 1) % k
            self.degree[v] = 2

    @staticmethod
    def of(p):
        """Return the cubic graph of the permutation ``p``."""
        cdef PartialGraph graph = PartialGraph(len(p))
        for position, value in enumerate(p):
            graph.add_spoke(position, graph.k + value)
        return graph

    cpdef int add_spoke(self, int u, int v) except -1:
        """Join two vertices of degree 2 on different cycles."""
        if not 0 <= min(u, v) < self.k <= max(u, v) < self.order:
            raise ValueError(f"{u} and {v} are not on different cycles")
        if self.degree[u] == 3 or self.degree[v] == 3:
            raise ValueError(f"{u} or {v} has a spoke already")
        self.near[u][SPOKE], self.near[v][SPOKE] = v, u
        self.degree[u] = self.degree[v] = 3
        self.missing -= 1
        return 0

    cpdef int remove_spoke(self, int u) except -1:
        """Remove the spoke at ``u``."""
        if not 0 <= u < self.order or self.degree[u] == 2:
            raise ValueError(f"{u} has no spoke")
        self.degree[u] = self.degree[self.near[u][SPOKE]] = 2
        self.missing += 1
        return 0

    cpdef list edges(self):
        """Return the edges, each with its smaller end first."""
        cdef int v, i
        return [
            (v, self.near[v][i])
            for v in range(self.order)
            for i in range(self.degree[v])
            if v < self.near[v][i]
        ]

    cpdef tuple permutation(self):
        """Return the permutation of a graph that has all its spokes."""
        if self.missing:
            raise ValueError(f"{self.missing} spokes are missing")
        cdef int u
        return tuple([self.near[u][SPOKE] - self.k for u in range(self.k)])

    cdef int ball(self, int a, int b, int radius) noexcept:
        """Count the vertices within ``radius`` of ``a`` or ``b``, and record their distances."""
        cdef unsigned char queue[MAX_ORDER]
        cdef int done = 0, size = 1 if a == b else 2
        cdef int v, w, i
        memset(self.distance, FAR, self.order)
        queue[0], queue[1] = a, b
        self.distance[a] = self.distance[b] = 0
        while done < size and self.distance[queue[done]] < radius:
            v = queue[done]
            done += 1
            for i in range(self.degree[v]):
                w = self.near[v][i]
                if self.distance[w] == FAR:
                    self.distance[w] = self.distance[v] + 1
                    queue[size] = w
                    size += 1
        return size

    cdef int poll(self) except -1:
        """Count a step of a search, and now and then give way to Ctrl-C and to other threads."""
        self.steps += 1
        if self.steps % 4096 == 0:
            with nogil:
                pass
            PyErr_CheckSignals()
        return 0
