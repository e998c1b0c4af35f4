"""How often the intervals of shares, means, differences and quantiles by segment cover the truth.

Usage: python benchmarks/small_domains.py CHILE WEIGHTED [WEIGHTED ...]
The folders are those of small_counts.py.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from small_counts import TRAITS, Z

from census_weights.release.database import open_release

SHARES = {name: sql for name, sql in TRAITS.items() if name != "everybody"}
AMOUNTS = {
    "age": ("age", "age"),
    "schooling": ("ESCOLARIDAD", "years_of_schooling"),
    "household size": ("household_size", "household_size"),
}
CLASSES = {"1–2": 2, "3–10": 10, "11–30": 30, "31–100": 100, "101–300": 300, "More": np.inf}
SEXES = "sex = 'male'", "sex = 'female'"


def cases(is_renamed: bool) -> Iterator[tuple[str, str, str]]:
    """The kind of figure, the aggregate that gives its truth, and the macro that estimates it."""
    for kind, variables in (("Share", SHARES), ("Mean", AMOUNTS)):
        for own, renamed in variables.values():
            y, given = f"({own})::double", renamed if is_renamed else own
            if kind == "Share":
                y, given = f"coalesce({y}, 0)", f"coalesce({given}, false)"
            yield kind, f"avg({y})", f"estimate_mean({given}"
            yield (
                f"Difference of {kind.lower()}s",
                " - ".join(f"avg({y}) filter ({sex})" for sex in SEXES),
                f"estimate_difference({given}, {', '.join(SEXES)}",
            )
            for p in (0.1, 0.5, 0.9, 0.99) if kind == "Mean" else ():
                macro = f"estimate_quantile({given}, probability := {p}"
                yield f"Quantile {p}", f"quantile_disc({y}, {p})", macro


def figures(chile: Path, directory: Path) -> Iterator[pd.DataFrame]:
    with open_release(chile) as everybody, open_release(directory) as release:
        is_renamed = "is_indigenous" in release.table("weighted_persons").columns
        for kind, aggregate, macro in cases(is_renamed):
            truth = everybody.sql(
                f"select segment_id, {aggregate} as truth, "
                "count(distinct household_key) as households from weighted_persons group by 1"
            ).df()
            found = release.sql(
                "select split_part(domain_value, '/', 2) as segment_id, * "
                f"from {macro}, domain := department || '/' || segment_id)"
            ).df()
            yield found.merge(truth).dropna(subset=["estimate", "truth"]).assign(kind=kind)


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    error = (rows.estimate - rows.truth).abs()
    rows = rows.assign(
        size=pd.cut(rows.households, [0, *CLASSES.values()], labels=list(CLASSES)),
        covered=100.0 * rows.truth.between(rows.ci_low - 1e-9, rows.ci_high + 1e-9),
        normal=100.0 * (error <= Z * rows.se + 1e-9),
        width=(rows.ci_high - rows.ci_low) / (2 * Z * rows.se.where(rows.se > 0)),
        off=(100.0 * (error > 0.1 * rows.estimate.abs())).where(rows.quality == "excellent"),
    )
    kinds = rows.groupby("kind", sort=False)
    return rows.pivot_table("covered", "kind", "size", observed=True).assign(
        all=kinds.covered.mean(),
        normal=kinds.normal.mean(),
        median_width=kinds.width.median(),
        excellent_but_10pc_off=kinds.off.mean(),
        figures=kinds.size(),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chile", type=Path)
    parser.add_argument("weighted", type=Path, nargs="+")
    arguments = parser.parse_args()
    for directory in arguments.weighted:
        rows = pd.concat(figures(arguments.chile, directory), ignore_index=True)
        print(f"\n{directory}, by the segment's true households")
        print(summary(rows).round(2).to_string())


if __name__ == "__main__":
    main()
