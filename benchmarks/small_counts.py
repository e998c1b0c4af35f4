"""How often the intervals of counts by segment cover the truth, by the size of the count.

Usage: python benchmarks/small_counts.py CHILE WEIGHTED [WEIGHTED ...]
CHILE is examples/chile-2017 with its data, built: its records are the truth. Each WEIGHTED is a
built census of the same people after a simulated fieldwork, whose departments are the two regions
or draws of them.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

from census_weights.release.database import open_release

Z = 1.959964
# Name: (in the census's own columns, in those of a file that renames them).
TRAITS = {
    "everybody": ("true", "true"),
    "under 5": ("age < 5", "age < 5"),
    "65 and over": ("age >= 65", "age >= 65"),
    "women of 20 to 29": ("sex = 'female' and age // 10 = 2",) * 2,
    "living alone": ("household_size = 1",) * 2,
    "indigenous": ("P16 = 'Sí'", "is_indigenous"),
    "university": ("ESCOLARIDAD >= 16", "years_of_schooling >= 16"),
    "seeking work": ("P17 = 'Se encontraba buscando empleo'", "is_seeking_work"),
}
CLASSES = {"0": 0, "1–2": 2, "3–10": 10, "11–30": 30, "31–100": 100, "101–300": 300, "More": np.inf}


def true_counts(chile: Path) -> pd.DataFrame:
    with open_release(chile) as release:
        return pd.concat(
            release.sql(
                f"select segment_id, count(*) filter ({sql}) as truth, "
                f"count(distinct household_key) filter ({sql}) as households "
                "from weighted_persons group by segment_id"
            )
            .df()
            .assign(trait=trait)
            for trait, (sql, _) in TRAITS.items()
        )


def intervals(directory: Path) -> pd.DataFrame:
    with open_release(directory) as release:
        is_renamed = "is_indigenous" in release.table("weighted_persons").columns
        return pd.concat(
            release.sql(
                "select split_part(domain_value, '/', 2) as segment_id, * from estimate_total("
                f"coalesce({sql[is_renamed]}, false), domain := department || '/' || segment_id)"
            )
            .df()
            .assign(trait=trait)
            for trait, sql in TRAITS.items()
        )


def summary(rows: pd.DataFrame, size: str) -> pd.DataFrame:
    classes = pd.cut(rows[size], [-1, *CLASSES.values()], labels=list(CLASSES))
    rows = rows.assign(
        normal=100.0 * ((rows.estimate - rows.truth).abs() <= Z * rows.se + 1e-9),
        published=100.0 * rows.truth.between(rows.ci_low - 1e-9, rows.ci_high + 1e-9),
        width=(rows.ci_high - rows.ci_low) / (2 * Z * rows.se.where(rows.se > 0)),
    )
    figures = {"truth": "size", "normal": "mean", "published": "mean", "width": "median"}
    return rows.groupby(classes).agg(figures).rename(columns={"truth": "counts"}).T


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chile", type=Path)
    parser.add_argument("weighted", type=Path, nargs="+")
    arguments = parser.parse_args()
    truth = true_counts(arguments.chile)
    for directory in arguments.weighted:
        rows = intervals(directory).merge(truth)
        for size, heading in (("households", "true households"), ("truth", "true persons")):
            print(f"\n{directory}, by {heading}\n{summary(rows, size).round(2).to_string()}")
        populations = rows[rows.trait == "everybody"]
        covered = populations.truth.between(populations.ci_low, populations.ci_high).mean()
        print(f"Covered, of {len(populations)} segment populations: {covered:.1%}")


if __name__ == "__main__":
    main()
