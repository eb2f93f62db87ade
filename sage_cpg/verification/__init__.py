"""The published counts, and their recomputation by ``sage-cpg verify``."""
