from sage_cpg import klee, plugin
from sage_cpg.graphs import methods
from sage_cpg.graphs.generators import (
    CyclePermutationGraph,
    CyclePermutationGraphs,
    PermutationSnarks,
)
from sage_cpg.graphs.methods import *  # noqa: F403

__all__ = ["CyclePermutationGraph", "CyclePermutationGraphs", "PermutationSnarks", "klee"]
__all__ += methods.__all__

plugin.register(
    generators=[CyclePermutationGraph, CyclePermutationGraphs, PermutationSnarks],
    methods=[getattr(methods, name) for name in methods.__all__],
)
