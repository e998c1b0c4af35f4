import json
import shutil
import subprocess

import pytest
from filelock import FileLock

from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder
from harness import EXAMPLE, ROOT, Build, build, parse_into


def shared_folder(tmp_path_factory, worker_id):
    base = tmp_path_factory.getbasetemp()
    return base if worker_id == "master" else base.parent


@pytest.fixture(scope="session", autouse=True)
def parsed_once(tmp_path_factory, worker_id):
    """Every dbt command, in this process or another, starts from one parse of the project."""
    folder = shared_folder(tmp_path_factory, worker_id) / "parsed"
    kept = folder / "project.msgpack"
    with FileLock(f"{folder}.lock"):
        if not kept.exists():
            folder.mkdir()
            parse_into(folder)[1].rename(kept)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DBT_PARTIAL_PARSE_FILE_PATH", str(kept))
        yield


def built_once(source, tmp_path_factory, worker_id):
    """A census that all tests share. Copy its folder before changing anything."""
    folder = CensusFolder(shared_folder(tmp_path_factory, worker_id) / f"shared-{source.name}")
    queries = folder.root.with_suffix(".json")
    with FileLock(f"{folder.root}.lock"):
        if not folder.release.exists():
            outputs = shutil.ignore_patterns(*BUILD_OUTPUTS)
            shutil.copytree(source, folder.root, ignore=outputs, dirs_exist_ok=True)
            built = build(folder.root)
            assert built.ok, built.output
            queries.write_text(json.dumps(built.queries), encoding="utf-8")
    return Build(folder, True, "", {}, json.loads(queries.read_text(encoding="utf-8")))


@pytest.fixture(scope="session")
def example(tmp_path_factory, worker_id):
    return built_once(EXAMPLE, tmp_path_factory, worker_id)


@pytest.fixture(scope="session")
def small(tmp_path_factory, worker_id):
    """156 households, with estimates from R beside them."""
    source = ROOT / "tests" / "fixtures" / "estimation"
    return built_once(source, tmp_path_factory, worker_id)


@pytest.fixture
def small_disk(tmp_path):
    mount = ["mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", tmp_path]
    if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("filling a disk needs the right to mount a small one")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)
