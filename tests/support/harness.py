"""Runs the real dbt project in this process, parsing it once."""

import json
import os
import re
import tempfile
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import duckdb
import pandas as pd
import pytest
import yaml

from census_weights.common.paths import CensusFolder
from census_weights.common.sql import literal
from census_weights.dbt_support.runner import run_dbt
from census_weights.settings.capabilities import BENCHMARK_SOURCES, PROPENSITY_MODELS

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
    queries: dict = field(repr=False, default_factory=dict)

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


def parse_into(directory):
    """The project, and the file from which dbt can take it up again."""
    result = run_dbt(directory, ["parse", "--no-write-json"])
    assert result.success, result.exception
    return result.result, CensusFolder(directory).work / "target" / "partial_parse.msgpack"


@cache
def parsed_project():
    with tempfile.TemporaryDirectory() as scratch:
        return parse_into(Path(scratch))[0]


@cache
def _packed_project():
    return parsed_project().to_msgpack()


def fresh_project():
    """A copy for one run, which marks the nodes that it compiles."""
    return parsed_project().from_msgpack(_packed_project())


def build(directory, select=None, overrides=None, command="build"):
    """`dbt build`. With `select="+model"` it stops at that model, which is much quicker.

    Every model of a build that succeeds is held to its grain. `queries` has, by node, what its
    macros asked the database while it was compiled.
    """
    lines, queries = [], {}

    def listen(event):
        if event.info.name == "SQLQuery" and event.data.node_info.node_status == "compiling":
            queries.setdefault(event.data.node_info.node_name, []).append(event.data.sql)
        if event.info.level != "debug" and not PROGRESS.match(event.info.msg):
            lines.append(event.info.msg)

    arguments = [command, "--no-write-json", "--log-level-file", "none"]
    if select:
        arguments += ["--select", *select.split(), "--indirect-selection", "buildable"]
    if overrides:
        arguments += ["--vars", json.dumps(overrides)]
    project = fresh_project()
    result = run_dbt(directory, arguments, listen, project)
    if result.exception:
        lines.append(str(result.exception))
    statuses = {item.node.name: str(item.status) for item in result.result or []}
    built = Build(CensusFolder(directory), result.success, "\n".join(lines), statuses, queries)
    if built.ok and command == "build":
        with duckdb.connect(built.folder.work_database, read_only=True) as db:
            assert broken_grains(db, project, statuses) == []
    return built


def broken_grains(db, project, names):
    """The named models, and the ephemeral ones that were compiled, in which a key repeats."""
    broken = []
    for node in project.nodes.values():
        is_built = node.compiled if getattr(node, "is_ephemeral", False) else node.name in names
        if node.resource_type not in ("model", "seed") or not is_built:
            continue
        if (grain := node.config.meta["grain"]) != "counted":
            rows = node.relation_name or f"({node.compiled_code}\n)"
            repeats = (
                f"select 1 from {rows} group by {', '.join(grain) or '()'} having count(*) > 1"
            )
            broken += [node.name] * len(db.execute(f"{repeats} limit 1").fetchall())
    return broken


def choosing(model=None, source=None):
    """SQL that gives the table `settings` another method, with that method's capabilities."""
    prefix, seed, name = ("propensity", PROPENSITY_MODELS, model)
    if source:
        prefix, seed, name = ("benchmarks", BENCHMARK_SOURCES, source)
    values = (f"{prefix}_{k} = {'null' if v is None else literal(v)}" for k, v in seed[name])
    return f"update settings set {', '.join(values)};"
