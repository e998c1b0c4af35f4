"""Whatever happens to a build, the release before it stays whole and the next build succeeds."""

import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from census_weights.common.files import file_sha256
from census_weights.common.paths import CensusFolder
from census_weights.release import swap
from census_weights.release.manifest import read_manifest
from harness import build, snapshot

OTHER_SEED = {"rounding.seed": 2}


@pytest.fixture(scope="module")
def released(small, tmp_path_factory):
    return CensusFolder(shutil.copytree(small.folder.root, tmp_path_factory.mktemp("faults") / "c"))


def start(directory, seed):
    command = [sys.executable, "-m", "census_weights", "build", directory]
    return subprocess.Popen(
        [*command, "--vars", f"{{rounding.seed: {seed}}}"], stderr=subprocess.PIPE, text=True
    )


def wait_for(process, step):
    assert any(step in line for line in process.stderr)


def assert_whole(release):
    assert read_manifest(release).database_sha256 == file_sha256(release / "census.duckdb")


@pytest.mark.slow
def test_killed_builds(released):
    for seed, step in enumerate([" input_readings\n", " release\n"], 10):
        with start(released.root, seed) as process:
            wait_for(process, step)
            process.kill()
        assert_whole(released.release)
    assert build(released.root, overrides=OTHER_SEED).ok
    assert_whole(released.release)


@pytest.mark.slow
def test_two_builds_at_once_while_the_release_is_open(released):
    script = "import duckdb, sys; c = duckdb.connect(sys.argv[1], read_only=True); print(); input()"
    command = [sys.executable, "-u", "-c", script, released.release / "census.duckdb"]
    with (
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as reader,
        start(released.root, 3) as first,
    ):
        reader.stdout.readline()
        wait_for(first, " settings\n")
        second = build(released.root)
        first.communicate()
        reader.communicate(b"\n")
    assert not second.ok
    assert "Another build is running" in second.output
    assert first.returncode == 0
    assert read_manifest(released.release).settings["rounding"]["seed"] == 3


@pytest.mark.parametrize(
    "step", [" stage_one_weights\n", pytest.param(" release\n", marks=pytest.mark.slow)]
)
@pytest.mark.slow
def test_a_full_disk(released, small_disk, step):
    directory = small_disk / "census"
    shutil.copytree(released.root, directory, ignore=shutil.ignore_patterns("archive", "work.*"))
    before = snapshot(directory / "release")
    filler = small_disk / "filler"
    with start(directory, 4) as process:
        wait_for(process, step)
        with filler.open("wb", buffering=0) as file, pytest.raises(OSError, match="No space"):
            while True:
                file.write(bytes(1 << 20))
        output = process.communicate()[1]
    assert process.returncode == 1
    assert "disk is full" in output
    assert "Traceback" not in output
    assert snapshot(directory / "release") == before
    filler.unlink()
    assert build(directory, overrides=OTHER_SEED).ok


class Crash(BaseException):
    pass


@pytest.mark.parametrize("can_exchange", [True, False])
def test_a_crash_at_any_step_of_the_swap(tmp_path, monkeypatch, can_exchange):
    def write(folder, text):
        folder.mkdir(parents=True, exist_ok=True)
        for name in ("census.duckdb", "manifest.json"):
            (folder / name).write_text(text)
        return snapshot(folder)

    if not can_exchange:
        monkeypatch.setattr(swap, "_exchange", lambda *_: False)
    for allowed in itertools.count():
        root = tmp_path / str(allowed)
        new, current, archived = root / "work" / "new", root / "release", root / "archive" / "old"
        old_files, new_files = write(current, "old"), write(new, "new")
        calls = itertools.count()

        def crashing(function, calls=calls, allowed=allowed):
            def call(*arguments):
                if next(calls) == allowed:
                    raise Crash
                return function(*arguments)

            return call

        with monkeypatch.context() as patch:
            for owner, name in [(os, "link"), (os, "fsync"), (Path, "rename"), (swap, "_exchange")]:
                patch.setattr(owner, name, crashing(getattr(owner, name)))
            try:
                swap.install(new, current, archived)
                break
            except Crash:
                pass
        assert snapshot(current) == old_files
        swap.install(new, current, archived)
        assert (snapshot(current), snapshot(archived)) == (new_files, old_files)
    assert allowed > 5
    assert (snapshot(current), snapshot(archived)) == (new_files, old_files)
