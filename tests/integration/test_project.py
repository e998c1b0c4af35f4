"""Properties of the dbt project as a whole."""

import os
import shutil
import subprocess
import sys

import duckdb
import pytest

from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder
from census_weights.dbt_support.runner import run_dbt
from census_weights.release.content import has_same_content
from harness import ROOT, parsed_project


def test_every_test_runs_before_the_release():
    manifest = parsed_project()
    upstream, pending = set(), ["model.census_weights.quality_checks"]
    while pending:
        node = manifest.nodes.get(pending.pop())
        for parent in set(node.depends_on_nodes if node else []) - upstream:
            upstream.add(parent)
            pending.append(parent)
    for node in manifest.nodes.values():
        if node.resource_type == "test":
            assert set(node.depends_on_nodes) <= upstream, node.name


@pytest.mark.slow
def test_dbt_itself_publishes_the_same_release(small, tmp_path):
    folder = CensusFolder(tmp_path / "census")
    shutil.copytree(small.folder.root, folder.root, ignore=shutil.ignore_patterns(*BUILD_OUTPUTS))
    scratch = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run = subprocess.run(
        [sys.executable, "-m", "dbt.cli.main", "build", *scratch],
        cwd=ROOT,
        env=os.environ | {"CENSUS_DIR": str(folder.root)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
    assert has_same_content(small.folder.release, folder.release)


@pytest.mark.slow
def test_other_settings_and_a_trial_do_not_parse_the_project_again(tmp_path, monkeypatch):
    monkeypatch.delenv("DBT_PARTIAL_PARSE_FILE_PATH")

    def read_settings(folder):
        events = []
        arguments = ["build", "--select", "+settings", "--indirect-selection", "empty"]
        assert run_dbt(folder, arguments, events.append).success
        with duckdb.connect(CensusFolder(tmp_path).work_database) as db:
            [(seed,)] = db.sql("select rounding_seed from census.settings").fetchall()
        return seed, "PartialParsingSkipParsing" in {event.info.name for event in events}

    (tmp_path / "census.yml").write_text("rounding: {seed: 7}")
    assert read_settings(CensusFolder(tmp_path)) == (7, False)
    (tmp_path / "census.yml").write_text("rounding: {seed: 8}")
    assert read_settings(CensusFolder(tmp_path)) == (8, True)
    assert read_settings(CensusFolder(tmp_path, "a", overrides='{"rounding.seed": 9}')) == (9, True)


def test_dbt_unit_tests_pass(example, tmp_path):
    (tmp_path / ".work").mkdir()
    shutil.copy(example.folder.work_database, tmp_path / ".work")
    scratch = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run = subprocess.run(
        [sys.executable, "-m", "dbt.cli.main", "test", "--select", "test_type:unit", *scratch],
        cwd=ROOT,
        env=os.environ | {"CENSUS_DIR": str(tmp_path), "CENSUS_UNIT_TESTS": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
    assert "PASS calibration_targets::" in run.stdout
