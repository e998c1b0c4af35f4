"""What `propensity.columns` removes of the bias, and how good its errors are, on real households.

ACS is a folder with `truth/households.parquet` of the American Community Survey. Each draw is a new
fieldwork and a build of its own, since the answers are fitted to the whole of a census.
Usage: python benchmarks/questionnaire_study.py ACS [--draws N] [--errors N] [--alarms N]
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
from scipy.special import expit

from census_weights.common.paths import CensusFolder
from census_weights.compare.scoring import bias_removed, rmse, scored
from census_weights.dbt_support.runner import run_dbt
from census_weights.methods.response_tests import Comparison

OMITTED = {"calibration": {"adjust": "omitted"}}
NAMED = {n: {"unit": "household", "sql": f"cast({n} as varchar)"} for n in ("TEN", "BLD", "HHL")}
METHODS: dict[str, dict[str, Any]] = {
    "default": {},
    "covariates": {"propensity": {"model": "fitted", "covariates": NAMED}} | OMITTED,
    "columns": {"propensity": {"model": "fitted", "columns": "all"}} | OMITTED,
}
# The last is no answer, and so is unknown to the model.
INDICATORS = {
    "households": "true",
    "renting": "TEN = 3",
    "no_internet": "ACCESS = 3",
    "other_language": "HHL > 1",
    "no_vehicle": "VEH = 0",
    "food_stamps": "FS = 1",
    "income": "HINCP",
    "odd_identifier": "household_id::integer % 2 = 1",
}
PLACES = ["household_id", "department", "segment_id"]
BEHAVIOUR = ["RESMODE", "mail_chance"]


def members(households: pd.DataFrame) -> pd.DataFrame:
    """Placeholders that follow each household's counts of old people and of children."""
    rows = households.loc[households.index.repeat(households["NP"])]
    place = rows.groupby(level=0).cumcount().to_numpy()
    ends = [rows["R65"], rows["R60"], rows["NP"] - rows["NRC"]]
    ages = np.select([place < end.to_numpy(int) for end in ends], [70, 62, 40], 10)
    sexes = np.where((place + rows.index) % 2, "female", "male")
    return rows[["household_id", "department"]].assign(sex=sexes, age=ages)


def real_behaviour(truth: pd.DataFrame, rng: np.random.Generator) -> tuple[Any, Any]:
    """Half of those who needed an interviewer are missed. The rest is as they answered."""
    is_web, draw = (truth["RESMODE"] == 3).to_numpy(bool), rng.random(len(truth))
    chance = np.where(
        is_web, (1 + truth["mail_chance"]) / 2, np.where(truth["RESMODE"] == 1, 1, 0.5)
    )
    return is_web, draw < chance


def logistic_behaviour(truth: pd.DataFrame, rng: np.random.Generator) -> tuple[Any, Any]:
    """A fieldwork for which the model holds."""
    traits = [truth["ACCESS"] == 3, truth["LAPTOP"] == 2, truth["TEN"] == 3, truth["HHL"] > 1]
    x = np.column_stack([*traits, truth["BLD"] >= 6, truth["MV"] == 1]).astype(float)
    segment = truth.groupby(PLACES[1:]).ngroup().to_numpy()
    web = expit(0.6 + x @ [-1.2, -0.7, -0.4, -0.4, 0, 0] + 0.3 * np.sin(segment))
    contact = expit(1.9 + x @ [-0.2, 0, -0.6, -0.4, -0.5, -0.5] + 0.3 * np.cos(segment))
    return rng.random(len(truth)) < web, rng.random(len(truth)) < contact


def write_census(directory: Path, truth: pd.DataFrame, is_web: Any, is_contacted: Any) -> None:
    persons = members(truth)
    cells = persons.value_counts(["department", "sex", "age"])
    every = pd.MultiIndex.from_product(
        [*cells.index.levels[:2], range(71)], names=cells.index.names
    )
    cells.reindex(every, fill_value=0).rename("population").to_csv(directory / "benchmarks.csv")
    households = truth.drop(columns=BEHAVIOUR).assign(
        mode=np.where(is_web, "CAWI", "CAPI"),
        linked=pd.Series(is_contacted, dtype="boolean").where(is_web),
    )[is_web | is_contacted]
    households.to_parquet(directory / "households.parquet", index=False)
    counted = persons[persons["household_id"].isin(households["household_id"])]
    counted.drop(columns="department").to_parquet(directory / "persons.parquet", index=False)


def built(directory: Path, settings: dict[str, Any], model: str) -> pd.DataFrame:
    arguments = ["build", "--select", f"+{model}", "--exclude-resource-type", "test"]
    if not run_dbt(CensusFolder(directory, overrides=json.dumps(settings)), arguments).success:
        raise SystemExit(f"The build failed; see {directory}/.work/logs/dbt.log.")
    with duckdb.connect(CensusFolder(directory).work_database, read_only=True) as work:
        return work.sql(f"from census.{model}").df()


def common_answers(truth: pd.DataFrame, least: float = 0.03) -> pd.DataFrame:
    """For each household, whether it gives each answer that from `least` to half of them give.

    An amount is cut into fifths, and null is an answer too.
    """
    asked = truth.drop(columns=[*PLACES, *BEHAVIOUR]).astype(float)
    for name in asked.columns[asked.nunique() > 25]:
        asked[name] = pd.qcut(asked[name], 5, labels=False, duplicates="drop")
    answers = pd.get_dummies(asked, columns=list(asked.columns), dummy_na=True)
    return answers.loc[:, answers.mean().between(least, 0.5)].set_index(truth["household_id"])


