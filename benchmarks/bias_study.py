"""The bias that each method leaves, under simulated fieldwork on the people of two real regions.

A draw is a new fieldwork of one region, with new chances for its segments. The draws of a group of
worlds are the departments of one census, which the real pipeline builds once for each method.
Builds that are done are kept in DIR, so an interrupted study goes on where it stopped.
Usage: python benchmarks/bias_study.py CHILE DIR [--scale X], where CHILE is examples/chile-2017
with its data, built.
"""

import argparse
import json
import time
import zlib
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd
from bias_study_report import MORE_LINKS, draw_figure, print_tables

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt
from census_weights.release.database import open_release
from census_weights.simulate import WORLDS, Trait
from census_weights.simulate.real import RealRegion, read_regions, write_fieldworks
from census_weights.simulate.worlds import variants
from census_weights.simulate.writer import REAL_README, CensusWriter

IMMIGRANT = "P12 not in ('En esta comuna', 'En otra comuna', 'Missing')"
TRAITS = {
    "immigrant": Trait(IMMIGRANT, web=0.7, contact=0.6),
    "little_schooled": Trait("age >= 25 and ESCOLARIDAD < 9", web=0.6, contact=0.2),
}
HARDSHIP = "case when age >= 25 then ESCOLARIDAD < 12 end"
# The covariates and the terms that `fitted` always has describe the first four.
INDICATORS = {
    "immigrants": IMMIGRANT,
    "little_schooled": "case when age >= 25 then ESCOLARIDAD < 9 end",
    "rural": "segment_type = 'rural'",
    "living_alone": "household_size = 1",
    "university": "case when age >= 25 then ESCOLARIDAD >= 16 end",
    "indigenous": "P16 = 'Sí'",
    "moved_in": "P11 not in ('En esta comuna', 'Aún no nacía', 'Missing')",
    "working": "P17 = 'Por un pago en dinero o especies'",
    "retired": "P17 = 'Es jubilado, pensionado o rentista'",
    "six_or_more": "household_size >= 6",
}

VARIANTS = variants(TRAITS, has_types=True)
BOTH = VARIANTS["fitted"]
ANSWERS = {"model": "fitted", "columns": "all"}
METHODS: dict[str, dict[str, Any]] = {
    "both": BOTH,
    "paper": {},
    "fitted": {"propensity": BOTH["propensity"]},
    "omitted": {"calibration": BOTH["calibration"]},
    "survey": VARIANTS["survey"],
    "columns": BOTH | {"propensity": ANSWERS},
    "links_given": BOTH | {"propensity": ANSWERS | {"missed_links": {"rate": 0.1}}},
}
# Per census, the draws of each region in each world. The first two worlds have targets.
OTHER_WORLDS = [
    name
    for name in WORLDS
    if name not in ("segment_only", "traits_and_dependence", "duplicates", "every_error")
]
CENSUSES = {
    "main": {"traits_and_dependence": 16},
    "right": {"segment_only": 12},
    "others": dict.fromkeys(OTHER_WORLDS, 3),
    "links": {"missed_links": 8},
}
# Answers are fitted to all the draws of a census, which must then be of one world.
RUNS = {
    "main": ["both", "paper", "fitted", "omitted", "survey", "columns"],
    "right": ["both", "paper", "fitted", "omitted"],
    "others": ["both", "paper", "fitted", "omitted"],
    "links": ["paper", "columns", "links_given"],
}
# Reading the inputs is half of a build, and is the same for every method.
STAGED = ["input_*", "imputed_persons", "stg_*", "benchmark_*", "population_benchmarks"]
# The survey's model is fitted to all draws at once, so it shows bias and not sampling error.
SURVEY_SHARE = 0.05


def write_census(directory: Path, regions: list[RealRegion], draws: dict[str, int]) -> None:
    """Departments are named `<world's number>-<region>-<draw>`."""
    fieldworks = (
        (name, region, WORLDS[world], np.random.default_rng(zlib.crc32(name.encode())))
        for world, count in draws.items()
        for region in regions
        for name in (f"{list(WORLDS).index(world)}-{region.name}-{n:02}" for n in range(count))
    )
    indicators = {name: {"sql": sql} for name, sql in INDICATORS.items()}
    settings = {
        "indicators": indicators,
        "domains": ["department"],
        "diagnosis": {"compare_estimators": False},
    }
    with CensusWriter(directory, REAL_README, is_private=True) as writer:
        write_fieldworks(writer, fieldworks, SURVEY_SHARE, indicators)
        writer.describe("Its departments are draws of a study.", settings)


