"""Wall time, peak memory and time per model of a whole build, and the macros' speed.

Usage: python benchmarks/build_speed.py DIR [--persons N] [--shape S] [--layout L] [--runs N]
A census of Parquet files alternates with its floor: DuckDB joining the two files into a database.
DIR is simulated first if it does not exist, and is kept, so that it can be measured again.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import duckdb
from timing import timed_build

from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.common.sql import literal
from census_weights.release.database import open_release

MACRO_CALLS = {
    "by department": "estimate_mean(age, domain := department)",
    "table": "estimate_table(department, heating)",
    "difference": "estimate_difference(employed, age < 40, age >= 40, domain := department)",
    "quantile": "estimate_quantile(age, domain := department)",
    "by segment": "estimate_mean(age, domain := department || '/' || segment_id)",
}


def floor_seconds(directory: Path) -> float | None:
    """Reading persons and households, joining them and writing them, with no checks or weights."""
    persons, households = (directory / f"{name}.parquet" for name in ("persons", "households"))
    if not (persons.exists() and households.exists()):
        return None
    with tempfile.TemporaryDirectory(dir=directory) as scratch:
        started = time.monotonic()
        with duckdb.connect(Path(scratch) / "floor.duckdb") as database:
            database.execute("set enable_progress_bar = false")
            database.execute(
                f"create table joined as from {literal(persons)} "
                f"inner join {literal(households)} using (household_id)"
            )
        return time.monotonic() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    parser.add_argument("--persons", default="3500000")
    parser.add_argument("--shape", default="uruguay")
    parser.add_argument("--layout", default="standard")
    parser.add_argument("--vars", default="{}")
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--macros", action="store_true", help="also time the stored macros")
    parser.add_argument("--rebuilds", action="store_true", help="also time a rebuild and a trial")
    arguments = parser.parse_args()
    directory = arguments.directory
    if not directory.exists():
        options = [
            f"--{name}={getattr(arguments, name)}" for name in ("persons", "shape", "layout")
        ]
        subprocess.run(
            [sys.executable, "-m", "census_weights", "simulate", directory, *options], check=True
        )

    builds = []
    for number in range(1, arguments.runs + 1):
        builds.append(timed_build(directory, "--vars", arguments.vars))
        floor = floor_seconds(directory)
        ratio = (
            f"; {builds[-1].seconds / floor:.1f} times the floor of {floor:.1f} s" if floor else ""
        )
        print(f"run {number}: {builds[-1]}{ratio}", flush=True)
    median = sorted(builds)[len(builds) // 2]
    nodes, size = median.nodes, (CensusFolder(directory).release / DATABASE).stat().st_size
    print(f"median run: {median}; release {size / 1e9:.2f} GB")
    print(
        f"{median.seconds - sum(nodes.values()):8.2f} s  start-up, parsing, and between the nodes"
    )
    for name in sorted(nodes, key=nodes.__getitem__, reverse=True):
        print(f"{nodes[name]:8.2f} s  {name}")
    if arguments.rebuilds:
        again = timed_build(directory, "--vars", arguments.vars, is_cold=False)
        print(f"unchanged rebuild: {again}; {again.seconds / median.seconds:.3f} of a build")
        raking = "--trial", "raking", "--vars", "{calibration.distance: raking}"
        trial = timed_build(directory, *raking, is_cold=False)
        print(f"trial: {trial}; opening the inputs {trial.nodes['input_readings']:.1f} s")
    with open_release(directory) as release:
        missed = release.sql(
            "from calibration_cells where abs(rounded - benchmark) >= 1"
        ).fetchall()
        print(f"cells missed by the integer weights: {len(missed)}")
        for name, call in MACRO_CALLS.items() if arguments.macros else ():
            started = time.monotonic()
            rows = release.sql(f"from {call}").fetchall()
            print(f"macro {name}: {len(rows)} rows in {time.monotonic() - started:.2f} s")


if __name__ == "__main__":
    main()
