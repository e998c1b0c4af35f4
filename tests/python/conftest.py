import shutil

import pytest
from filelock import FileLock
from hypothesis import settings
from threadpoolctl import threadpool_limits

from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder
from harness import EXAMPLE, Build, build

settings.register_profile("seeded", derandomize=True, max_examples=30, deadline=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def one_blas_thread():
    """Idle BLAS threads spin, which starves the other test workers."""
    with threadpool_limits(1):
        yield


@pytest.fixture(scope="session")
def example(tmp_path_factory, worker_id):
    """The example census, built once for all tests. Copy its folder before changing anything."""
    base = tmp_path_factory.getbasetemp()
    base = base if worker_id == "master" else base.parent
    folder = CensusFolder(base / "example")
    with FileLock(base / "example.lock"):
        if not folder.release.exists():
            outputs = shutil.ignore_patterns(*BUILD_OUTPUTS)
            shutil.copytree(EXAMPLE, folder.root, ignore=outputs, dirs_exist_ok=True)
            built = build(folder.root, grain_tests=True)
            assert built.ok, built.output
    return Build(folder, True, "", {})
