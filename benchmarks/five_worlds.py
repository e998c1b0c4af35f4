"""Bias and RMSE of every estimator where the two models are right, wrong, or one of each.

Each kind of fieldwork is one real build, whose departments are independent replicates: a new
population on the same segments, and a new fieldwork. A world is a fieldwork and an indicator.
Usage: python benchmarks/five_worlds.py [--replicates N] [--persons N]
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from census_weights.cli import main as census_weights
from census_weights.release.database import open_release
from census_weights.simulate import (
    Population,
    Region,
    Response,
    do_fieldwork,
    make_population,
    make_segments,
)
from census_weights.simulate.geography import Segments
from census_weights.simulate.replicates import write_departments
from census_weights.simulate.tables import chance, values, with_columns
from census_weights.simulate.writer import CensusWriter

# Every omitted household is recorded as absent, which is the hot-decks' best case.
FIELDWORKS = {
    "by_segment": Response(young=0, hardship=0, absent_share=1),
    "by_household": Response(young=1.3, hardship=0.6, absent_share=1),
    "dependent": Response(young=0, hardship=0, dependence=1, absent_share=1),
}
WORLDS = {
    "Both right": ("by_segment", "own_age"),
    "Response right": ("by_segment", "housing"),
    "Outcome right": ("by_household", "own_age"),
    "Neither": ("by_household", "housing"),
    "Dependent": ("dependent", "housing"),
    "Dependent, outcome right": ("dependent", "own_age"),
    "Head's age": ("by_household", "heads_age"),
}
INDICATORS = ("own_age", "housing", "heads_age")
# Segments this large are seldom pooled; a pooled rate is not the segment's own.
SEGMENT_SIZE = 1_500


def with_outcomes(people: Population, rng: np.random.Generator) -> Population:
    """Add the three indicators, of which only `own_age` follows the outcome model.

    Integrated calibration assumes that a household's expected total is a sum of one term per
    member, set by that member's department, sex and age alone. `housing` also depends on the
    segment's poverty and the household's hardship, and `heads_age` on another member's age.
    """
    age, female = values(people.persons, "age"), values(people.persons, "sex")
    by_age = np.select([age < 8, age < 20, age < 36, age < 55], [0.5, 0.1, 0.6, 0.1], 0.02)
    materials = people.households["materials"].cast("string").to_numpy()
    persons = with_columns(
        people.persons,
        own_age=chance(rng, by_age + 0.05 * female),
        housing=(materials == "inadequate")[values(people.persons, "_household")],
        heads_age=people.of_members("_young"),
    )
    return Population(people.households, persons)


def errors(
    directory: Path, segments: Segments, response: Response, replicates: int, seed: int
) -> pd.DataFrame:
    """Each replicate's estimated share less its true share, in percentage points."""
    rng = np.random.default_rng(seed)
    truths: list[tuple[str, str, float]] = []

    def fieldworks() -> Iterator[tuple[str, Region]]:
        for number in range(replicates):
            name = f"{number + 1:03}"
            people = with_outcomes(make_population(segments.table, rng), rng)
            truths.extend((name, key, values(people.persons, key).mean()) for key in INDICATORS)
            yield name, Region(segments, do_fieldwork(people, segments.table, rng, response))

    with CensusWriter(directory) as writer:
        write_departments(writer, fieldworks())
        settings = {"indicators": {name: {"sql": name} for name in INDICATORS}}
        writer.describe("Its departments are replicates.", settings)
    if census_weights(["build", str(directory)]):
        raise SystemExit("The build failed.")
    with open_release(directory) as release:
        estimates = release.sql("from estimator_comparison where domain = 'department'").df()
    scored = estimates.merge(pd.DataFrame(truths, columns=["domain_value", "indicator", "truth"]))
    return scored.assign(error=100 * (scored["mean"] - scored["truth"]))


def study(replicates: int, persons: int) -> pd.DataFrame:
    """Per world and estimator: the bias, its simulation error, and the RMSE."""
    segments = make_segments(persons, np.random.default_rng(1), segment_size=SEGMENT_SIZE)
    scored = {}
    for seed, (name, response) in enumerate(FIELDWORKS.items(), 2):
        with tempfile.TemporaryDirectory() as scratch:
            scored[name] = errors(Path(scratch), segments, response, replicates, seed)
    return pd.concat(
        {
            world: scored[fieldwork][scored[fieldwork]["indicator"] == indicator]
            .groupby("estimator", sort=False)["error"]
            .agg(bias="mean", bias_se="sem", rmse=lambda error: np.sqrt(np.mean(error**2)))
            for world, (fieldwork, indicator) in WORLDS.items()
        }
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--replicates", type=int, default=200)
    parser.add_argument("--persons", type=int, default=25_000)
    options = parser.parse_args()
    results = study(options.replicates, options.persons)
    print("\nBias ± its simulation standard error (RMSE), in percentage points\n")
    print(f"| Estimator | {' | '.join(WORLDS)} |\n|---|{'---:|' * len(WORLDS)}")
    for estimator, rows in results.groupby("estimator", sort=False):
        cells = [f"{r.bias:+.3f} ± {r.bias_se:.3f} ({r.rmse:.2f})" for r in rows.itertuples()]
        print(f"| `{estimator}` | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
