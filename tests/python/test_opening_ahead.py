"""A second process opens the inputs as the model would, or the model does it itself."""

import os
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from unittest.mock import patch

import duckdb
import psutil
import pytest
from filelock import FileLock, Timeout

from census_weights.common.paths import CensusFolder
from census_weights.inputs import ahead, loading
from census_weights.inputs.ahead import Request, opened_ahead, opening_ahead
from census_weights.inputs.words import installed_spellings
from census_weights.settings import Settings
from harness import build
from input_harness import CLEAN

SETTINGS = Settings()
pytestmark = pytest.mark.skipif(os.cpu_count() == 1, reason="one core starts no second process")


@pytest.fixture
def folder(tmp_path):
    for name, text in CLEAN.items():
        (tmp_path / f"{name}.csv").write_text(text)
    return CensusFolder(tmp_path.resolve())


def request_of(folder):
    return Request(folder, SETTINGS.model_dump_json(), installed_spellings())


def is_locked(folder):
    try:
        with FileLock(folder.lock, timeout=0):
            return False
    except Timeout:
        return True


def test_the_model_takes_what_it_would_have_read(folder):
    (folder.root / "persons.csv").chmod(0o600)
    (folder.root / "duckdb.py").write_text("raise SystemExit('A file of the user is no module.')")
    with (
        patch.object(loading, "answer", side_effect=AssertionError("read again")),
        pytest.MonkeyPatch.context() as scope,
    ):
        scope.chdir(folder.root)
        with opening_ahead(folder, SETTINGS):
            built = build(folder.root, "+input_readings")
            assert is_locked(folder)
    assert built.statuses["input_readings"] == "success", built.output
    assert not is_locked(folder)
    copies = list(folder.input_copies.rglob("*"))
    assert copies
    assert not any(path.stat().st_mode & 0o077 for path in copies)
    with duckdb.connect(folder.work_database, read_only=True) as work:
        taken = work.sql("from census.input_readings").to_arrow_table().to_pylist()
    assert taken == loading.answer(duckdb.connect(), request_of(folder)).to_pylist()
    assert taken[0]["row_count"] == 3


@pytest.mark.parametrize(
    "other", [{"settings_json": "{}"}, {"spellings": []}, {"relations": {"persons": "people"}}]
)
def test_another_request_gets_nothing_and_stops_the_process(folder, other):
    with opening_ahead(folder, SETTINGS):
        [(_, process)] = ahead._started
        assert opened_ahead(replace(request_of(folder), **other)) is None
        assert process.poll() is not None


def test_a_process_that_dies_leaves_the_reading_to_the_model(folder):
    with opening_ahead(folder, SETTINGS):
        ahead._started[0][1].kill()
        assert opened_ahead(request_of(folder)) is None


def test_nothing_is_started_beside_another_build_or_under_one_thread(folder):
    with opening_ahead(folder, Settings(threads=1)):
        assert not ahead._started
    folder.work.mkdir()
    folder.last_build.write_text("{}")
    with FileLock(folder.lock), opening_ahead(folder, SETTINGS):
        assert not ahead._started
    assert folder.last_build.exists()


def test_the_process_ends_with_a_command_that_is_killed(folder):
    """Its filter would keep it busy for days."""
    endless = "(select sum(hash(range)) from range(100000000000000)) > 0"
    script = f"""
import pathlib, sys
from census_weights.inputs.ahead import CensusFolder, Settings, opening_ahead
settings = Settings.model_validate({{"inputs": {{"persons": {{"where": "{endless}"}}}}}})
with opening_ahead(CensusFolder(pathlib.Path(sys.argv[1])), settings):
    print(flush=True)
    input()"""
    pipes = dict.fromkeys(["stdin", "stdout"], subprocess.PIPE)
    with psutil.Popen([sys.executable, "-c", script, folder.root], **pipes) as command:
        command.stdout.readline()
        [process] = command.children()
        command.kill()
    with suppress(psutil.NoSuchProcess):
        for _ in range(600):
            if process.status() == psutil.STATUS_ZOMBIE:
                return
            time.sleep(0.1)
        process.kill()
        pytest.fail("It was still reading.")
