"""Which builds of the search this processor can run."""

from sage_cpg.kernel.bits cimport has_avx2, has_avx512


def instruction_sets():
    """Return their names, the fastest first."""
    return ["avx512"] * bool(has_avx512()) + ["avx2"] * bool(has_avx2()) + ["portable"]
