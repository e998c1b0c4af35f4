"""Time and memory of census-weights, svy and R's survey on a simulated department of growing size.

All solve the unbounded linear calibration by sex and single year of age, the one that svy offers.
Ours runs twice: as the dbt models, which the others are compared with, and as `calibrate` alone.
svy runs twice: on person rows, and on rows already summed to households, which is its best case.
Each run is a process of its own. A tool drops out at its first run over a limit, and the sizes stop
growing when svy has dropped out. Memory is read from /proc, so this needs Linux.

    python -m venv /tmp/svy && /tmp/svy/bin/pip install svy
    python benchmarks/rivals.py --svy-python /tmp/svy/bin/python
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from census_weights.simulate import do_fieldwork, make_region
from census_weights.simulate.tables import Population, values

RUNS = Path(__file__).parent / "rival_runs"
OURS = "dbt models"
OPEN_AGE = 90
AGREEMENT = 1e-8


@dataclass(frozen=True)
class Run:
    seconds: float
    gigabytes: float
    weights: np.ndarray


class OverLimit(Exception):
    """A run was stopped for its time or its memory."""


def write_department(folder: Path, persons: int, seed: int) -> int:
    """Write the input as raw doubles, which every tool reads; return the persons enumerated."""

    def cells(people: Population) -> np.ndarray:
        age = np.minimum(values(people.persons, "age"), OPEN_AGE).astype(int)
        return 2 * age + values(people.persons, "sex")

    region = make_region(persons, seed)
    segments = region.segments.table
    everybody = do_fieldwork(region.population, segments, np.random.default_rng([seed, 1]))
    is_enumerated = values(everybody.households, "_enumerated")
    census = everybody.where(is_enumerated)
    segment = values(everybody.households, "_segment")
    coverage = np.bincount(segment, is_enumerated) / np.bincount(segment)
    occupied, cell = np.unique(cells(census), return_inverse=True)
    arrays = {
        "household": values(census.persons, "_household"),
        "cell": cell,
        "start": 1 / coverage[segment[is_enumerated]],
        "totals": np.bincount(cells(everybody))[occupied],
    }
    for name, array in arrays.items():
        array.astype(np.float64).tofile(folder / name)
    return len(cell)


def measure(command: list[str], folder: Path, seconds: float, gigabytes: float) -> Run:
    """Run one tool, watching the peak resident memory of its whole process."""
    began, peak = time.monotonic(), 0.0
    with subprocess.Popen([*command, str(folder)], stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            status = Path(f"/proc/{process.pid}/status").read_text()
            if found := re.search(r"VmHWM:\s*(\d+)", status):
                peak = max(peak, int(found[1]) * 1024 / 1e9)
            if peak > gigabytes or time.monotonic() - began > seconds:
                process.kill()
                raise OverLimit(f"{gigabytes:g} GB" if peak > gigabytes else f"{seconds:g} s")
            time.sleep(0.01)
    if process.returncode:
        raise SystemExit(f"{' '.join(command)} failed with status {process.returncode}.")
    result = np.fromfile(folder / "result")
    return Run(result[0], peak, result[1:])


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--svy-python", required=True, help="a Python that has svy")
    parser.add_argument("--from-persons", type=int, default=80_000, help="then doubled each time")
    parser.add_argument("--to-persons", type=int, default=50_000_000)
    parser.add_argument("--seconds", type=float, default=120, help="limit on one run")
    parser.add_argument("--gigabytes", type=float, default=9, help="limit on one run")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    script = str(RUNS / "in_python.py")
    tools = {
        OURS: [sys.executable, str(RUNS / "dbt_models.py")],
        "calibrate": [sys.executable, script, "calibrate"],
    }
    tools |= {
        name: [options.svy_python, script, name] for name in ("svy-households", "svy-persons")
    }
    if shutil.which("Rscript"):
        tools["R survey"] = ["Rscript", str(RUNS / "survey.R")]
    else:
        print("Rscript was not found, so R's survey is left out.", file=sys.stderr)

    print("| Persons | Tool | Seconds | Times ours | Peak GB | Largest relative difference |")
    print("|---|---|---|---|---|---|")
    persons = options.from_persons
    while persons <= options.to_persons and OURS in tools and any("svy" in t for t in tools):
        with tempfile.TemporaryDirectory() as scratch:
            enumerated = write_department(Path(scratch), persons, options.seed)
            runs: dict[str, Run] = {}
            for name, command in list(tools.items()):
                row = f"| {enumerated:,} | {name} |"
                try:
                    run = measure(command, Path(scratch), options.seconds, options.gigabytes)
                except OverLimit as limit:
                    print(f"{row} stopped at {limit} | | | |", flush=True)
                    del tools[name]
                    if name == OURS:
                        break
                    continue
                ours = runs.setdefault(OURS, run)
                difference = np.abs(run.weights / ours.weights - 1).max()
                print(
                    f"{row} {run.seconds:.3f} | {run.seconds / ours.seconds:,.2f} | "
                    f"{run.gigabytes:.2f} | {difference:.0e} |",
                    flush=True,
                )
                if not difference <= AGREEMENT:
                    raise SystemExit(f"The weights of {name} differ from ours.")
        persons *= 2


if __name__ == "__main__":
    main()
