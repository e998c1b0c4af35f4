"""Wall time, peak memory and time per model of a whole `dbt build`, and the macros' speed.

Usage: python benchmarks/build_speed.py DIR [--persons N] [--shape S] [--layout L] [--vars YAML]
DIR is simulated first if it does not exist, and is kept, so that it can be measured again.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from census_weights.paths import CensusFolder, dbt_project_dir
from census_weights.release.database import open_release

CALIBRATION = ("household_controls", "calibration_solution")
MACRO_CALLS = {
    "by department": "estimate_mean(age, domain := department)",
    "by segment": "estimate_mean(age, domain := department || '/' || segment_id)",
}


def timed_build(directory: Path, overrides: str) -> tuple[float, float, dict[str, float]]:
    """Seconds, peak gigabytes and seconds per node, with the project parsed from nothing."""
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "dbt.cli.main", "build", "--vars", overrides]
        started = time.monotonic()
        process = subprocess.Popen(
            [*command, "--target-path", target, "--log-path", target],
            cwd=dbt_project_dir(),
            env=os.environ | {"CENSUS_DIR": str(directory.resolve())},
            stdout=sys.stderr,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - started
        if status:
            raise SystemExit("The build failed.")
        results = json.loads((Path(target) / "run_results.json").read_text())["results"]
    nodes = {item["unique_id"].split(".")[2]: item["execution_time"] for item in results}
    return seconds, usage.ru_maxrss * 1024 / 1e9, nodes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    parser.add_argument("--persons", default="3500000")
    parser.add_argument("--shape", default="uruguay")
    parser.add_argument("--layout", default="standard")
    parser.add_argument("--vars", default="{}")
    parser.add_argument("--macros", action="store_true", help="also time two macro calls")
    arguments = parser.parse_args()
    directory = arguments.directory
    if not directory.exists():
        options = [
            f"--{name}={getattr(arguments, name)}" for name in ("persons", "shape", "layout")
        ]
        subprocess.run(
            [sys.executable, "-m", "census_weights", "simulate", directory, *options], check=True
        )

    seconds, gigabytes, nodes = timed_build(directory, arguments.vars)
    size = (CensusFolder(directory).release / "census.duckdb").stat().st_size
    print(f"build: {seconds:.1f} s, peak memory {gigabytes:.2f} GB, release {size / 1e9:.2f} GB")
    print(f"calibration models: {sum(nodes[name] for name in CALIBRATION):.2f} s")
    print(
        f"outside the {len(nodes)} nodes (start-up, parsing): {seconds - sum(nodes.values()):.1f} s"
    )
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
