"""The codes that a column holds, and those that census.yml gives a meaning."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from census_weights.common.errors import CensusError
from census_weights.inputs.catalogue import Field
from census_weights.inputs.context import Reading
from census_weights.inputs.wording.words import fold, plain

MAX_DISTINCT_CODES = 2000
ANY = "*"


@dataclass(frozen=True)
class Decoded:
    """SQL for a field. A cell that is `given` but has no `value` could not be read."""

    value: str
    given: str
    is_total: str = "false"


def as_number(code: str) -> str | None:
    """The plainest spelling of a code that is a number: `99` for `099`, `99.0` and `99,00`."""
    if not re.fullmatch(r"[-+]?[0-9]{1,30}([.,][0-9]{1,30})?", code.strip()):
        return None
    digits = f"{Decimal(code.replace(',', '.')):f}"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits


def code_key(code: str) -> str:
    """What spellings of one code share. Signs among digits count: `1.5` is not `15`."""
    if any(map(str.isdigit, code)) and not any(map(str.isalpha, code)):
        return as_number(code) or plain(code).replace(" ", "")
    return fold(code)


class Codebook:
    """Meanings by code. A code is found as typed or, failing that, however it is spelled."""

    def __init__(self, meanings: Iterable[tuple[str, str | None]]) -> None:
        self._typed = dict(meanings)
        self._spelled = {code_key(code): meaning for code, meaning in self._typed.items()}

    def __contains__(self, code: str) -> bool:
        return code_key(code) in self._spelled

    def get(self, code: str) -> str | None:
        return self._typed.get(code.strip(), self._spelled.get(code_key(code)))

    def has_default(self, values: Iterable[str]) -> bool:
        """Whether `*` stands for every other code, as it does unless it is one of `values`."""
        return ANY in self._typed and ANY not in map(str.strip, values)


def missing_codes(reading: Reading, *names: str, is_identifier: bool = False) -> list[str]:
    """The codes that stand for no answer. Those for all columns spare identifiers."""
    wanted = {fold(name) for name in names} | (set() if is_identifier else {ANY})
    listed = reading.options.missing.items()
    return [code for name, codes in listed if fold(name) in wanted for code in codes]


def office_codes(reading: Reading, field: Field) -> dict[str, str | None]:
    """The field's own `codes`, over those for all columns that can mean something in it."""
    shared = {
        code: meaning
        for code, meaning in reading.options.codes.get(ANY, {}).items()
        if _fits(reading, field, meaning)
    }
    return shared | reading.options.codes.get(field.name, {})


def _fits(reading: Reading, field: Field, meaning: str | None) -> bool:
    if field.kind.is_verbatim:
        return False
    if meaning is None:
        return True
    if field.kind.vocabulary:
        return reading.spellings.knows(field.kind.vocabulary, meaning)
    return as_number(meaning) is not None


def distinct_codes(reading: Reading, table: str, sql: str) -> list[str]:
    query = f"select v::varchar from (select distinct {sql} as v from {table}) where v is not null"
    values = [row[0] for row in reading.db.sql(query).limit(MAX_DISTINCT_CODES + 1).fetchall()]
    if len(values) > MAX_DISTINCT_CODES:
        raise CensusError(
            f"it has over {MAX_DISTINCT_CODES:,} different values, such as `{values[0][:40]}`. "
            f"Name the right column in {reading.setting('columns')}"
        )
    return sorted(values)
