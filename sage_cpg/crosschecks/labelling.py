"""Canonical labels and automorphisms, from Sage, for graphs on ``0..order-1`` given by edges."""

from __future__ import annotations

import importlib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage_cpg.features import require_sage

Pair = tuple[int, int]


def best_algorithm() -> str:
    """Return ``"bliss"`` where it is installed, and otherwise ``"sage"``."""
    require_sage()
    try:
        importlib.import_module("sage.graphs.bliss")
    except ImportError:
        return "sage"
    return "bliss"


def canonical_labels(order: int, edges: Sequence[Pair], algorithm: str) -> Mapping[int, int]:
    """Return each vertex's canonical label. The two algorithms give different ones."""
    labels: Mapping[int, int]
    if algorithm == "bliss":
        from sage.graphs.bliss import canonical_form
        from sage.graphs.graph import Graph

        graph = Graph([range(order), edges], format="vertices_and_edges")
        _, labels = canonical_form(graph, certificate=True)
    else:
        _, _, labels = _search_tree(order, edges, lab=True, certificate=True)
    return labels


def canonical_form(order: int, edges: Sequence[Pair], algorithm: str) -> bytes:
    """Return two bytes for each edge, the same exactly for isomorphic graphs of this order."""
    label = canonical_labels(order, edges, algorithm)
    return b"".join(sorted(bytes(sorted((label[a], label[b]))) for a, b in edges))


def orbits(order: int, edges: Sequence[Pair], pairs: Iterable[Pair]) -> dict[Pair, Pair]:
    """Map each of the unordered ``pairs`` of vertices to the first of them in its orbit."""
    # Sage's interface to bliss gives automorphisms only through GAP, which may be missing.
    generators = _search_tree(order, edges, lab=False)
    first: dict[frozenset[int], Pair] = {}
    result = {}
    for pair in pairs:
        stack = [frozenset(pair)]
        while stack:
            image = stack.pop()
            if image not in first:
                first[image] = pair
                stack.extend(frozenset(g[v] for v in image) for g in generators)
        result[pair] = first[frozenset(pair)]
    return result


def _search_tree(order: int, edges: Sequence[Pair], **options: bool) -> Any:
    """Call Sage's own partition refinement, on a bare graph: a ``Graph`` would triple the time."""
    require_sage()
    from sage.graphs.base.dense_graph import DenseGraph
    from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree

    graph = DenseGraph(order)
    for a, b in edges:
        graph.add_arc(a, b)
        graph.add_arc(b, a)
    return search_tree(graph, [list(range(order))], **options)
