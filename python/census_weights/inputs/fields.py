"""SQL that turns a column of the file into a standard column."""

import re
from dataclasses import dataclass

from census_weights.errors import CensusError
from census_weights.inputs import cells
from census_weights.inputs.catalogue import Field
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.words import age_span, fold
from census_weights.sql import literal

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


def decode(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    """How to read `field` from its columns of `table`. Several parts make a composite key."""
    if field.kind.family in ("identifier", "text"):
        return _identifier(reading, table, field, parts)
    if len(parts) > 1:
        raise CensusError("only an identifier can be made of several columns. Name one")
    if field.kind.family == "number":
        return _number(reading, table, field, parts[0])
    return _coded(reading, table, field, parts[0])


def _office_codes(reading: Reading, field: Field) -> dict[str, str | None]:
    return reading.options.codes.get(field.name, {})


def _case(subject: str, branches: dict[str, object], otherwise: str) -> str:
    whens = " ".join(
        f"when {literal(key)} then {'null' if value is None else literal(value)}"
        for key, value in branches.items()
    )
    return f"case {subject} {whens} else {otherwise} end" if whens else otherwise


def _distinct(reading: Reading, table: str, sql: str) -> list[str]:
    query = f"select v::varchar from (select distinct {sql} as v from {table}) where v is not null"
    values = [row[0] for row in reading.db.sql(query).limit(MAX_DISTINCT_CODES + 1).fetchall()]
    if len(values) > MAX_DISTINCT_CODES:
        raise CensusError(
            f"it has over {MAX_DISTINCT_CODES:,} different values, such as `{values[0][:40]}`. "
            f"Name the right column in {reading.setting('columns')}"
        )
    return sorted(values)


def _identifier(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    text = " || '-' || ".join(f"({_code_text(reading, table, field, part)})" for part in parts)
    codes = {fold(code): meaning for code, meaning in _office_codes(reading, field).items()}
    if codes:
        found = _distinct(reading, table, text)
        text = _case(text, {v: codes[fold(v)] for v in found if fold(v) in codes}, text)
    if not (reading.layout.has_totals and parts[0].heading):
        return Decoded(text, text)
    firsts = [f"{part.sql}::varchar" for part in parts]
    labels = reading.db.sql(
        f"select distinct v from (select unnest([{', '.join(firsts)}]) as v from {table}) "
        "where contains(lower(v), 'total')"
    ).fetchall()
    totals = ", ".join(literal(v) for (v,) in labels if reading.spellings.knows("total", v))
    is_total = " or ".join(f"{first} in ({totals})" for first in firsts) if totals else "false"
    text = f"case when {is_total} then null else {text} end"
    return Decoded(text, text, is_total)


def _code_text(reading: Reading, table: str, field: Field, part: Column) -> str:
    """A code as text, undoing what spreadsheets and data frames do to codes."""
    missing = missing_codes(reading, field.name, part.heading, is_identifier=True)
    text = f"{part.sql}::varchar"
    if "INT" in part.sql_type:
        return cells.without(text, missing)
    # NA is somebody's department.
    blanks = ["", *(b for b in reading.options.blanks if (field.name, b) != ("department", "NA"))]
    # All codes but the households' repeat a great deal, so each is looked at once.
    once = "" if field.name == "household_id" else "distinct"
    odd = _odd_codes(reading, f"(select {once} {part.sql} as code from {table})", blanks)
    if odd <= set(blanks):
        return cells.without(text, [*sorted(odd), *missing])
    text = cells.without(f"nfc_normalize({cells.trimmed(text)})", blanks)
    if field.kind.family == "text":
        return cells.without(text, missing)
    rounded, is_float, is_guarded = reading.db.sql(f"""
        select
            min(code) filter (regexp_full_match(code, '[0-9]([.,][0-9]+)?E[+][0-9]+')),
            bool_and(regexp_full_match(code, '-?[0-9]+[.,]0+')) filter (code < 'A'),
            bool_or(regexp_full_match(code, '=".*"|''[0-9]+'))
        from (select {once} {text} as code from {table})""").fetchall()[0]
    if rounded:
        raise CensusError(
            f"a spreadsheet has rounded its codes, as in `{rounded}`. Export the file again with "
            "that column formatted as text"
        )
    if is_float:
        text = f"regexp_replace({text}, '[.,]0+$', '')"
    if is_guarded:
        text = rf"""regexp_replace({text}, '^="(.*)"$|^''([0-9]+)$', '\1\2')"""
    return cells.without(text, missing)


def _odd_codes(reading: Reading, codes: str, blanks: list[str]) -> set[str]:
    """The blanks among `codes`, or at least one code that may need mending."""
    is_plain = (
        "case when regexp_full_match(code, '[0-9A-Za-z_-]+') then true else "
        f"regexp_matches(code, '^\\pL') and code = nfc_normalize({cells.trimmed('code')}) end"
    )
    found = reading.db.sql(f"""
        select distinct code from (select code::varchar as code from {codes})
        where code in ({", ".join(map(literal, blanks))}) or not {is_plain}
        limit {len(blanks) + 1}""")
    return {code for (code,) in found.fetchall()}


def _number(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    blanks = [*reading.options.blanks, *missing_codes(reading, field.name, column.heading)]
    if column.sql_type == "VARCHAR":
        codes: dict[str, object] = dict(_office_codes(reading, field))
        cell = _case(cells.trimmed(column.sql), codes, cells.trimmed(column.sql))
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
    values = _distinct(reading, table, subject)
    codes = {fold(code): meaning for code, meaning in _office_codes(reading, field).items()}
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
    given = _case(subject, unread, f"{subject}::varchar")
    if column.is_text or (field.kind.vocabulary and column.sql_type == "VARCHAR"):
        return Decoded(cells.looked_up(f"{subject}::varchar", meanings), given, is_total)
    otherwise = "null"
    if not field.kind.vocabulary:
        # A plain age needs no branch of its own, which keeps the expression short.
        otherwise = f"try_cast({subject} as integer)"
        meanings = {v: m for v, m in meanings.items() if v not in (str(m), f"{m}.0")} | unread
    return Decoded(_case(subject, meanings, otherwise), given, is_total)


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
