"""Counts of the truth and of the fieldwork, small enough to keep for a whole country."""

from dataclasses import dataclass, field

import duckdb
import numpy as np
import pandas as pd
import pyarrow as pa

from census_weights.simulate.housing import INDICATORS
from census_weights.simulate.tables import (
    SEXES,
    Array,
    Population,
    in_department,
    values,
    with_columns,
)

OPEN_AGE = 100
DOMAINS = ["department", "sex", "segment_type"]


@dataclass
class Tally:
    """What is kept of the pieces once they are written."""

    persons: dict[str, Array] = field(default_factory=dict)
    """Per department, the true persons as a sex × age matrix."""
    _omitted: dict[str, Array] = field(default_factory=dict)
    _segments: list[pd.DataFrame] = field(default_factory=list)
    _indicators: list[pd.DataFrame] = field(default_factory=list)

    def add(self, department: str, people: Population, segments: pa.Table) -> None:
        """Count a population whose fieldwork is done."""
        self._segments.append(in_department(department, _by_segment(people, segments)).to_pandas())
        missed = values(people.persons, "_missed")
        for sums, weights in ((self.persons, None), (self._omitted, missed)):
            sums[department] = sums.get(department, 0) + _by_sex_and_age(people.persons, weights)

    def add_indicators(self, people: Population) -> None:
        self._indicators.append(_by_indicator(people))

    def segments(self) -> pd.DataFrame:
        return pd.concat(self._segments, ignore_index=True)

    def cells(self) -> pd.DataFrame:
        """True and omitted persons by department, sex and age."""
        omitted = long_form(self._omitted)["population"]
        return long_form(self.persons, "persons").assign(omitted_persons=omitted)

    def indicators(self) -> pd.DataFrame:
        """The true total and mean of each indicator, for the country and each domain."""
        sums = by_domain(pd.concat(self._indicators), DOMAINS)
        return sums.astype({"total": int, "asked": int})


def by_domain(counts: pd.DataFrame, domains: list[str]) -> pd.DataFrame:
    """Each indicator's `total`, `asked` and mean, for the country and each value of the domains."""
    parts = [
        counts.assign(domain=domain, domain_value=counts.get(domain, "all"))
        for domain in ["all", *domains]
    ]
    keys = ["indicator", "domain", "domain_value"]
    sums = pd.concat(parts).groupby(keys)[["total", "asked"]].sum()
    return sums.assign(mean=(sums["total"] / sums["asked"]).round(8)).reset_index()


def _by_segment(people: Population, segments: pa.Table) -> pa.Table:
    """The segments with their true households and what the fieldwork made of them."""
    households = people.households
    segment, enumerated = values(households, "_segment"), values(households, "_enumerated")

    def count(weights: Array | None) -> Array:
        return np.bincount(segment, weights, len(segments)).astype(np.int64)

    return with_columns(
        segments,
        households=count(None),
        omitted_households=count(~enumerated),
        omitted_persons=np.bincount(
            people.of_members("_segment")[values(people.persons, "_missed")], None, len(segments)
        ),
        absent_households=count(values(households, "_absent")),
        web_households=count(households["linked"].is_valid().to_numpy()),
        linked_households=count(households["linked"].fill_null(False).to_numpy()),
    )


def _by_sex_and_age(persons: pa.Table, weights: Array | None = None) -> Array:
    """Persons as a sex × age matrix, whose last age is open."""
    ages = OPEN_AGE + 1
    cell = values(persons, "sex") * np.int16(ages) + np.minimum(values(persons, "age"), OPEN_AGE)
    return np.bincount(cell, weights, 2 * ages).astype(np.int64).reshape(2, ages)


def long_form(matrices: dict[str, Array], name: str = "population") -> pd.DataFrame:
    """Each department's sex × age matrix as rows."""
    index = pd.MultiIndex.from_product(
        [list(matrices), SEXES, range(OPEN_AGE + 1)], names=["department", "sex", "age"]
    )
    return pd.DataFrame({name: np.ravel(list(matrices.values()))}, index).reset_index()


def _by_indicator(people: Population) -> pd.DataFrame:
    """Per indicator, department, segment type and sex: persons who have it, and who were asked."""
    women = np.bincount(values(people.persons, "_household"), values(people.persons, "sex"))
    size = values(people.households, "_size")
    households = with_columns(
        people.households.drop_columns("household_id"),
        household_size=size,
        female=women.astype(np.int32),
        male=size - women.astype(np.int32),
    )
    sums = ", ".join(
        f"{{'indicator': '{name}', 'sex': '{sex}', 'total': sum({sex} * ({sql})::int)::bigint, "
        f"'asked': sum({sex} * (({sql}) is not null)::int)::bigint}}"
        for name, (sql, _) in INDICATORS.items()
        for sex in SEXES
    )
    with duckdb.connect() as connection:
        return (
            connection.from_arrow(households)
            .aggregate(f"department, segment_type, [{sums}] as sums", "department, segment_type")
            .select("department, segment_type, unnest(sums, recursive := true)")
            .df()
        )
