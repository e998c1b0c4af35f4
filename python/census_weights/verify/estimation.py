"""Totals and means with their errors, from the weighted tables, in one pass over the country."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection

from census_weights.common.sql import as_double, identifier
from census_weights.pipeline.stand_ins import reads_weights
from census_weights.verify.arrays import Array, Columns, Floats, Matrix, read
from census_weights.verify.variance import Block, Country

NUMBERS_AT_ONCE = 2_000_000
STATISTICS = ("total", "mean")


@dataclass(frozen=True)
class Domain:
    name: str
    """A column of the records, or `all`."""
    is_place: bool = False
    """Whether a code means something only within its department."""


@dataclass(frozen=True)
class Question:
    unit: str
    indicators: dict[str, str]
    """The SQL of each."""
    domains: Sequence[Domain] = (Domain("all"),)
    subset: str = "true"


class Estimation:
    """Takes questions, and then answers them all in the temporary table `name`.

    That has a row per indicator, statistic and domain value, with the columns of `_Sums.table`.
    """

    def __init__(self, database: DuckDBPyConnection, name: str, centres_lonely: bool) -> None:
        self._database, self._name, self._centres_lonely = database, name, centres_lonely
        self._country = Country(database)
        self._asked: list[tuple[str, list[_Sums]]] = []

    def ask(self, question: Question) -> None:
        table = f"{self._name}_{len(self._asked)}"
        keys = _evaluate(self._database, question, table)
        kinds = _kinds(self._database, question, table)
        sums = [
            _Sums(self._database, self._country, table, question.unit, kinds, domain, *key)
            for domain, key in zip(question.domains, keys, strict=True)
        ]
        self._asked.append((table, sums))

    def answer(self) -> None:
        for first, last in self._country.ranges:
            block = self._country.block(first, last)
            for table, domains in self._asked:
                keys = ", ".join(f"{sums.key} as d{n}" for n, sums in enumerate(domains))
                records = read(
                    self._database,
                    f"""select household_key - {first} as household, {keys}, columns('^y')
                    from {table} where household_key between {first} and {last}""",
                )
                for n, sums in enumerate(domains if len(records["household"]) else ()):
                    sums.add(block, records, records[f"d{n}"])
        store = f"create temporary table {self._name} as"
        for table, domains in self._asked:
            self._database.execute(f"drop table {table}")
            for sums in domains:
                self._database.register("_part", sums.table(self._centres_lonely))
                self._database.execute(f"{store} from _part")
                self._database.unregister("_part")
                store = f"insert into {self._name}"


def _evaluate(
    database: DuckDBPyConnection, question: Question, table: str
) -> list[tuple[str, str]]:
    """Store the records' values. Gives each domain's column, and SQL that numbers its values."""
    name = f"weighted_{question.unit}s"
    records = f"(from {name} where {question.subset}) as {name}"
    texts = [
        "'all'" if domain.name == "all" else f"cast({identifier(domain.name)} as varchar)"
        for domain in question.domains
    ]
    columns = ["household_key", "weight"]
    columns += [f"{as_double(sql)} as y{n}" for n, sql in enumerate(question.indicators.values())]
    for n, text in enumerate([*texts, "department"]):
        # An enum numbers the values without a join, whose columns could hide the user's.
        kind = f"memory.{table}_{n}"
        database.execute(
            f"create type {kind} as enum "
            f"(select distinct {text} as _value from {records} where _value is not null)"
        )
        columns.append(f"cast({text} as {kind}) as {f'_code_{n}' if n < len(texts) else '_within'}")
    database.execute(
        f"create temporary table {table} as "
        f"select {', '.join(columns)} from {records} order by household_key"
    )
    within = " + (enum_code(_within)::bigint << 32)"
    return [
        (f"_code_{n}", f"coalesce(enum_code(_code_{n})::bigint{within * domain.is_place}, -1)")
        for n, domain in enumerate(question.domains)
    ]


def _kinds(
    database: DuckDBPyConnection, question: Question, table: str
) -> dict[str, tuple[bool, bool]]:
    """Whether each indicator is a proportion, and whether it is a count."""
    tests = ", ".join(
        f"(bool_and(y{n} between 0 and 1) is not false, "
        f"bool_and(y{n} = 0 or y{n} = 1) is not false)"
        for n in range(len(question.indicators))
    )
    found = database.sql(f"select {tests} from {table}").fetchall()[0]
    kinds = dict(zip(question.indicators, found, strict=True))
    for name, sql in question.indicators.items():
        if reads_weights(sql):  # A build settles its kind before there are weights, by its type.
            (kind,) = database.sql(f"select ({sql}\n) from weighted_{question.unit}s").types
            kinds[name] = (kind.id == "boolean",) * 2
    return kinds


class _Sums:
    """The indicators of a question by one domain. Arrays are indicator × statistic × value."""

    def __init__(
        self,
        database: DuckDBPyConnection,
        country: Country,
        table: str,
        unit: str,
        kinds: dict[str, tuple[bool, bool]],
        domain: Domain,
        code: str,
        key: str,
    ) -> None:
        self.key, self._country, self._kinds = key, country, kinds
        self._labels = {"unit": unit, "domain": domain.name}
        totals = ", ".join(
            f"coalesce(sum(weight * y{n}), 0) as total{n}, "
            f"coalesce(sum(if(y{n} is not null, weight, 0)), 0) as base{n}"
            for n in range(len(kinds))
        )
        department = f"if({code} is not null and {domain.is_place}, _within, null)"
        self._values = database.sql(
            f"""select {key} as _key, any_value({code})::varchar as code,
                any_value({department})::varchar as department,
                min(household_key) as first, max(household_key) as last, {totals}
            from {table} group by _key order by _key"""
        ).to_arrow_table()
        self._keys = self._values["_key"].to_numpy()
        self._total, self._base = (
            np.array([self._values[f"{name}{n}"].to_numpy() for n in range(len(kinds))])
            for name in ("total", "base")
        )
        self._means = self._total / np.where(self._base > 0, self._base, 1)
        self._sums: dict[str, Floats] = {}
        # Only a value that is in several blocks has to carry anything from one to the next.
        starts = [first for first, _ in country.ranges]
        first, last = (np.searchsorted(starts, self._values[n], "right") for n in ("first", "last"))
        self._wide = np.flatnonzero(first != last)
        self._carried = np.zeros((len(kinds), 2, len(self._wide), country.width))

    def add(self, block: Block, records: Columns, keys: Array) -> None:
        """Add one block's part of every sum."""
        present, codes = np.unique(keys, return_inverse=True)
        values = np.searchsorted(self._keys, present)
        # A pair is a household's records in one domain value.
        pairs, members = np.unique(codes * block.size + records["household"], return_inverse=True)
        places, households = np.divmod(pairs, block.size)
        starts = np.searchsorted(places, np.arange(len(values) + 1))
        w, h = block.weights[households], block.residual_factors[households]
        strata, in_strata = np.unique(
            places * block.size + block.in_strata.indices[households], return_inverse=True
        )
        stratum_places, strata = np.divmod(strata, block.size)
        m = block.strata["households"][strata]
        lonely = np.where(m == 1, block.strata["square_factor"][strata], 0)

        count = len(self._kinds)
        step = max(1, NUMBERS_AT_ONCE // (2 * len(pairs)))
        for batch in (range(start, min(start + step, count)) for start in range(0, count, step)):
            linearised = []
            for index in batch:
                is_known = ~np.isnan(records[f"y{index}"])
                given = np.where(is_known, records[f"y{index}"], 0)
                mean = self._means[index, values]
                y, x = np.bincount(members, given), np.bincount(members, is_known)
                fitted = mean[places] * x
                size = w * (np.abs(y) + np.abs(fitted))
                squares = np.bincount(members, given**2)
                deviations = np.bincount(members, (is_known * (given - mean[codes])) ** 2)
                by_household = {
                    "records": x,
                    "households": squares > 0,
                    "enumerated": y,
                    "record_squares": w * squares,
                    "squared_deviations": w * deviations,
                    "size": size,
                    "squares": size * size,
                    "variance_sum": h * y,
                    "variance_squares": h * y * y,
                }
                has_records = np.bincount(in_strata, x) > 0
                by_stratum = {
                    "strata_households": m * has_records,
                    "lonely_factor": lonely * has_records,
                    "lonely_total": lonely * np.bincount(in_strata, w * y),
                }
                for where, parts in ((places, by_household), (stratum_places, by_stratum)):
                    for name, part in parts.items():
                        self._sum(name, 1)[index, 0, values] += np.bincount(where, part)
                linearised += [y, y - fitted]
            depth = len(linearised)
            edges = (starts[:-1] + len(pairs) * np.arange(depth)[:, None]).ravel()
            matrix = Matrix(
                (
                    np.concatenate(linearised),
                    np.tile(households, depth),
                    np.append(edges, depth * len(pairs)),
                ),
                shape=(depth * len(values), block.size),
            )
            matrix.eliminate_zeros()
            index_of, statistic, value = np.unravel_index(
                np.arange(matrix.shape[0]), (len(batch), 2, len(values))
            )
            self._add_variances(block, matrix, index_of + batch.start, statistic, values[value])

    def _add_variances(self, block: Block, matrix: Matrix, *places: Array) -> None:
        step = max(1, NUMBERS_AT_ONCE // block.width)
        for start in range(0, matrix.shape[0], step):
            found = block.of(matrix[start : start + step])
            index, statistic, value = where = tuple(p[start : start + step] for p in places)
            is_wide = np.isin(value, self._wide)
            position = np.searchsorted(self._wide, value[is_wide])
            self._carried[index[is_wide], statistic[is_wide], position] += found.carried[is_wide]
            found.published[~is_wide] += self._country.completion(found.carried[~is_wide])
            self._sum("design", 2)[where] += found.design
            self._sum("published", 2)[where] += found.published

    def _sum(self, name: str, statistics: int) -> Floats:
        if name not in self._sums:
            self._sums[name] = np.zeros((len(self._kinds), statistics, len(self._keys)))
        return self._sums[name]

    def table(self, centres_lonely: bool) -> pa.Table:
        """`size` and `squares` are Σ w |y| and Σ (w y)² in the estimate's units, for tolerances."""
        sums, total, base = self._sums, self._total[:, None], self._base[:, None]
        design, published = sums.pop("design"), sums.pop("published")
        wide = self._carried.shape[:3]
        carried = self._carried.reshape(np.prod(wide), self._country.width)
        published[:, :, self._wide] += self._country.completion(carried).reshape(wide)
        grand_mean = total / np.maximum(sums.pop("strata_households"), 1)
        recentring = sums.pop("lonely_factor") * grand_mean - 2 * sums.pop("lonely_total")
        design[:, :1] += centres_lonely * grand_mean * recentring
        divisor = np.concatenate([np.ones_like(base), np.where(base > 0, base, np.nan)], axis=1)
        kinds = np.array(list(self._kinds.values()))[:, :, None, None]
        numbers = sums | {
            "estimate": total / divisor,
            "se": np.sqrt(np.maximum(published, 0)) / divisor,
            "se_design": np.sqrt(np.maximum(design, 0)) / divisor,
            "size": sums["size"] / divisor,
            "squares": sums["squares"] / divisor**2,
            "weighted_records": base,
            "is_proportion": kinds[:, 0],
            "is_count": kinds[:, 1],
        }
        index, statistic, value = np.indices(design.shape).reshape(3, -1)
        return pa.table(
            {name: pa.repeat(label, len(value)) for name, label in self._labels.items()}
            | {
                "indicator": pa.array(list(self._kinds)).take(index),
                "statistic": pa.array(STATISTICS).take(statistic),
                "department": self._values["department"].take(value),
                "code": self._values["code"].take(value),
            }
            | {
                name: pa.array(np.broadcast_to(array, design.shape).ravel(), from_pandas=True)
                for name, array in numbers.items()
            }
        )
