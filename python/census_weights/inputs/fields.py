"""SQL that turns a column of the file into a standard column."""

import re

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs import cells
from census_weights.inputs.catalogue import Field
from census_weights.inputs.codes import Decoded, distinct_codes, missing_codes, office_codes
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.identifiers import decode_identifier
from census_weights.inputs.words import age_span, fold


def decode(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    """How to read `field` from its columns of `table`. Several parts make a composite key."""
    if field.kind.family in ("identifier", "text"):
        return decode_identifier(reading, table, field, parts)
    if len(parts) > 1:
        raise CensusError("only an identifier can be made of several columns. Name one")
    if field.kind.family == "number":
        return _number(reading, table, field, parts[0])
    return _coded(reading, table, field, parts[0])


def _number(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    blanks = [*reading.options.blanks, *missing_codes(reading, field.name, column.heading)]
    if column.sql_type == "VARCHAR":
        codes: dict[str, object] = dict(office_codes(reading, field))
        cell = cells.switch(cells.trimmed(column.sql), codes, cells.trimmed(column.sql))
        given = cells.without(cell, ["", *blanks])
        try:
            found = cells.profile(reading.db, table, cell, blanks)
            value = cells.number(given, found.decimal_mark(reading.options.decimal))
        except CensusError as error:
            raise CensusError(f"{error}. Set {reading.setting('decimal')} to '.' or ','") from None
    else:
        given = cells.without_codes(column.sql, column.sql_type, blanks)
        value = f"case when {given} is not null then try_cast({column.sql} as double) end"
    is_valid = f"({value}) between {field.kind.limits[0]!r} and {field.kind.limits[1]!r}"
    if field.kind.sql_type == "integer":
        is_valid += f" and ({value}) % 1 = 0"
    return Decoded(f"case when {is_valid} then {value} end", given)


def _coded(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    """Words and ages: each distinct value is read once, and SQL only looks it up."""
    subject = f"{column.sql}::varchar" if column.sql_type.startswith("ENUM") else column.sql
    values = distinct_codes(reading, table, subject)
    codes = {fold(code): meaning for code, meaning in office_codes(reading, field).items()}
    codes |= dict.fromkeys(map(fold, missing_codes(reading, field.name, column.heading)))
    blanks = {"", *reading.options.blanks}
    labels = _telling_labels(reading, field, column)
    spelled: dict[str, str] = {}
    for value in values:
        if fold(value) in codes:
            text = codes[fold(value)]
        elif fold(value) in labels:
            text = labels[fold(value)]
        else:
            text = None if value.strip() in blanks else value
        if text is not None:
            spelled[value] = text
    totals = [v for v, text in spelled.items() if _is_total(reading, field, text)]
    spelled = {value: text for value, text in spelled.items() if value not in totals}
    meanings = _meanings(reading, field, spelled)
    is_total = f"{subject} in ({', '.join(map(literal, totals))})" if totals else "false"
    unread: dict[str, object] = {value: None for value in values if value not in spelled}
    given = cells.switch(subject, unread, f"{subject}::varchar")
    if column.is_text or (field.kind.vocabulary and column.sql_type == "VARCHAR"):
        return Decoded(cells.looked_up(f"{subject}::varchar", meanings), given, is_total)
    otherwise = "null"
    if not field.kind.vocabulary:
        # A plain age needs no branch of its own, which keeps the expression short.
        otherwise = f"try_cast({subject} as integer)"
        meanings = {v: m for v, m in meanings.items() if v not in (str(m), f"{m}.0")} | unread
    return Decoded(cells.switch(subject, meanings, otherwise), given, is_total)


def _telling_labels(reading: Reading, field: Field, column: Column) -> dict[str, str]:
    """The value labels of an SPSS or Stata column, which outrank its codes if any is understood."""
    words, labels = field.kind.vocabulary, column.value_labels
    understood = words and any(reading.spellings.knows(words, text) for text in labels.values())
    return labels if understood else {}


def _is_total(reading: Reading, field: Field, text: str) -> bool:
    if not reading.layout.has_totals:
        return False
    # A block of one sex often prints its total against the word for that sex.
    names_block = (
        field.name != "sex" and text[:1].isalpha() and reading.spellings.knows("sex", text)
    )
    return names_block or reading.spellings.is_total(text)


def _meanings(reading: Reading, field: Field, spelled: dict[str, str]) -> dict[str, object]:
    if not field.kind.vocabulary:
        return {value: _age(field, text) for value, text in spelled.items()}
    column = {fold(text) for text in spelled.values()}
    try:
        return {
            value: None
            if re.match(r"\s*[-+]?\d+[.,]\d*[1-9]", text)
            else reading.spellings.meaning(field.kind.vocabulary, text, column)
            for value, text in spelled.items()
        }
    except CensusError as error:
        raise CensusError(
            f"{error}, and the other values do not settle it. Say which in "
            f"{reading.setting(f'codes.{field.name}')}, as in {{M: male}}"
        ) from None


def _age(field: Field, text: str) -> int | None:
    span = age_span(text)
    if span is None or (field.kind.family == "age" and span[1] not in (None, span[0])):
        return None
    return span[1] if field.kind.family == "age_to" else span[0]
