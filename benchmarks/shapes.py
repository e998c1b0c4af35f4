"""Whether ten times the segments, totals, columns or departments costs about ten times the work.

    python benchmarks/shapes.py [SHAPE[=SIZE] ...]

Each shape is a simulated census, which is built and verified at SIZE and at ten times SIZE.
"""

import argparse
import subprocess
import sys
from collections.abc import Callable
from os import times
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pandas as pd
import yaml
from timing import timed_build

UNDERCOUNT = 0.08
Census = tuple[pd.DataFrame, dict[str, Any]]
"""The persons, and the settings that the shape adds."""


def people(departments: int, segments: int, households: int) -> pd.DataFrame:
    """So many segments in each department, and so many households in each segment."""
    rng = np.random.default_rng(0)
    place = np.arange(departments * segments).repeat(households)
    on_web = rng.random(len(place)) < 0.6
    homes = pd.DataFrame(
        {
            "department": place // segments,
            "segment_id": place % segments,
            "mode": np.where(on_web, "CAWI", "CAPI"),
            "linked": pd.Series(rng.random(len(place)) < 0.8, dtype="boolean").where(on_web),
        }
    )
    persons = homes.loc[homes.index.repeat(1 + rng.binomial(3, 0.4, len(homes)))]
    return persons.reset_index(names="household_id").assign(
        sex=rng.choice(["female", "male"], len(persons)),
        age=rng.integers(0, 3, len(persons)),
        income=rng.gamma(2, 500, len(persons)).round(),
    )


def segments(size: int) -> Census:
    """Estimates for each of `size` small segments, whose rates are pooled."""
    return people(2, max(size // 2, 1), 5), {"domains": ["segment_id"]}


def groups(size: int) -> Census:
    """A control with a total for each of a department's `size` zones, of three segments each."""
    persons = people(1, 3 * size, 5)
    persons["group"] = persons["segment_id"] // 3
    return persons, {"domains": ["segment_id"]}


def spanning(size: int) -> Census:
    """A control with `size` national totals, whose persons live in all ten departments."""
    persons = people(10, 20, max(size // 10, 10))
    persons["group"] = np.random.default_rng(1).integers(0, size, len(persons))
    return persons, {"domains": ["department"]}


def columns(size: int) -> Census:
    """A few hundred persons with `size` further answers."""
    persons = people(1, 2, 100)
    answers = np.random.default_rng(1).integers(1, 6, (len(persons), size))
    return persons.join(pd.DataFrame(answers).add_prefix("answer_")), {}


def departments(size: int) -> Census:
    """Estimates for each of `size` small departments."""
    return people(size, 1, 80), {"domains": ["department"]}


SHAPES: dict[str, tuple[Callable[[int], Census], int]] = {
    "segments": (segments, 2_000),
    "groups": (groups, 600),
    "spanning": (spanning, 200),
    "columns": (columns, 400),
    "departments": (departments, 300),
}


def write_census(directory: Path, persons: pd.DataFrame, settings: dict[str, Any]) -> None:
    def write_totals(name: str, by: list[str], column: str) -> None:
        totals = persons.groupby(by).size() / (1 - UNDERCOUNT)
        totals.reset_index(name=column).to_parquet(directory / f"{name}.parquet")

    persons.to_csv(directory / "persons.csv", index=False)
    write_totals("benchmarks", ["department", "sex", "age"], "population")
    if "group" in persons:
        write_totals("groups", ["group"], "total")
        settings = settings | {"controls": {"groups": {"by": "group", "totals": "groups.parquet"}}}
    settings = settings | {"indicators": {"income": {"sql": "income"}}}
    (directory / "census.yml").write_text(yaml.safe_dump(settings), encoding="utf-8")


def measure(shape: str, size: int) -> dict[str, float]:
    """Processor seconds of the build and of `verify`, and the build's peak in GB."""
    with TemporaryDirectory() as scratch:
        write_census(Path(scratch), *SHAPES[shape][0](size))
        build = timed_build(Path(scratch))
        before = sum(times()[2:4])
        command = [sys.executable, "-m", "census_weights", "verify", scratch]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        verify = sum(times()[2:4]) - before
    return {"build": build.processor_seconds, "verify": verify, "memory": build.peak_gigabytes}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shapes", nargs="*", metavar="SHAPE[=SIZE]", help=", ".join(SHAPES))
    asked = [word.partition("=") for word in parser.parse_args().shapes or SHAPES]
    if any(shape not in SHAPES or (equals and not size.isdigit()) for shape, equals, size in asked):
        parser.error(f"name shapes among {', '.join(SHAPES)}, as in groups or groups=600")
    print("| Shape | Sizes | Build, processor s | `verify`, processor s | Build, GB |")
    print("|---|---|---|---|---|")
    for shape, _, given in asked:
        size = int(given or SHAPES[shape][1])
        small, large = measure(shape, size), measure(shape, 10 * size)
        costs = " | ".join(
            f"{small[key]:.1f}, {large[key]:.1f} (x {large[key] / small[key]:.1f})" for key in small
        )
        print(f"| `{shape}` | {size:,}, {10 * size:,} | {costs} |", flush=True)


if __name__ == "__main__":
    main()
