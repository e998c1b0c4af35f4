"""What the values of the sampled records' columns are like."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.sql import identifier, literal

COMMONEST = 50
FIFTHS = [0.2, 0.4, 0.6, 0.8]
BATCH_COLUMNS = 40
"""Binding a wide table costs as much as its columns, so they are copied out a few at a time."""
_DATE = r"\d{4}[-/]\d\d?[-/]\d\d?\b.*|\d\d?[-/.]\d\d?[-/.]\d{4}\b.*"


@dataclass(frozen=True)
class Value:
    text: str
    records: int
    households: int


@dataclass(frozen=True)
class Profile:
    """`records`, `distinct` and `commonest` are without the nulls."""

    commonest: list[Value]
    nulls: int
    records: int
    distinct: int
    dates: int
    varies_within_segments: bool


class SampledColumns:
    """`records` has a `household_key`, and `sample` is `household_sample`."""

    def __init__(
        self, session: DuckDBPyConnection, records: DuckDBPyRelation, sample: DuckDBPyRelation
    ) -> None:
        self._session, self._records, self._sample = (
            session,
            records.sql_query(),
            sample.sql_query(),
        )

    def profiles(self, types: Mapping[str, str]) -> dict[str, Profile]:
        """Of the columns that `types` has the type's `id` of."""

        def query(type_id: str) -> str:
            is_date = f"regexp_full_match(given, '{_DATE}')" if type_id == "varchar" else "false"
            return f"""
                select
                    arg_min((given::varchar, records, households), (-records, given::varchar),
                        {COMMONEST}) filter (given is not null),
                    sum(if(given is null, records, 0)), sum(if(given is null, 0, records)),
                    count(given), sum(if({is_date}, records, 0)),
                    sum(segments) > (select count(distinct segment_key) from batch)
                from (
                    select given, count(*) as records, count(distinct household_key) as households,
                        count(distinct segment_key) as segments
                    from own group by given
                )"""

        found = self._ask({name: query(kind) for name, kind in types.items()})
        return {
            name: Profile([Value(*value) for value in commonest or ()], *counts)
            for name, (commonest, *counts) in found
        }

    def fifths(self, apart: Mapping[str, Sequence[Value]]) -> dict[str, tuple[list[float], float]]:
        """Each column's quintiles and its greatest number, without the values that are `apart`."""
        query = f"select quantile_disc(given::double, {FIFTHS}), max(given::double) from own"
        queries = {
            name: " and ".join(
                [f"{query} where true", *(f"given != {literal(v.text)}" for v in values)]
            )
            for name, values in apart.items()
        }
        return {name: (cuts, most) for name, (cuts, most) in self._ask(queries)}

    def _ask(self, queries: Mapping[str, str]) -> Iterator[tuple[str, list[Any]]]:
        """The one row of each column's query, which finds it as `given` in the table `own`."""
        names, session = list(queries), self._session
        for first in range(0, len(names), BATCH_COLUMNS):
            batch = list(enumerate(names[first : first + BATCH_COLUMNS]))
            columns = ", ".join(f"records.{identifier(name)} as v{n}" for n, name in batch)
            session.execute(
                f"""create or replace temporary table batch as
                select household_key, sampled.segment_key, {columns}
                from ({self._records}) as records
                inner join ({self._sample}) as sampled using (household_key)"""
            )
            # One query for all would hold every column's distinct values in memory at once.
            for n, name in batch:
                own = f"with own as (select household_key, segment_key, v{n} as given from batch)"
                yield name, list(session.execute(f"{own} {queries[name]}").fetchall()[0])
            session.execute("drop table temp.batch")
