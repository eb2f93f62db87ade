from collections.abc import Iterable, Iterator

from sage_cpg.kernel.cubic import Cubic, Cycle

def covers(graph: Cubic, containing: Iterable[Cycle] = ()) -> Iterator[list[Cycle]]: ...
