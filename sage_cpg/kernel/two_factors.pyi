from collections.abc import Iterator

from sage_cpg.kernel.cubic import Cubic, TwoFactor

def two_factors(graph: Cubic) -> Iterator[TwoFactor]: ...
