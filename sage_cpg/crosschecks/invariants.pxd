from libc.stdint cimport int64_t

from sage_cpg.crosschecks.partial_graph cimport PartialGraph


cdef enum:
    REFINEMENT = 8  # the index of the invariant that follows the paper's x0 to x7
    INVARIANTS = 9


cdef int64_t invariant(PartialGraph graph, int a, int b, int index) noexcept
