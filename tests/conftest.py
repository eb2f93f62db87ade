from pathlib import Path

import pytest

from sage_cpg.features import require_sage

require_sage()

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """A function from the name of a public graph list to its path, which skips without it."""

    def find(name):
        if not (SHARED_DATA / name).is_file():
            pytest.skip(f"the public graph list {name} is not beside the checkout")
        return SHARED_DATA / name

    return find
