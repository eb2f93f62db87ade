"""The Sage graph of a permutation, laid out as two rings."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sage.graphs.graph import Graph


@functools.lru_cache(maxsize=8)
def _rings(k: int) -> tuple[list[tuple[int, int]], dict[int, tuple[float, float]]]:
    """Return the edges of the two cycles and the places of their vertices, the first outside."""
    edges = []
    places = {}
    for first, radius in ((0, 1.0), (k, 0.6)):
        for i in range(k):
            edges.append((first + i, first + (i + 1) % k))
            angle = 2 * math.pi * i / k
            places[first + i] = (radius * math.sin(angle), radius * math.cos(angle))
    return edges, places


def ring_graph(p: Sequence[int], immutable: bool) -> Graph:
    """Return the graph of the valid 0-based permutation ``p``. Sage must be initialised."""
    from sage.graphs.graph import Graph

    k = len(p)
    cycles, places = _rings(k)
    edges = cycles + [(i, k + value) for i, value in enumerate(p)]
    return Graph(
        [range(2 * k), edges],
        format="vertices_and_edges",
        name="Cycle permutation graph",
        pos=places.copy(),
        immutable=immutable,
    )
