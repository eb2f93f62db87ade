"""Cycle permutation graphs and permutation snarks for SageMath.

Importing this package adds its generators to ``graphs`` and its methods to ``Graph``, whether
Sage is imported before or after it. It does not import Sage itself.

EXAMPLES::

    sage: import sage_cpg
    sage: graphs.CyclePermutationGraphs(20).cardinality()
    4815

The public names are those in ``sage_cpg.__all__`` and the module ``sage_cpg.klee``. All other
modules are internal.
"""

from sage_cpg import plugin
from sage_cpg.graphs.generators import (
    CyclePermutationGraph,
    CyclePermutationGraphs,
    PermutationSnarks,
)

__all__ = ["CyclePermutationGraph", "CyclePermutationGraphs", "PermutationSnarks"]

plugin.register(
    generators=[CyclePermutationGraph, CyclePermutationGraphs, PermutationSnarks],
    methods=[],
)
