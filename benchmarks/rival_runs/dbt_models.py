"""The same calibration through the dbt project, for benchmarks/rivals.py.

The clock covers the two calibration models, dbt's own work on them included.
Usage: python dbt_models.py FOLDER
"""

import sys
from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import yaml

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt

MODELS = ("household_controls", "calibration_fits", "calibration_solution")
UNBOUNDED = {
    "propensity": {"model": "external", "weight_cap": None},
    "calibration": dict.fromkeys(["g_bounds", "weight_bounds", "cell_ratio_bounds"])
    | {"min_cell_households": 1},
}


def write_census(folder: Path, census: CensusFolder) -> None:
    """A segment per starting weight. Cell numbers stand for sex and age."""
    household, cell, start, totals = (
        np.fromfile(folder / name) for name in ("household", "cell", "start", "totals")
    )
    weights, segment = np.unique(start, return_inverse=True)

    def sex_and_age(cells: np.ndarray) -> dict[str, np.ndarray]:
        return {"sex": cells.astype(int) % 2 + 1, "age": cells.astype(int) // 2}

    place = {"department": "1", "segment_id": segment}
    inputs = {
        "persons": {"household_id": household.astype(int), **sex_and_age(cell)},
        "households": {"household_id": range(len(start)), **place},
        "benchmarks": {**sex_and_age(np.arange(len(totals))), "population": totals},
        "omission_rates": {"segment_id": range(len(weights)), "omission_rate": 1 - 1 / weights},
    }
    census.root.mkdir()
    for name, columns in inputs.items():
        pd.DataFrame(columns).to_parquet(census.root / f"{name}.parquet")
    census.settings_file.write_text(yaml.safe_dump(UNBOUNDED))


def main(folder: Path) -> None:
    census = CensusFolder(folder / "census")
    write_census(folder, census)
    run = run_dbt(
        census.root,
        ["build", "--select", "+calibration_solution", "--indirect-selection", "buildable"],
    )
    seconds = {item.node.name: item.execution_time for item in run.result}
    with duckdb.connect(census.work_database, read_only=True) as work:
        weights = work.sql("""
            select weight from census.calibration_solution
            join census.stg_households using (household_key)
            order by household_id::integer""").fetchnumpy()["weight"]
    np.r_[sum(seconds[name] for name in MODELS), weights].tofile(folder / "result")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
