"""Estimates from a post-enumeration survey, under simulated fieldwork on two real regions' people.

Each draw is a new census of both regions with a new survey, and a build of its own. The survey
takes the share of the population that one of 150,000 takes of 3.5 million. Draws that are done are
kept in DIR. Usage: python benchmarks/coverage_study.py CHILE DIR [--scale X] [--only STUDY], where
CHILE is examples/chile-2017 with its data, built.
"""

import argparse
import json
import shutil
import zlib
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
from bias_study import HARDSHIP, INDICATORS, TRAITS, VARIANTS

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import parse_project, run_dbt
from census_weights.simulate import IGNORABLE, WORLDS, Response
from census_weights.simulate.real import RealRegion, read_regions, write_fieldworks
from census_weights.simulate.writer import REAL_README, CensusWriter

SURVEY_SHARE = 150_000 / 3_500_000
SIZES = {"households": "true", "size 6+": "household_size >= 6"} | {
    f"size {size}": f"household_size = {size}" for size in range(1, 6)
}
OF_PERSONS = {name: {"sql": sql} for name, sql in INDICATORS.items()}
OF_HOUSEHOLDS = {name: {"sql": sql, "unit": "household"} for name, sql in SIZES.items()}
MEMBERS = replace(IGNORABLE, missed_members=0.02, missed_young=True)


@dataclass(frozen=True)
class Study:
    draws: int
    world: Response
    indicators: dict[str, Any]
    settings: dict[str, Any]


STUDIES = {
    "indicators": Study(30, WORLDS["traits_and_dependence"], OF_PERSONS, VARIANTS["survey"]),
    "members": Study(24, MEMBERS, OF_HOUSEHOLDS, {"calibration": {"missed_members": "survey"}}),
    "members_ignored": Study(4, MEMBERS, OF_HOUSEHOLDS, {}),
    "population": Study(50, WORLDS["every_error"], {}, {}),
}
POPULATION = """
    select own.domain, own.domain_value, any_value(own.population) as estimate,
        any_value(own.population_se) as se, sum(truth.population) as truth
    from coverage_estimates as own
    inner join read_csv($benchmarks, types = {department: varchar}) as truth
        on truth.department = coalesce(own.department, truth.department)
        and truth.sex = coalesce(own.sex, truth.sex)
        and truth.age between coalesce(own.age_from, 0) and coalesce(own.age_to, 150)
    group by all"""
TOTALS = """
    select indicator, domain, domain_value, own.estimate, own.se, truth.total as truth
    from indicator_estimates as own
    inner join read_csv($indicators, types = {domain_value: varchar}) as truth
        using (indicator, domain, domain_value)
    where own.statistic = 'total'"""


def draw(folder: Path, regions: list[RealRegion], study: Study, seed: int) -> None:
    """The survey alone gives the benchmarks; the true ones are moved out of the way."""
    shutil.rmtree(folder, ignore_errors=True)
    rng = np.random.default_rng(seed)
    settings = {
        "indicators": study.indicators,
        "domains": ["department"],
        "benchmarks": {"source": "survey"},
        "diagnosis": {"compare_estimators": False},
    }
    with CensusWriter(folder, REAL_README, is_private=True) as writer:
        fieldworks = ((region.name, region, study.world, rng) for region in regions)
        write_fieldworks(writer, fieldworks, SURVEY_SHARE, study.indicators or OF_HOUSEHOLDS)
        writer.describe("A draw of a study.", json.loads(json.dumps(settings | study.settings)))
    (folder / "benchmarks.csv").rename(folder / "truth" / "benchmarks.csv")


def scores(folder: Path, study: Study, project: Any) -> pd.DataFrame:
    wanted = ["+coverage_estimates", *["+indicator_estimates"] * bool(study.indicators)]
    arguments = ["build", "--no-write-json", "--select", *wanted, "--exclude-resource-type", "test"]
    if not run_dbt(folder, arguments, None, project.from_msgpack(project.to_msgpack())).success:
        raise SystemExit(f"The build failed; see {folder}/.work/logs/dbt.log.")
    with duckdb.connect(CensusFolder(folder).work_database, read_only=True) as work:
        work.execute("set search_path = 'census,main'")
        truth = {
            name: str(folder / "truth" / f"{name}.csv") for name in ("benchmarks", "indicators")
        }
        found = [work.execute(POPULATION, {"benchmarks": truth["benchmarks"]}).df()]
        if study.indicators:
            found.append(work.execute(TOTALS, {"indicators": truth["indicators"]}).df())
    return pd.concat([found[0].assign(indicator="population"), *found[1:]])


def summary(rows: pd.DataFrame, by: list[str]) -> str:
    error = rows["estimate"] - rows["truth"]
    figures = rows.assign(
        covered=100 * (error.abs() <= 1.96 * rows["se"]),
        bias=100 * error / rows["truth"],
        z=error / rows["se"],
    ).groupby(by)
    table = figures[["covered", "bias"]].mean()
    table["bias_se"], table["sd_of_z"] = figures["bias"].sem(), figures["z"].std()
    return str(table.assign(intervals=figures.size()).round(2).to_string())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, metavar="CHILE")
    parser.add_argument("directory", type=Path, metavar="DIR")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of draws")
    parser.add_argument("--only", nargs="+", choices=STUDIES, default=list(STUDIES))
    options = parser.parse_args()
    regions, project = list(read_regions(options.source, TRAITS, HARDSHIP)), None
    for name in options.only:
        study, folder = STUDIES[name], options.directory / name
        for number in range(round(options.scale * study.draws)):
            if not (path := options.directory / f"{name}-{number:03}.csv").exists():
                draw(folder, regions, study, zlib.crc32(path.name.encode()))
                project = project or parse_project(CensusFolder(folder))
                scores(folder, study, project).assign(study=name).to_csv(path, index=False)
    rows = pd.concat(map(pd.read_csv, sorted(options.directory.glob("*.csv"))), ignore_index=True)
    is_population = rows["indicator"] == "population"
    print(summary(rows[is_population], ["domain"]))
    print(summary(rows[~is_population], ["study", "domain"]))
    print(summary(rows[~is_population & (rows["domain"] == "all")], ["study", "indicator"]))


if __name__ == "__main__":
    main()
