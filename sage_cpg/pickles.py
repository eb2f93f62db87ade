"""Where pickles are loaded. Users' files name this module and its functions, so they stay."""

from __future__ import annotations

from typing import Any

#: Version 1 is a dictionary of the arguments of ``CyclePermutationGraphs``.
SET_VERSION = 1


def load_set(version: int, arguments: dict[str, Any]) -> Any:
    """Return the set of graphs that was pickled."""
    from sage_cpg import CyclePermutationGraphs

    if version > SET_VERSION:
        raise ValueError(f"this pickle has format version {version}; it needs a newer sage_cpg")
    return CyclePermutationGraphs(**arguments)
