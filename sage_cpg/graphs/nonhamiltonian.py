"""A non-hamiltonian cycle permutation graph of any order that has one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage_cpg import klee
from sage_cpg.family import boolean, integer
from sage_cpg.features import require_sage
from sage_cpg.graphs.rings import ring_graph

if TYPE_CHECKING:
    from sage.graphs.graph import Graph


def NonHamiltonianCyclePermutationGraph(order: int, *, immutable: bool = False) -> Graph:
    r"""
    Return a cycle permutation graph of this order that has no hamiltonian cycle.

    There is one for the orders 10, 18, 22, 26 and 30 and for every even order from 34 on. It is
    built in linear time by Klee's concatenation (see :mod:`sage_cpg.klee`), from a graph of order
    10, 22, 36 or 40 and copies of the Petersen graph. The vertices and the layout are those of
    ``graphs.CyclePermutationGraph``.

    INPUT:

    - ``order`` -- integer; the number of vertices

    - ``immutable`` -- boolean (default: ``False``); whether to return an immutable graph

    EXAMPLES::

        sage: import sage_cpg
        sage: G = graphs.NonHamiltonianCyclePermutationGraph(22); G
        Non-hamiltonian cycle permutation graph: Graph on 22 vertices
        sage: G.is_hamiltonian()
        False
        sage: graphs.NonHamiltonianCyclePermutationGraph(10000).is_regular(3)
        True

    Order 32 is the last even one without::

        sage: graphs.NonHamiltonianCyclePermutationGraph(32)
        Traceback (most recent call last):
        ...
        EmptySetError: there is no non-hamiltonian cycle permutation graph of order 32
    """
    order, immutable = integer("order", order, 0), boolean("immutable", immutable)
    require_sage()
    from sage.categories.sets_cat import EmptySetError

    if not klee.nonhamiltonian_exists(order):
        raise EmptySetError(f"there is no non-hamiltonian cycle permutation graph of order {order}")
    G = ring_graph(klee._nonhamiltonian_permutation(order), immutable=False)
    G.name("Non-hamiltonian cycle permutation graph")
    return G.copy(immutable=True) if immutable else G
