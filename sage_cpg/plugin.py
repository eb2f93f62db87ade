"""Attaching functions to Sage, now or when it is imported: Sage has no entry point for plugins."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable, Iterable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_Function = Callable[..., Any]
_Action = Callable[[ModuleType], None]


def register(generators: Iterable[_Function], methods: Iterable[_Function]) -> None:
    """Add ``generators`` to ``graphs`` and ``methods`` to ``Graph``, under their own names."""

    def add_generators(module: ModuleType) -> None:
        for function in generators:
            setattr(module.GraphGenerators, function.__name__, staticmethod(function))

    def add_methods(module: ModuleType) -> None:
        for function in methods:
            setattr(module.Graph, function.__name__, function)

    _when_imported("sage.graphs.graph_generators", add_generators)
    _when_imported("sage.graphs.graph", add_methods)


def _when_imported(name: str, action: _Action) -> None:
    if name in sys.modules:
        action(sys.modules[name])
    else:
        sys.meta_path.insert(0, _ImportWatcher(name, action))


class _ImportWatcher:
    """A finder that leaves one module to the other finders, and acts once it has been run."""

    def __init__(self, name: str, action: _Action) -> None:
        self._name = name
        self._action = action
        self._delegating = False

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != self._name or self._delegating:
            return None
        self._delegating = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._delegating = False
        if spec is None or spec.loader is None:
            return None
        execute = spec.loader.exec_module

        def execute_and_act(module: ModuleType) -> None:
            execute(module)
            if module.__name__ == name:  # a loader may serve other modules too
                self._action(module)

        spec.loader.exec_module = execute_and_act  # type: ignore[method-assign]
        return spec
