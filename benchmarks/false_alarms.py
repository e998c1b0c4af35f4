"""How often a build warns that the response model is wrong, where it is right.

One real build weights many fieldworks as departments. Each census of the study is some of those
departments, for which the project's own models and test are then run again.
Usage: python benchmarks/false_alarms.py [--replicates N]
"""

import argparse
import runpy
import tempfile
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import duckdb
import numpy as np

from census_weights.common.paths import CensusFolder, dbt_project_dir
from census_weights.dbt_support.runner import run_dbt
from census_weights.simulate import make_region, simulate_replicates
from census_weights.simulate.housing import INDICATORS

# Segments are so small that most are pooled.
PERSONS, SEGMENT_SIZE = 5_000, 120
DEPARTMENTS = (1, 10, 50)
TRIALS = 100
BY_DEPARTMENT = (
    "trait_sums",
    "control_targets",
    "indicator_department_totals",
    "household_weights",
    "segment_linkage",
)
TEST = "response_model_fits_the_data"


def compiled(directory: Path, name: str) -> str:
    (path,) = (CensusFolder(directory).work / "target" / "compiled").rglob(f"{name}.sql")
    return path.read_text("utf-8").replace('"work"."census".', "")


def alarms(directory: Path, chosen: list[str], rng: np.random.Generator) -> list[bool]:
    """Whether this census warns with true benchmarks, and with ones that are wrong.

    The wrong ones are 1.5% too high, with a further error of 1% in each department.
    """
    model = runpy.run_path(str(dbt_project_dir() / "models/diagnosis/trait_tests.py"))["model"]
    with duckdb.connect(CensusFolder(directory).work_database, read_only=True) as session:
        session.execute("set search_path = 'census,main'")
        for name in BY_DEPARTMENT:
            session.execute(
                f"create temp table {name} as from work.census.{name} where department in {chosen}"
            )
        tests = model(SimpleNamespace(ref=lambda _, name: session.table(name)), session)
        session.register("trait_tests", tests)
        diagnostics = compiled(directory, "response_diagnostics")
        session.execute(f"create temp view response_diagnostics as {diagnostics}")
        found = [bool(session.sql(compiled(directory, TEST)).fetchall())]
        factors = rng.normal(1.015, 0.01, len(chosen)).tolist()
        session.execute(
            "update control_targets set total = total * $1[list_position($2, department)]",
            [factors, chosen],
        )
        return [*found, bool(session.sql(compiled(directory, TEST)).fetchall())]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=200)
    count = parser.parse_args().replicates
    rng = np.random.default_rng(3)
    names = [f"{number + 1:03}" for number in range(count)]
    with tempfile.TemporaryDirectory() as scratch:
        directory = Path(scratch)
        settings: dict[str, Any] = {
            "indicators": {name: {"sql": sql} for name, (sql, _) in INDICATORS.items()}
        }
        settings |= {"propensity": {"sample_households": 2 * PERSONS * count}}
        region = make_region(PERSONS, 1, segment_size=SEGMENT_SIZE)
        simulate_replicates(directory, region, count, 2, settings=settings)
        if not run_dbt(
            directory, ["build", "--select", f"+{TEST}", "--indirect-selection", "empty"]
        ).success:
            raise SystemExit("The build failed.")
        print(
            "| Persons | Censuses | Warned | Warned, with wrong benchmarks |\n|---:|---:|---:|---:|"
        )
        for size in (*DEPARTMENTS, count):
            groups = [names[first : first + size] for first in range(0, count - size + 1, size)][
                :TRIALS
            ]
            right, wrong = np.sum([alarms(directory, group, rng) for group in groups], axis=0)
            print(f"| {size * PERSONS:,} | {len(groups)} | {right} | {wrong} |", flush=True)


if __name__ == "__main__":
    main()
