"""Wall time, peak memory and time per model of a whole `dbt build`, and the macros' speed.

Usage: python benchmarks/build_speed.py DIR [--persons N] [--shape S] [--layout L] [--runs N]
A census of Parquet files alternates with its floor: DuckDB joining the two files into a database.
DIR is simulated first if it does not exist, and is kept, so that it can be measured again.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import duckdb

from census_weights.common.paths import DATABASE, CensusFolder, dbt_project_dir
from census_weights.common.sql import literal
from census_weights.release.database import open_release

CALIBRATION = ("household_controls", "calibration_fits", "calibration_solution")
MACRO_CALLS = {
    "by department": "estimate_mean(age, domain := department)",
    "table": "estimate_table(department, heating)",
    "difference": "estimate_difference(employed, age < 40, age >= 40, domain := department)",
    "quantile": "estimate_quantile(age, domain := department)",
    "by segment": "estimate_mean(age, domain := department || '/' || segment_id)",
}


@dataclass(frozen=True, order=True)
class Build:
    seconds: float
    processor_seconds: float
    stolen_seconds: float
    gigabytes: float
    running_seconds: float
    nodes: dict[str, float]

    def __str__(self) -> str:
        return (
            f"{self.seconds:.1f} s, {self.processor_seconds:.0f} s of processor "
            f"({self.stolen_seconds:.0f} s stolen), peak memory {self.gigabytes:.2f} GB, "
            f"calibration models {sum(self.nodes[name] for name in CALIBRATION):.2f} s"
        )


def stolen_seconds() -> float:
    """Processor time that the host of this virtual machine has given to others, on Linux."""
    stat = Path("/proc/stat")
    return int(stat.read_text().split()[8]) / os.sysconf("SC_CLK_TCK") if stat.exists() else 0


def floor_seconds(directory: Path) -> float | None:
    """Reading persons and households, joining them and writing them, with no checks or weights."""
    persons, households = (directory / f"{name}.parquet" for name in ("persons", "households"))
    if not (persons.exists() and households.exists()):
        return None
    with tempfile.TemporaryDirectory(dir=directory) as scratch:
        started = time.monotonic()
        with duckdb.connect(Path(scratch) / "floor.duckdb") as database:
            database.execute(
                f"create table joined as from {literal(persons)} "
                f"inner join {literal(households)} using (household_id)"
            )
        return time.monotonic() - started


def timed_build(directory: Path, overrides: str) -> Build:
    """One build, with the project parsed from nothing."""
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "dbt.cli.main", "build", "--vars", overrides]
        started, stolen = time.monotonic(), stolen_seconds()
        process = subprocess.Popen(
            [*command, "--target-path", target, "--log-path", target],
            cwd=dbt_project_dir(),
            env=os.environ | {"CENSUS_DIR": str(directory.resolve())},
            stdout=sys.stderr,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds, stolen = time.monotonic() - started, stolen_seconds() - stolen
        if status:
            raise SystemExit("The build failed.")
        run = json.loads((Path(target) / "run_results.json").read_text())
    nodes = {item["unique_id"].split(".")[2]: item["execution_time"] for item in run["results"]}
    processor = usage.ru_utime + usage.ru_stime
    return Build(
        seconds, processor, stolen, usage.ru_maxrss * 1024 / 1e9, run["elapsed_time"], nodes
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    parser.add_argument("--persons", default="3500000")
    parser.add_argument("--shape", default="uruguay")
    parser.add_argument("--layout", default="standard")
    parser.add_argument("--vars", default="{}")
    parser.add_argument("--runs", type=int, default=1)
    parser.add_argument("--macros", action="store_true", help="also time the stored macros")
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
        builds.append(timed_build(directory, arguments.vars))
        floor = floor_seconds(directory)
        ratio = (
            f"; {builds[-1].seconds / floor:.1f} times the floor of {floor:.1f} s" if floor else ""
        )
        print(f"run {number}: {builds[-1]}{ratio}", flush=True)
    median = sorted(builds)[len(builds) // 2]
    nodes, size = median.nodes, (CensusFolder(directory).release / DATABASE).stat().st_size
    print(f"median run: {median}; release {size / 1e9:.2f} GB")
    print(f"{median.seconds - median.running_seconds:8.2f} s  start-up and parsing")
    for name in sorted(nodes, key=nodes.__getitem__, reverse=True):
        print(f"{nodes[name]:8.2f} s  {name}")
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
