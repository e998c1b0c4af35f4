"""What calibrating to the true count of households does to a real census with simulated fieldwork.

Usage: python benchmarks/household_control.py DATA
DATA holds chile-2017/, the full count, and chile-2017-fieldwork/, what the fieldwork left of it.
"""

import argparse
import tempfile
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
import yaml

from census_weights.dbt_support.runner import run_dbt
from census_weights.release.database import open_release

# Those of expected_figures.csv, then three that are about households.
FIGURES = {
    "persons": "estimate_total(1)",
    "rural_share": "estimate_mean(segment_type = 'rural')",
    "indigenous_share": "estimate_mean(is_indigenous)",
    "mean_schooling_25_plus": "estimate_mean(years_of_schooling, subset := age >= 25)",
    "households": "estimate_household_total(1)",
    "living_alone": "estimate_household_total(household_size = 1)",
    "rural_households": "estimate_household_total(segment_type = 'rural')",
}
HOMES = {"homes": {"unit": "household", "by": ["department"], "totals": "homes.csv"}}


def true_households(data: Path) -> pd.DataFrame:
    return duckdb.execute(
        """
        select cast(REGION as varchar) as department,
            if(AREA = 1, 'urban', 'rural') as segment_type, count(*) as household_size
        from read_parquet(?) group by REGION, AREA, ID_ZONA_LOC, NVIV, NHOGAR
        """,
        [str(data / "chile-2017/personas/*/*.parquet")],
    ).df()


def estimates(directory: Path, fieldwork: Path, controls: dict[str, Any]) -> pd.DataFrame:
    files = ("persons.parquet", "households.parquet", "benchmarks.csv")
    inputs = {name.split(".")[0]: {"path": str(fieldwork / name)} for name in files}
    (directory / "census.yml").write_text(yaml.safe_dump({"inputs": inputs, "controls": controls}))
    if not run_dbt(directory, ["build", "--quiet"]).success:
        raise SystemExit("The build failed.")
    with open_release(directory) as release:
        rows = {
            figure: release.sql(f"select estimate, se from {call}").fetchall()[0]
            for figure, call in FIGURES.items()
        }
        release.sql("select min(weight), max(weight), avg(weight) from household_weights").show()
        release.sql("from control_totals where control != 'benchmarks'").show(max_width=250)
        release.sql("select test from quality_checks where status = 'warn'").show()
    return pd.DataFrame.from_dict(rows, orient="index", columns=["estimate", "se"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data = parser.parse_args().data.resolve()
    fieldwork, homes = data / "chile-2017-fieldwork", true_households(data)
    truth = pd.read_csv(fieldwork / "expected_figures.csv", index_col="figure")["truth"]
    truth["households"] = len(homes)
    truth["living_alone"] = (homes.household_size == 1).sum()
    truth["rural_households"] = (homes.segment_type == "rural").sum()
    with tempfile.TemporaryDirectory() as scratch:
        directory = Path(scratch)
        homes.groupby("department").size().rename("total").to_csv(directory / "homes.csv")
        table = {
            "benchmarks alone": estimates(directory, fieldwork, {}),
            "with households": estimates(directory, fieldwork, HOMES),
        }
    print(
        pd.concat({"truth": truth.to_frame(""), **table}, axis=1).to_string(
            float_format="{:.7g}".format
        )
    )


if __name__ == "__main__":
    main()
