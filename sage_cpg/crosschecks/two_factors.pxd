from sage_cpg.crosschecks.partial_graph cimport PartialGraph


cpdef bint can_be_spoke(PartialGraph graph, int a, int b) except -1
