"""Recomputes `indicator_estimates` from the weighted tables.

`variance` does every estimate in one pass. Where it has no formula, or finds another `se`,
the release's own stored macro decides, which takes a query for each indicator and domain.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any

import duckdb
import numpy as np
from duckdb import DuckDBPyConnection
from scipy import sparse

from census_weights.common.sql import as_double, identifier
from census_weights.release.manifest import Manifest
from census_weights.release.reading import Row, complete_tables, rows
from census_weights.verify.variance import DepartmentVariance, Floats
from census_weights.verify.weights import SHOWN, NotRecomputable, listed, setting

STATISTICS = ("total", "mean")
SUMS = ("records", "base", "total", "size", "squares", "design", "published")
ENTRIES_AT_ONCE = 2_000_000


@dataclass
class Domain:
    """The indicators of one unit by one domain. Arrays are indicator × statistic × value."""

    name: str
    indicators: list[str]
    values: list[str | None]
    ratios: Floats
    """The published means, about which they are linearised; 0 for totals."""
    sums: dict[str, Floats] = field(default_factory=dict)
    shared: dict[int, Floats] = field(default_factory=dict)


def estimates(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    """Every published estimate, with its records, errors, interval and cv."""
    indicators = setting(manifest, "indicators")
    published: dict[tuple[Any, ...], Row] = {}
    faults = []
    for row in rows(database, "from indicator_estimates order by all"):
        key = row["indicator"], row["statistic"], row["domain"], row["domain_value"]
        if published.setdefault(key, row) is not row:
            faults.append(f"{_place(key)} is published twice.")
    z = NormalDist().inv_cdf((1 + setting(manifest, "variance.confidence")) / 2)
    faults += [f"{_place(k)}: {fault}." for k, row in published.items() if (fault := _odd(row, z))]
    doubted: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    is_centred = setting(manifest, "variance.lonely_segment") == "grand_mean"
    for key, found in _recomputed(database, manifest, published) if indicators else ():
        row = published.pop(key, {})
        if not row:
            faults += [f"{_place(key)} is missing."] * bool(found["records"])
        elif name := _differing(
            row, found, "records", "estimate", *["se_design"] * (not is_centred)
        ):
            faults.append(_disagreement(key, name, row, found))
        elif _differing(row, found, "se", "se_design") or not doubted:
            # The first is put to the macros in any case, so that they too are tried.
            doubted[key[:3]].append(row | {"size": found["size"], "squares": found["squares"]})
    faults += [
        f"{_place(key)} is of no record." for key, row in published.items() if row["records"]
    ]
    for group, doubts in doubted.items():
        if len(faults) < SHOWN:
            faults += _by_macro(database, indicators[group[0]], group, doubts)
    return listed(faults + _impact(database) + _quality(database))


def _recomputed(
    database: DuckDBPyConnection, manifest: Manifest, published: dict[tuple[Any, ...], Row]
) -> Iterator[tuple[tuple[Any, ...], Row]]:
    complete_tables(database)
    units = {
        unit: _evaluate(database, manifest, unit, published) for unit in ("person", "household")
    }
    lone_factor = float(setting(manifest, "variance.lonely_segment") != "certainty")
    ranges = "select department, min(household_key), max(household_key) from household_weights"
    for name, first, last in database.sql(f"{ranges} group by all order by 2").fetchall():
        department = DepartmentVariance(database, name, first, last, lone_factor)
        for unit, domains in units.items():
            if domains:
                query = f"from _{unit}_values where household_key between {first} and {last}"
                table = database.sql(query).to_arrow_table()
                records = {column: table[column].to_numpy() for column in table.column_names}
                records["household_key"] = records["household_key"] - first
                for index, domain in enumerate(domains):
                    _add(domain, department, records, records[f"d{index}"])
    for domain in (domain for domains in units.values() for domain in domains):
        yield from _results(domain)


def _evaluate(
    database: DuckDBPyConnection, manifest: Manifest, unit: str, published: dict[Any, Row]
) -> list[Domain]:
    """Store each record's values and the numbers of its domain values, in order of household."""
    own = {k: v["sql"] for k, v in setting(manifest, "indicators").items() if v["unit"] == unit}
    if not own:
        return []
    table = f"weighted_{unit}s"
    present = [name.lower() for name in database.table(table).columns]
    named = [name for name in setting(manifest, "domains") if name.lower() in present]
    columns, domains = ["household_key"], []
    for index, name in enumerate(["all", *named]):
        text = f"cast({identifier(name)} as varchar)" if index else "'all'"
        # An enum numbers the values without a join, whose columns could hide the user's.
        kind = f"memory._{unit}_{index}"
        database.execute(
            f"create type {kind} as enum "
            f"(select distinct {text} as _value from {table} where _value is not null order by 1)"
        )
        values = [None, *database.sql(f"select enum_range(null::{kind})").fetchall()[0][0]]
        columns.append(f"coalesce(enum_code(cast({text} as {kind}))::integer + 1, 0) as d{index}")
        ratios = np.zeros((len(own), len(STATISTICS), len(values)))
        for position, indicator in enumerate(own):
            means = (
                published.get((indicator, "mean", name, v), {}).get("estimate") for v in values
            )
            ratios[position, 1] = [mean or 0 for mean in means]
        domains.append(Domain(name, list(own), values, ratios))
    columns += [f"{as_double(sql)} as y{index}" for index, sql in enumerate(own.values())]
    try:
        database.execute(
            f"create temporary table _{unit}_values as "
            f"select {', '.join(columns)} from {table} order by household_key"
        )
    except (duckdb.PermissionException, duckdb.CatalogException) as error:
        raise NotRecomputable(error) from None
    return domains


