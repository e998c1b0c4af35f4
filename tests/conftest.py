import pytest
import scipy.linalg  # noqa: F401  (Its BLAS must be loaded before it can be limited.)
from hypothesis import settings
from threadpoolctl import threadpool_limits

settings.register_profile("seeded", derandomize=True, max_examples=30, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """Idle BLAS threads spin, which starves the other test workers."""
    with threadpool_limits(1):
        yield
