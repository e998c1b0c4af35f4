"""Runs the real dbt project in this process, parsing it once."""

import json
import os
import re
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from unittest.mock import patch

import duckdb
import pandas as pd
import pytest
import yaml

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = ROOT / "examples" / "simulated"
REAL_DATA = Path(os.environ.get("CENSUS_REAL_DATA", ROOT.parent / "shared" / "data"))
needs_real_data = pytest.mark.skipif(
    not REAL_DATA.is_dir(), reason=f"no real data in {REAL_DATA}; set CENSUS_REAL_DATA"
)

PROGRESS = re.compile(r"\d+ of \d+ (START|OK|PASS|SKIP)")
UNBOUNDED = {
    "propensity": {"model": "none"},
    "calibration": {
        "min_cell_households": 1,
        "g_bounds": None,
        "weight_bounds": None,
        "cell_ratio_bounds": None,
    },
}


@dataclass
class Build:
    folder: CensusFolder
    ok: bool
    output: str = field(repr=False)
    statuses: dict = field(repr=False)

    def work(self, sql):
        """Query the working database."""
        with duckdb.connect(self.folder.work_database, read_only=True) as connection:
            connection.execute("set search_path = 'census,main'")
            return connection.sql(sql).df()

    def query(self, sql):
        """Query the release."""
        with duckdb.connect(self.folder.release / "census.duckdb", read_only=True) as connection:
            return connection.sql(sql).df()


def write_census(directory, settings=None, **inputs):
    """Write each input (anything a DataFrame is made from) as CSV, and the settings."""
    directory.mkdir(parents=True, exist_ok=True)
    for name, rows in inputs.items():
        pd.DataFrame(rows).to_csv(directory / f"{name}.csv", index=False)
    if settings is not None:
        (directory / "census.yml").write_text(yaml.safe_dump(settings, sort_keys=False))
    return directory


def snapshot(directory, ignored=()):
    """Every file's content, by relative path."""
    files = {path.relative_to(directory): path for path in directory.rglob("*") if path.is_file()}
    return {name: path.read_bytes() for name, path in files.items() if name.parts[0] not in ignored}


@cache
def parsed_project(grain_tests=True):
    skip = {"CENSUS_SKIP_GRAIN_TESTS": "" if grain_tests else "1"}
    with tempfile.TemporaryDirectory() as scratch, patch.dict(os.environ, skip):
        result = run_dbt(Path(scratch), ["parse"])
    assert result.success, result.exception
    return result.result


@cache
def _packed_project(grain_tests):
    return parsed_project(grain_tests).to_msgpack()


def fresh_project(grain_tests=False):
    """A copy for one run, which marks the nodes that it compiles."""
    return parsed_project(grain_tests).from_msgpack(_packed_project(grain_tests))


def build(directory, select=None, overrides=None, command="build", grain_tests=False):
    """`dbt build`. With `select="+model"` it stops at that model, which is much quicker.

    The tests of every model's grain add a third to a small build, so only some builds run them.
    """
    lines = []

    def listen(event):
        if event.info.level != "debug" and not PROGRESS.match(event.info.msg):
            lines.append(event.info.msg)

    arguments = [command, "--no-write-json"]
    if select:
        arguments += ["--select", select, "--indirect-selection", "buildable"]
    if overrides:
        arguments += ["--vars", json.dumps(overrides)]
    result = run_dbt(directory, arguments, listen, fresh_project(grain_tests))
    if result.exception:
        lines.append(str(result.exception))
    statuses = {item.node.name: str(item.status) for item in result.result or []}
    return Build(CensusFolder(directory), result.success, "\n".join(lines), statuses)
