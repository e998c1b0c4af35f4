"""How often 95% intervals from `se` and `se_design` cover, over simulated fieldworks.

Each scenario is one real build whose departments are independent fieldworks of one region.
Usage: python benchmarks/interval_coverage.py [--replicates N] [SCENARIO ...]
"""

import argparse
import sys
import tempfile
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from census_weights.cli import main as census_weights
from census_weights.common.sql import literal
from census_weights.release.database import open_release
from census_weights.simulate import make_region, simulate_replicates

PERSONS = 10_000
Z = 1.959964
# A region this small has as many households per cell as a real department only with wider cells.
WIDE_CELLS = {"min_cell_households": 150}
# Heading: (statistic, expression, what divides a replicate into the areas that are scored).
QUANTITIES = {
    "Employed": ("total", "employed", "''"),
    "Overcrowded": ("total", "household_size / rooms > 2", "''"),
    "Mean schooling": ("mean", "years_of_schooling", "''"),
    "Households": ("total", "1 / household_size", "''"),
    "Rural population": ("total", "segment_type = 'rural'", "''"),
    "Segment populations": ("total", "1", "segment_id"),
}


def keep_contacted_households(directory: Path) -> None:
    """Move the web counts to `segments`, and drop the web households that were not linked."""
    households = pd.read_parquet(directory / "households.parquet")
    persons = pd.read_parquet(directory / "persons.parquet")
    counts = duckdb.execute(
        "select department, segment_id, count(linked) as web_households, "
        "count(*) filter (linked) as linked_households from households group by all"
    ).df()
    counts.to_parquet(directory / "segments.parquet")
    contacted = households[households.linked.fillna(True).astype(bool)]
    contacted.drop(columns=["mode", "linked"]).to_parquet(directory / "households.parquet")
    persons[persons.household_id.isin(contacted.household_id)].to_parquet(
        directory / "persons.parquet"
    )


def survey_omission_rates(directory: Path) -> None:
    """Each segment's true chance of omission, as a survey with a 15% error would measure it."""
    segments = pd.read_parquet(directory / "segments.parquet")[["department", "segment_id"]]
    truth = pd.read_parquet(directory / "truth" / "segments.parquet").set_index("segment_id")
    rate = segments.segment_id.map((1 - truth.web_probability) * (1 - truth.contact_probability))
    noise = np.random.default_rng(3).normal(1, 0.15, len(rate))
    rates = segments.assign(omission_rate=rate * noise, se=0.15 * rate)
    rates.to_csv(directory / "omission_rates.csv", index=False)


def inflate_women(directory: Path) -> None:
    """Benchmarks so far off that households of women alone reach the upper bound of g."""
    benchmarks = pd.read_csv(directory / "benchmarks.csv", dtype={"department": str})
    benchmarks["population"] *= np.where(benchmarks.sex == "female", 1.22, 1)
    benchmarks.to_csv(directory / "benchmarks.csv", index=False)


@dataclass(frozen=True)
class Scenario:
    settings: dict[str, Any] = field(default_factory=dict)
    segment_size: float = 778
    localities: bool = False
    prepare: Callable[[Path], None] | None = None
    is_biased: bool = False
    """Whether the estimator is biased by design; intervals are then scored against its mean."""


SCENARIOS = {
    "dual_system": Scenario(),
    "thin_cells": Scenario({"calibration": {"min_cell_households": 10}}),
    "raking": Scenario({"calibration": {"distance": "raking"}}),
    "localities": Scenario(localities=True),
    "linkage_rate": Scenario(
        {"propensity": {"model": "linkage_rate"}}, prepare=keep_contacted_households
    ),
    "external": Scenario({"propensity": {"model": "external"}}, prepare=survey_omission_rates),
    "pooled": Scenario(segment_size=170, is_biased=True),
    "capped": Scenario({"propensity": {"weight_cap": 1.1}}, is_biased=True),
    "g_bounded": Scenario(
        {"calibration": {"g_bounds": [0.3, 1.5]}}, prepare=inflate_women, is_biased=True
    ),
    "weight_bounded": Scenario(
        {"calibration": {"weight_bounds": [0.1, 1.2], "min_cell_households": 1000}}, is_biased=True
    ),
    "none": Scenario({"propensity": {"model": "none"}}, is_biased=True),
}


def true_values(directory: Path, statistic: str, expression: str, area: str) -> dict[str, float]:
    persons, households = (
        literal(directory / "truth" / f"{name}.parquet") for name in ("persons", "households")
    )
    people = (
        "select *, count(*) over (partition by household_id) as household_size "
        f"from {persons} join {households} using (household_id)"
    )
    aggregate = "sum" if statistic == "total" else "avg"
    query = f"select {area}, {aggregate}(({expression})::double) from ({people}) group by 1"
    return dict(duckdb.execute(query).fetchall())


def score(directory: Path, scenario: Scenario) -> list[str]:
    cells = []
    with open_release(directory) as release:
        for statistic, expression, area in QUANTITIES.values():
            call = f"estimate_{statistic}({expression}, domain := department || '/' || {area})"
            found = release.sql(f"from {call}").df()
            areas = found.domain_value.str.split("/").str[1]
            target = areas.map(true_values(directory, statistic, expression, area))
            if scenario.is_biased:
                target = found.groupby(areas).estimate.transform("mean")
            error = (found.estimate - target).abs()
            shares = (100 * (error <= Z * found[name]).mean() for name in ("se", "se_design"))
            cells.append("{:.1f} ({:.0f})".format(*shares))
        touched = release.sql(
            "select (select avg((pool_level != 'segment')::int) from segment_propensities), "
            "(select avg(is_capped::int) from segment_propensities), "
            "(select avg((at_bound is not null)::int) from household_weights)"
        ).fetchall()[0]
    return [*cells, " / ".join(f"{100 * (share or 0):.0f}" for share in touched)]


def study(name: str, replicates: int) -> list[str]:
    scenario = SCENARIOS[name]
    settings = scenario.settings | {
        "calibration": WIDE_CELLS | scenario.settings.get("calibration", {})
    }
    region = make_region(PERSONS, seed=1, segment_size=scenario.segment_size)
    with tempfile.TemporaryDirectory() as scratch:
        directory = Path(scratch)
        simulate_replicates(
            directory,
            region,
            replicates,
            2,
            settings=settings,
            localities=scenario.localities,
        )
        if scenario.prepare:
            scenario.prepare(directory)
        if scenario.prepare is not keep_contacted_households:
            (directory / "segments.parquet").unlink()  # It would only add a hot-deck.
        with redirect_stdout(sys.stderr):
            if census_weights(["build", scratch]):
                raise SystemExit(f"The build of `{name}` failed.")
        return score(directory, scenario)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", default=list(SCENARIOS), metavar="SCENARIO")
    parser.add_argument("--replicates", type=int, default=500)
    arguments = parser.parse_args()
    headings = ["Scenario", *QUANTITIES, "% pooled / capped / at a bound"]
    print("| " + " | ".join(headings) + " |\n" + "|---" * len(headings) + "|")
    for name in arguments.scenarios:
        label = name + (" *" if SCENARIOS[name].is_biased else "")
        print("| " + " | ".join([label, *study(name, arguments.replicates)]) + " |", flush=True)


if __name__ == "__main__":
    main()
