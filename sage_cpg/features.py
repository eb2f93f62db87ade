"""Sage is optional: this module loads it, or says how to get it."""

from __future__ import annotations

import functools
import importlib
import sys

# A full Sage has the first; passagemath's graph wheels have only the second.
_ENTRY_POINTS = ("sage.all", "sage.all__sagemath_graphs")


class MissingSageError(ImportError):
    """Sage is needed and not installed."""


@functools.cache
def require_sage() -> None:
    """Initialise Sage, whose modules can only be imported after one of its entry points."""
    if any(name in sys.modules for name in _ENTRY_POINTS):
        return
    for name in _ENTRY_POINTS:
        try:
            importlib.import_module(name)
        except ModuleNotFoundError as error:
            if error.name not in ("sage", name):
                raise
        else:
            return
    raise MissingSageError(
        "this needs Sage: run it inside SageMath, or install Sage's graph library with\n"
        '    pip install "passagemath-graphs[bliss,nauty,mip,networkx,repl]"'
    )
