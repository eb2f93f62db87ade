"""Whether the graph of a permutation is hamiltonian, at any order and without Sage.

Plain backtracking takes exponential time on Klee's concatenations; this takes linear time.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence

from sage_cpg.permutations import Permutation

#: Nearly every random permutation has a hamiltonian cycle with at most this many spokes.
_FEW_SPOKES = 6


def is_hamiltonian(p: Permutation) -> bool:
    """Return whether the graph of ``p``, of length at least 3, has a hamiltonian cycle."""
    inverse = sorted(range(len(p)), key=p.__getitem__)
    return _has_cycle_with_few_spokes(p, inverse) or _has_cycle(p, inverse)


def _has_cycle_with_few_spokes(p: Permutation, inverse: Sequence[int]) -> bool:
    """Try exchanging the edges of the 2-factor for the spokes along a short alternating cycle."""
    k = len(p)

    def alternating_cycles(path: list[int]) -> Iterator[list[int]]:
        """Yield lists of spokes, adjacent in turn on the first cycle and on the second."""
        for i in {(path[-1] - 1) % k, (path[-1] + 1) % k}.difference(path):
            for j in (inverse[p[i] - 1], inverse[(p[i] + 1) % k]):
                if j == path[0]:
                    yield [*path, i]
                elif j not in path and len(path) + 3 <= _FEW_SPOKES:
                    yield from alternating_cycles([*path, i, j])

    for start in range(k):
        for spokes in alternating_cycles([start]):
            first = _arcs(spokes, k)
            second = _arcs([p[i] for i in spokes[1:] + spokes[:1]], k)
            i, used = start, 2
            while (i := inverse[second[p[first[i]]]]) != start:
                used += 2
            if used == len(spokes):
                return True
    return False


def _arcs(pairs: Sequence[int], k: int) -> dict[int, int]:
    """Cut a cycle at the edges ``pairs[0:2]``, ``pairs[2:4]``, ..., and pair each arc's ends."""
    edges = zip(pairs[::2], pairs[1::2], strict=True)
    cuts = sorted(a if (a + 1) % k == b else b for a, b in edges)
    arcs = {(cuts[i - 1] + 1) % k: cut for i, cut in enumerate(cuts)}
    return arcs | {b: a for a, b in arcs.items()}


def _sweep(p: Permutation, inverse: Sequence[int]) -> Iterator[tuple[int, int]]:
    """Yield the edges of the graph of ``p`` so that few vertices are half done at any time."""
    k = len(p)
    mates = [k + value for value in p] + list(inverse)
    done: set[int] = set()
    pull = [0] * (2 * k)  # how many neighbours are done
    queue = [(0, 0, 0)]
    while queue:
        *_, v = heapq.heappop(queue)
        if v in done:
            continue
        done.add(v)
        first = v - v % k
        for w in (first + (v - 1) % k, first + (v + 1) % k, mates[v]):
            if w in done:
                yield v, w
            else:
                pull[w] += 1
                heapq.heappush(queue, (-pull[w], w % k, w))


def _has_cycle(p: Permutation, inverse: Sequence[int]) -> bool:
    """Take or skip each edge in turn. A hamiltonian cycle skips exactly one at each vertex.

    What can follow depends only on the half-done vertices: which have skipped an edge, and which
    are the two ends of a path. So no such state is tried twice.
    """
    seen: Counter[int] = Counter()
    steps = []
    for edge in _sweep(p, inverse):
        seen.update(edge)
        steps.append((edge, frozenset(v for v in edge if seen[v] == 3)))

    tried = set()
    stack: list[tuple[int, int, frozenset[int], dict[int, int]]] = [(0, 0, frozenset(), {})]
    while stack:
        step, taken, skipped, ends = stack.pop()
        state = (step, skipped, frozenset(ends.items()))
        if state in tried:
            continue
        tried.add(state)
        (u, v), finished = steps[step]
        if u not in skipped and v not in skipped:
            stack.append((step + 1, taken, (skipped | {u, v}) - finished, ends))
        if finished <= skipped:  # or else a vertex would get three edges
            ends = ends.copy()
            a, b = ends.pop(u, u), ends.pop(v, v)
            if a != v:
                stack.append((step + 1, taken + 1, skipped - finished, ends | {a: b, b: a}))
            elif taken + 1 == 2 * len(p):
                return True
    return False