def build(directory: Path, method: str, is_whole: bool) -> None:
    """Only a whole build has the stored macros, which give the segments' intervals."""
    arguments = ["build", "--vars", json.dumps(METHODS[method])]
    if not is_whole:
        arguments += ["--select", "+indicator_estimates", "+indicator_department_totals"]
        arguments += ["--exclude-resource-type", "test"]
        if list(directory.parent.glob(f"{directory.name}-*.csv")):
            arguments += ["--exclude", *STAGED]
    if not run_dbt(directory, arguments).success:
        raise SystemExit(f"The build failed; see {directory}/.work/logs/dbt.log.")


def scores(directory: Path, is_whole: bool) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each draw's indicators, and its segments of 100 households or more, beside their truth."""
    with duckdb.connect(CensusFolder(directory).work_database, read_only=True) as work:
        work.execute("set search_path = 'census,main'")
        estimates = work.sql(
            """select e.indicator, e.domain_value as department, e.statistic, e.estimate, e.ci_low,
                e.ci_high, y.unweighted / if(e.statistic = 'mean', x.unweighted, 1) as unweighted
            from indicator_estimates as e inner join indicator_plan as p using (indicator)
            inner join indicator_department_totals as y
                on (y.department, y.variable) = (e.domain_value, p.numerator_key)
            inner join indicator_department_totals as x
                on (x.department, x.variable) = (e.domain_value, p.denominator_key)
            where e.domain = 'department'"""
        ).df()
        segments = work.sql(
            """select department, segment_id, sum(weight * household_size) as estimate,
                sum(household_size) as unweighted, department || '/' || segment_id as domain_value
            from household_weights group by all"""
        ).df()
    if is_whole:
        with open_release(directory) as release:
            intervals = "estimate_total(1, domain := department || '/' || segment_id)"
            segments = segments.merge(
                release.sql(f"select domain_value, se, ci_low, ci_high from {intervals}").df()
            )
    truth = pd.read_csv(directory / "truth/indicators.csv").rename(
        columns={"domain_value": "department"}
    )
    truth = truth.melt(["indicator", "department"], ["total", "mean"], "statistic", "truth")
    places = pd.read_csv(directory / "truth/segments.csv", dtype={"segment_id": str})
    places = places[places["households"] >= 100].rename(columns={"persons": "truth"})
    return estimates.merge(truth), segments.merge(places[["department", "segment_id", "truth"]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, metavar="CHILE")
    parser.add_argument("directory", type=Path, metavar="DIR")
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of draws")
    parser.add_argument("--only", nargs="+", choices=[*CENSUSES, *METHODS], default=[])
    parser.add_argument("--figure", type=Path, help="where to save the figure")
    options = parser.parse_args()
    regions = list(read_regions(options.source, TRAITS, HARDSHIP))
    for census in [name for name in CENSUSES if name in options.only] or CENSUSES:
        folder = options.directory / census
        if not folder.exists():
            draws = {
                world: max(1, round(options.scale * n)) for world, n in CENSUSES[census].items()
            }
            write_census(folder, regions, draws)
        for method in [name for name in METHODS if name in options.only] or METHODS:
            paths = [
                options.directory / f"{census}-{method}.{kind}.csv"
                for kind in ("indicators", "segments")
            ]
            if paths[-1].exists() or method not in RUNS[census]:
                continue
            started = time.process_time()
            is_whole = census == "main" and method in ("both", "columns")
            build(folder, method, is_whole)
            for path, frame in zip(paths, scores(folder, is_whole), strict=True):
                world = [list(WORLDS)[int(name.split("-")[0])] for name in frame["department"]]
                world = [MORE_LINKS] * len(frame) if census == "links" else world
                frame.assign(world=world, method=method).to_csv(path, index=False)
            print(
                f"{census}, {method}: {time.process_time() - started:.0f} s of processor time",
                flush=True,
            )
    indicators, segments = (
        pd.concat(
            map(pd.read_csv, sorted(options.directory.glob(f"*.{kind}.csv"))), ignore_index=True
        )
        for kind in ("indicators", "segments")
    )
    print_tables(indicators, segments, list(INDICATORS))
    if options.figure:
        draw_figure(indicators, options.figure)


if __name__ == "__main__":
    main()