def _add(
    domain: Domain, department: DepartmentVariance, records: dict[str, Any], codes: Any
) -> None:
    """Add one department's part of every sum."""
    values, codes = np.unique(codes, return_inverse=True)
    width = len(values)
    pairs, members = np.unique(
        records["household_key"].astype(np.int64) * width + codes, return_inverse=True
    )
    households, places = np.divmod(pairs, width)
    weights = department.weights[households]
    starts = np.searchsorted(households, np.arange(department.size + 1))
    sums = domain.sums
    for name in SUMS:
        sums.setdefault(name, np.zeros_like(domain.ratios))
    count = len(domain.indicators)
    step = max(1, ENTRIES_AT_ONCE // (2 * max(len(pairs), 200 * width)))
    for batch in (range(start, min(start + step, count)) for start in range(0, count, step)):
        linearised = []
        for index in batch:
            given = records[f"y{index}"]
            is_known = ~np.isnan(given)
            y, x = (
                np.bincount(members, np.where(is_known, given, 0)),
                np.bincount(members, is_known),
            )
            fitted = domain.ratios[index, 1, values][places] * x
            size = weights * (np.abs(y) + np.abs(fitted))
            parts = x, weights * x, weights * y, size, size * size
            for name, part in zip(SUMS, parts, strict=False):
                sums[name][index][:, values] += np.bincount(places, part)
            linearised += [y, y - fitted]
        depth = len(linearised)
        columns = places[:, None] + width * np.arange(depth)
        matrix = sparse.csr_array(
            (np.column_stack(linearised).ravel(), columns.ravel(), starts * depth),
            shape=(department.size, width * depth),
        )
        matrix.eliminate_zeros()
        found, shape = department.of(matrix), (len(batch), 2, width)
        where = slice(batch.start, batch.stop), slice(None), values
        sums["design"][where] += found.design.reshape(shape)
        sums["published"][where] += found.published.reshape(shape)
        for source, effects in zip(department.shared_keys, found.shared, strict=True):
            if source not in domain.shared:
                domain.shared[source] = np.zeros_like(domain.ratios)
            domain.shared[source][where] += effects.reshape(shape)


def _results(domain: Domain) -> Iterator[tuple[tuple[Any, ...], Row]]:
    sums = domain.sums
    divisor = sums["base"].copy()
    divisor[:, 0] = 1
    variance = sums["published"] + sum(effects**2 for effects in domain.shared.values())
    with np.errstate(all="ignore"):
        columns = {
            "records": sums["records"],
            "estimate": sums["total"] / divisor,
            "se_design": np.sqrt(np.maximum(sums["design"], 0)) / divisor,
            "se": np.sqrt(np.maximum(variance, 0)) / divisor,
            "size": sums["size"] / divisor,
            "squares": sums["squares"] / divisor**2,
        }
    flat = zip(*(column.ravel().tolist() for column in columns.values()), strict=True)
    for (indicator, statistic, value), found in zip(np.ndindex(divisor.shape), flat, strict=True):
        key = domain.indicators[indicator], STATISTICS[statistic], domain.name, domain.values[value]
        yield key, dict(zip(columns, found, strict=True))


def _differing(row: Row, found: Row, *names: str) -> str | None:
    """The first column in which they differ by more than rounding error."""
    for name in names:
        given, own = row[name], found[name]
        if given is None or own is None:
            is_equal = given is None and not found["records"]
        elif name == "records":
            is_equal = given == own
        elif name == "estimate":
            is_equal = abs(given - own) <= 1e-10 * found["size"]
        else:
            is_equal = given >= 0 and (
                abs(given**2 - own**2) <= 1e-6 * own**2 + 1e-10 * found["squares"]
            )
        if not is_equal:
            return name
    return None


def _odd(row: Row, z: float) -> str | None:
    """What does not follow from the row's own estimate and error."""
    estimate, se, low, high = (row[name] for name in ("estimate", "se", "ci_low", "ci_high"))
    if estimate is None or se is None:
        return None
    slack = 1e-9 * (abs(estimate) + se)
    if low is None or high is None or not low - slack <= estimate <= high + slack:
        return "its interval does not hold the estimate"
    # A proportion's interval is cut at 0 and 1, and a small count's is skewed upwards.
    if row["statistic"] == "mean":
        ends = (low, estimate - z * se, 0), (high, estimate + z * se, 1)
        if not all(abs(end - normal) <= slack or end == cut for end, normal, cut in ends):
            return "its interval is not the one that its standard error gives"
    elif high < estimate + z * se - slack:
        return "its interval is narrower than its standard error allows"
    if estimate and not abs((row["cv"] or 0) * abs(estimate) / 100 - se) <= slack:
        return "its cv is not its standard error over its estimate"
    return None


def _by_macro(
    database: DuckDBPyConnection, indicator: Row, group: tuple[Any, ...], doubts: list[Row]
) -> list[str]:
    _, statistic, domain = group
    macro = f"estimate_{'household_' * (indicator['unit'] == 'household')}{statistic}"
    by = "'all'" if domain == "all" else identifier(domain)
    answers = rows(database, f"from {macro}({as_double(indicator['sql'])}, domain := {by})")
    by_value = {answer["domain_value"]: answer for answer in answers}
    faults = []
    for row in doubts:
        found = row | by_value.get(row["domain_value"], dict.fromkeys(("se", "se_design")))
        if name := _differing(row, found, "se_design", "se"):
            faults.append(_disagreement((*group, row["domain_value"]), name, row, found))
    return faults


def _impact(database: DuckDBPyConnection) -> list[str]:
    query = """
        select distinct indicator from indicator_impact join indicator_estimates using (indicator)
        where domain = 'all' and records > 0 and not coalesce(
            abs(if(statistic = 'total', weighted_count, weighted_share) - estimate)
            <= 1e-8 * (abs(estimate) + se_design), false)
        order by all"""
    return [
        f"indicator_impact and indicator_estimates disagree on {name}."
        for (name,) in database.sql(query).fetchall()
    ]


def _quality(database: DuckDBPyConnection) -> list[str]:
    query = """
        select indicator, statistic, domain, domain_value
        from indicator_estimates as published
        anti join cv_bands as bands
            on published.quality = bands.quality and cv >= cv_from and cv < cv_below
        where published.quality is distinct from 'do_not_publish'
        order by all"""
    found = database.sql(query).fetchall()
    return [f"{_place(key)}: its quality is not the band of its cv." for key in found]


def _place(key: tuple[Any, ...]) -> str:
    indicator, statistic, domain, value = key
    return f"{indicator}, {statistic}, {'the country' if domain == 'all' else f'{domain} {value}'}"


def _disagreement(key: tuple[Any, ...], name: str, row: Row, found: Row) -> str:
    given, own = ("null" if side[name] is None else f"{side[name]:.9g}" for side in (row, found))
    return f"{_place(key)}: `{name}` is published as {given}, and the rows give {own}."
