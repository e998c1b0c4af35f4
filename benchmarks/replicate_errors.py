"""Compares the standard errors of replicate weights with `se`, on censuses that are built.

python benchmarks/replicate_errors.py DIR [DIR ...]
"""

import argparse
from pathlib import Path

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray
from scipy import sparse

from census_weights.export.replicates.reading import read_design
from census_weights.methods.replicates import draw_replicates
from census_weights.release.database import find_release
from census_weights.release.reading import reading

TOTALS = (
    "1",
    "1 / household_size",
    "household_size = 1",
    "segment_type = 'rural'",
    "age >= 65 and household_size < 3",
    "hash(household_key, age) % 5 = 0",
)
DOMAINS = {
    "country": "'all'",
    "departments": "department",
    "segments": "department || '/' || segment_id",
}


def ratios(database: DuckDBPyConnection, moves: NDArray[np.float64], domain: str) -> list[float]:
    """For each total that has an error, that of the replicates over `se`."""
    found = []
    for total in TOTALS:
        rows = database.sql(f"""
            select household_key - 1 as household, {domain} as domain, sum(({total})::double) as y
            from weighted_persons group by all""").df()
        names, positions = np.unique(rows.domain, return_inverse=True)
        values = sparse.csr_array(
            (rows.y.fillna(0), (positions, rows.household)), shape=(len(names), len(moves))
        )
        estimates = database.sql(f"from estimate_total({total}, domain := {domain})").df()
        se = estimates.set_index("domain_value").se[names].to_numpy()
        errors = np.sqrt(4 * ((values @ moves) ** 2).mean(axis=1))
        found += (errors[se > 0.01] / se[se > 0.01]).tolist()
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directories", nargs="+", type=Path, metavar="DIR")
    parser.add_argument("--replicates", type=int, default=200)
    arguments = parser.parse_args()
    for directory in arguments.directories:
        with reading(find_release(directory)) as database:
            design, _ = read_design(database)
            drawn = list(draw_replicates(design, arguments.replicates, seed=0))
            moves = np.column_stack([replicate.weights - design.weights for replicate in drawn])
            damped = sum(bool(replicate.damped) for replicate in drawn)
            least = (1 + moves / design.weights[:, None]).min()
            print(f"{directory}: least weight {least:.2f} of its own; {damped} replicates damped")
            for name, domain in DOMAINS.items():
                found = np.array(ratios(database, moves, domain))
                print(
                    f"  {name}: {len(found)} totals, {found.min():.2f} to {found.max():.2f}, "
                    f"median {np.median(found):.3f}, {np.mean(abs(found - 1) <= 0.15):.1%} in ±15%"
                )


if __name__ == "__main__":
    main()
