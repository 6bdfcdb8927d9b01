import pytest

from tests.configured import configured, jobs_of
from tests.pipeline.checkout import Checkout


@pytest.fixture(scope="session")
def jobs():
    """Those of the studies in a whole quick run."""
    found = jobs_of(configured(quick=True))
    del found["sk_seasons"]
    return found


@pytest.fixture
def finished(quick_run, tmp_path):
    """A copy of the project, elsewhere, in which the quick run has been made."""
    return Checkout.copied_to(tmp_path / "moved here", quick_run)
