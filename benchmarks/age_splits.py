"""How close each way of opening five-year groups comes to Chile's true single years.

The single years are summed to groups (80+ open), opened again by the real dbt models, and compared.
Usage: python benchmarks/age_splits.py DIR, which holds personas/ and estimaciones_region.csv
"""

import argparse
import json
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import numpy as np
import pandas as pd

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt

OPEN_AGE = 80
KEYS = ["department", "sex", "age"]


def true_single_years(chile: Path) -> pd.DataFrame:
    """The official estimates for 2017 by region, and the census counts of the regions at hand."""
    return duckdb.execute(
        """
        select 'Official estimates' as data, 'E' || Region as department,
            if(Sexo = 1, 'male', 'female') as sex, least(Edad, $open) as age,
            sum(a2017) as population
        from read_csv($estimates) group by all
        union all
        select 'Census counts', 'C' || REGION, if(P08 = 'Hombre', 'male', 'female'),
            least(P09::integer, $open), count(*)
        from read_parquet($persons, hive_partitioning = true) group by all
        """,
        {
            "open": OPEN_AGE,
            "estimates": str(chile / "estimaciones_region.csv"),
            "persons": str(chile / "personas" / "**" / "*.parquet"),
        },
    ).df()


def opened(truth: pd.DataFrame, method: str) -> np.ndarray:
    """The benchmarks that a build makes from the groups of `truth`, row for row."""
    labels = [f"{a}-{a + 4}" if a < OPEN_AGE else f"{a}+" for a in truth.age // 5 * 5]
    groups = truth.assign(age=labels).groupby(KEYS).population.sum()
    settings = {"propensity": {"model": "none"}, "benchmarks": {"age_groups": method}}
    with tempfile.TemporaryDirectory() as scratch:
        folder = CensusFolder(Path(scratch))
        groups.to_csv(folder.root / "benchmarks.csv")
        one_each = truth[KEYS].assign(household_id=truth.index, segment_id=1)
        one_each.to_csv(folder.root / "persons.csv", index=False)
        folder.settings_file.write_text(json.dumps(settings))
        selection = ["--select", "+population_benchmarks", "--indirect-selection", "buildable"]
        events: list[Any] = []
        result = run_dbt(folder.root, ["build", *selection], events.append)
        if not result.success:
            log = [event.info.msg for event in events if event.info.level != "debug"]
            raise SystemExit(result.exception or "\n".join(log))
        with duckdb.connect(folder.work_database, read_only=True) as work:
            found = work.sql("select *, age_from as age from census.population_benchmarks").df()
    return truth[KEYS].merge(found, how="left", on=KEYS).population.to_numpy()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chile", type=Path)
    truth = true_single_years(parser.parse_args().chile)
    splits = {method: opened(truth, method) for method in ("sprague", "spline")}
    groups = truth.groupby(["department", "sex", truth.age // 5]).population
    splits["equal fifths"] = groups.transform("mean").to_numpy()
    print("| Truth | Split | Mean error | 95th percentile | Largest |\n|---|---|---|---|---|")
    for data, rows in truth[truth.age < OPEN_AGE].groupby("data"):
        for method, estimates in splits.items():
            errors = np.abs(estimates[rows.index] / rows.population - 1)
            figures = [f"{e:.2%}" for e in (errors.mean(), errors.quantile(0.95), errors.max())]
            label = f"{data}, {rows.department.nunique()} regions"
            print(f"| {label} | {method} | {' | '.join(figures)} |")


if __name__ == "__main__":
    main()
