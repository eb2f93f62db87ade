"""``python -m sage_cpg`` is ``sage-cpg``."""

import sys

from sage_cpg.cli import main

if __name__ == "__main__":
    sys.exit(main())
