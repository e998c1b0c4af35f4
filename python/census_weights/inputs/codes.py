"""The codes that a column holds, and those that census.yml gives a meaning."""

from dataclasses import dataclass

from census_weights.common.errors import CensusError
from census_weights.inputs.catalogue import Field
from census_weights.inputs.context import Reading
from census_weights.inputs.words import fold

MAX_DISTINCT_CODES = 2000


@dataclass(frozen=True)
class Decoded:
    """SQL for a field. A cell that is `given` but has no `value` could not be read."""

    value: str
    given: str
    is_total: str = "false"


def missing_codes(reading: Reading, *names: str, is_identifier: bool = False) -> list[str]:
    """The codes that stand for no answer. Those for all columns spare identifiers."""
    wanted = {fold(name) for name in names} | (set() if is_identifier else {"*"})
    listed = reading.options.missing.items()
    return [code for name, codes in listed if fold(name) in wanted for code in codes]


def office_codes(reading: Reading, field: Field) -> dict[str, str | None]:
    return reading.options.codes.get(field.name, {})


def distinct_codes(reading: Reading, table: str, sql: str) -> list[str]:
    query = f"select v::varchar from (select distinct {sql} as v from {table}) where v is not null"
    values = [row[0] for row in reading.db.sql(query).limit(MAX_DISTINCT_CODES + 1).fetchall()]
    if len(values) > MAX_DISTINCT_CODES:
        raise CensusError(
            f"it has over {MAX_DISTINCT_CODES:,} different values, such as `{values[0][:40]}`. "
            f"Name the right column in {reading.setting('columns')}"
        )
    return sorted(values)