def study_bias(directory: Path, truth: pd.DataFrame, draws: int, methods: list[str]) -> None:
    answers, rows = common_answers(truth), []
    for draw in range(draws):
        write_census(directory, truth, *real_behaviour(truth, np.random.default_rng(draw)))
        for method in methods:
            weights = built(directory, METHODS[method], "household_weights")
            given = answers.loc[weights["household_id"]]
            weighted = np.average(given, axis=0, weights=weights["weight"])
            shares = {"truth": answers.mean(), "unweighted": given.mean(), "estimate": weighted}
            rows.append(pd.DataFrame(shares).assign(method=method, draw=draw))
    print(f"Bias removed, over the shares of {answers.shape[1]} answers\n")
    print("| Method | Mean of all draws | Of three draws | Of one |\n|---|---:|---:|---:|")

    def removed(own: pd.DataFrame, together: int) -> str:
        shares = []
        for _, group in own.drop(columns="method").groupby(own["draw"] // together):
            mean = group.groupby(level=0).mean()
            biases = (mean[name] - mean["truth"] for name in ("estimate", "unweighted"))
            shares.append(bias_removed(*biases))
        return ", ".join(f"{share:.1%}" for share in shares)

    for method, own in pd.concat(rows).groupby("method", sort=False):
        print(f"| {method} | {' | '.join(removed(own, n) for n in (draws, 3, 1))} |", flush=True)


def study_errors(directory: Path, truth: pd.DataFrame, draws: int, sample: int) -> None:
    indicators = {name: {"unit": "household", "sql": sql} for name, sql in INDICATORS.items()}
    settings = METHODS["columns"] | {"indicators": indicators, "domains": ["segment_id"]}
    settings["propensity"] = settings["propensity"] | {"sample_households": sample}
    sums = ", ".join(f"sum(({sql})::double) as {name}" for name, sql in INDICATORS.items())
    with duckdb.connect() as db:
        db.register("people", truth)
        totals = db.sql(
            f"""select coalesce(department || '/' || segment_id, 'all') as domain_value, {sums}
            from people group by grouping sets ((), (department, segment_id))"""
        ).df()
    rows = []
    for draw in range(draws):
        write_census(directory, truth, *logistic_behaviour(truth, np.random.default_rng(draw)))
        rows.append(built(directory, settings, "indicator_estimates").query("statistic == 'total'"))
    found = scored(pd.concat(rows).merge(totals.melt("domain_value", None, "indicator", "truth")))
    found["relative_se"] = found["se"] / found["truth"]
    print(f"\nWhere the model holds, in {draws} draws\n")
    print("| Total | Of | `se` over the true error | Intervals that cover |\n|---|---|---:|---:|")
    for (domain, name), own in found.groupby(["domain", "indicator"]):
        ratio = rmse(own["relative_se"]) / rmse(own["error"])
        print(f"| {name} | {domain} | {ratio:.2f} | {own['covers'].mean():.0%} |")


def study_alarms(truth: pd.DataFrame, draws: int) -> None:
    """How often some answer is significant where none matters, however small its bias."""
    rng, given = np.random.default_rng(0), common_answers(truth, 0.01).to_numpy()
    print(
        "\n| Households | In a segment | Draws | With a significant answer |\n|---:|---:|---:|---:|"
    )
    for count, size in ((3000, 30), (len(truth), 100), (len(truth), 3000)):
        segment, alarms = np.arange(count) // size, 0
        for _ in range(draws):
            odds = rng.normal([[0.2], [1.3]], 0.5, (2, segment[-1] + 1))[:, segment]
            web, contact = rng.random((2, count)) < expit(odds)
            seen = np.flatnonzero(web | contact)
            comparison = Comparison(segment[seen], web[seen], contact[seen])
            answers = (own for own in given[seen].T.copy() if own.sum() >= 100)
            sums = [comparison.sums(np.flatnonzero(own), own.astype(float)) for own in answers]
            p_values = [own.p_value for own in sums if own.is_testable]
            alarms += min(p_values) * len(p_values) < 0.01
        print(f"| {count:,} | {size:,} | {draws} | {alarms} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, metavar="ACS")
    parser.add_argument("--draws", type=int, default=12, help="for the bias")
    parser.add_argument("--errors", type=int, default=50, help="draws for the standard errors")
    parser.add_argument("--sample", type=int, default=200_000, help="households, in those draws")
    parser.add_argument("--alarms", type=int, default=200, help="draws for false alarms")
    parser.add_argument("--only", nargs="+", choices=METHODS, default=list(METHODS))
    options = parser.parse_args()
    truth = pd.read_parquet(options.source / "truth" / "households.parquet")
    with tempfile.TemporaryDirectory() as scratch:
        if options.draws:
            study_bias(Path(scratch), truth, options.draws, options.only)
        if options.errors:
            study_errors(Path(scratch), truth, options.errors, options.sample)
    if options.alarms:
        study_alarms(truth, options.alarms)


if __name__ == "__main__":
    main()
