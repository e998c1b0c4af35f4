"""The trial questions for the stored macros, and what their answers must be."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from math import inf

import numpy as np
from duckdb import DuckDBPyConnection

from census_weights.release.reading import Row
from census_weights.verify.arrays import Columns, Floats, read
from census_weights.verify.comparison import Rules

# They are made of the key, which every release has. The first household meets each condition.
AMOUNT = "(1 + household_key::bigint * 7919 % 1009 / 100)"
EVEN, THIRD, RARE = (f"(household_key % {n} = 1)" for n in (2, 3, 97))
FEW = "household_key <= 2000"

Ranges = dict[str, tuple[float, float]]


@dataclass(frozen=True)
class Trial:
    """A call of a macro, and the total or mean of `sql` from which its answer follows."""

    macro: str
    arguments: str
    statistic: str
    sql: str
    expected: Callable[[Row], Ranges] | None = None
    """Where each column must lie, given `verify`'s own row. Without it, all must be that row's."""
    where: str = "true"


def trials(database: DuckDBPyConnection, rules: Rules, unit: str) -> Iterator[Trial]:
    """The questions about the `FEW` households."""
    # A small count, an amount, and a share of all each have an interval of their own.
    yield Trial("total", RARE, "total", RARE)
    yield Trial("mean", AMOUNT, "mean", AMOUNT)
    yield Trial("mean", "true", "mean", "true")
    arguments = f"{AMOUNT} * {EVEN}::int, {EVEN}::int"
    yield Trial("ratio", arguments, "mean", f"if({EVEN}, {AMOUNT}, null)", partial(_like, rules))
    if not rules.skews_small_counts:  # The first releases had no other macros.
        return
    cell = "row_value = 'true' and column_value = 'true' and measure = 'row_share'"
    share = f"if({EVEN}, {THIRD}, null)"
    yield Trial("table", f"{EVEN}, {THIRD}", "mean", share, partial(_share, rules), cell)
    records = read(
        database,
        f"""select {AMOUNT} as y, {EVEN} as even, {THIRD} as third, weight
        from weighted_{unit}s where {FEW} order by y""",
    )
    yield _difference(rules, records)
    yield _quantile(rules, records)
    yield Trial("sensitivity", f"{EVEN}, odds_ratio := 2", "mean", EVEN, _sensitivity)


def _near(value: float) -> tuple[float, float]:
    """Every answer is of the order of 1, and an error near 0 is the root of a rounding error."""
    return value - 1e-5, value + 1e-5


def _like(rules: Rules, own: Row) -> Ranges:
    margin = rules.z * own["se"] - 1e-4
    return {name: _near(own[name]) for name in ("estimate", "se_design", "se")} | {
        "ci_low": (-inf, own["estimate"] - margin),
        "ci_high": (own["estimate"] + margin, inf),
    }


def _share(rules: Rules, own: Row) -> Ranges:
    ranges = _like(rules, own)
    return ranges | {
        "ci_low": (0, max(ranges["ci_low"][1], 0)),
        "ci_high": (min(ranges["ci_high"][0], 1), 1),
    }


def _difference(rules: Rules, records: Columns) -> Trial:
    means, terms = [], []
    for name, group in (("even", EVEN), ("third", THIRD)):
        weights = records["weight"] * records[name]
        means.append(float(np.average(records["y"], weights=weights)))
        terms.append(f"{group}::int * ({AMOUNT} - {means[-1]:.17e}) / {weights.sum():.17e}")
    return Trial(
        "difference",
        f"{AMOUNT}, {EVEN}, {THIRD}",
        "total",
        " - ".join(terms),
        lambda own: _like(rules, own | {"estimate": means[0] - means[1]}),
    )


def _quantile(rules: Rules, records: Columns) -> Trial:
    values: Floats = records["y"]
    shares = np.cumsum(records["weight"]) / records["weight"].sum()

    def reaching(share: float) -> float:
        return float(values[min(int(np.searchsorted(shares, share - 1e-12)), len(values) - 1)])

    def width(centre: float, margin: float) -> float:
        return (reaching(centre + margin) - reaching(centre - margin)) / (2 * rules.z)

    def expected(own: Row) -> Ranges:
        """Woodruff's interval, which may be widened."""
        margin, design = rules.z * own["se"] - 1e-6, rules.z * own["se_design"]
        narrowest, widest = (width(own["estimate"], design + slack) for slack in (-1e-6, 1e-6))
        return {
            "estimate": _near(median),
            "se_design": (narrowest - 1e-9, widest + 1e-9),
            "se": (width(0.5, margin) - 1e-9, inf),
            "ci_low": (-inf, reaching(0.5 - margin)),
            "ci_high": (reaching(0.5 + margin), inf),
        }

    median = reaching(0.5)
    return Trial("quantile", AMOUNT, "mean", f"{AMOUNT} <= {median:.17e}", expected)


def _sensitivity(own: Row) -> Ranges:
    estimate, omitted = own["estimate"], own["weighted_records"] - own["records"]
    if omitted < 1e-6:
        return dict.fromkeys(("estimate", "low", "high"), _near(estimate))
    p = (estimate * own["weighted_records"] - own["enumerated"]) / omitted
    if min(abs(p), abs(1 - p)) < 1e-9:  # Rounding error says which of the two rules applies.
        return {"estimate": _near(estimate)}
    p = p if 0 < p < 1 else estimate
    return {
        name: _near(estimate + omitted / own["weighted_records"] * (p * k / (p * k + 1 - p) - p))
        for name, k in (("estimate", 1), ("low", 1 / 2), ("high", 2))
    }
