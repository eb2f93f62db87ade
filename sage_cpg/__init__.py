from sage_cpg import klee, plugin
from sage_cpg.checkpoints import RunError, collect, run, status
from sage_cpg.graphs import methods
from sage_cpg.graphs.generators import (
    CyclePermutationGraph,
    CyclePermutationGraphs,
    PermutationSnarks,
)
from sage_cpg.graphs.methods import *  # noqa: F403
from sage_cpg.graphs.nonhamiltonian import NonHamiltonianCyclePermutationGraph

__all__ = [
    "CyclePermutationGraph",
    "CyclePermutationGraphs",
    "NonHamiltonianCyclePermutationGraph",
    "PermutationSnarks",
    "RunError",
    "collect",
    "klee",
    "run",
    "status",
]
__all__ += methods.__all__

plugin.register(
    generators=[
        CyclePermutationGraph,
        CyclePermutationGraphs,
        NonHamiltonianCyclePermutationGraph,
        PermutationSnarks,
    ],
    methods=[getattr(methods, name) for name in methods.__all__],
)
