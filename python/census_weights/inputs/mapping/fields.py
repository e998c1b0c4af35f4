"""SQL that turns a column of the file into a standard column."""

import re
from collections.abc import Iterable
from dataclasses import replace

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.common.sql import literal
from census_weights.inputs.catalogue import FLAG, Field
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.mapping import cells, labels
from census_weights.inputs.mapping.codes import (
    ANY,
    Codebook,
    Decoded,
    distinct_codes,
    missing_codes,
    office_codes,
)
from census_weights.inputs.mapping.identifiers import decode_identifier
from census_weights.inputs.mapping.missing import without_missing
from census_weights.inputs.wording.words import age_span, fold


def decode(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    """How to read `field` from its columns of `table`. Several parts make a composite key."""
    if field.kind.is_verbatim:
        return decode_identifier(reading, table, field, parts)
    if field.kind.family == "free_text":
        return _free_text(reading, field, parts)
    if len(parts) > 1:
        raise CensusError("only an identifier can be made of several columns. Name one")
    if field.kind.family in ("number", "ratio"):
        return _number(reading, table, field, parts[0])
    if field.kind.family == "chance":
        return _chance(reading, table, field, parts[0])
    return _coded_by_file(reading, table, field, parts[0])


def _free_text(reading: Reading, field: Field, parts: list[Column]) -> Decoded:
    """Such as a name in two columns. It is never looked at here, so no message can quote it."""
    texts = [
        cells.without(
            f"trim({part.sql}::varchar)",
            ["", *reading.options.blanks, *missing_codes(reading, field.name, part.heading)],
        )
        for part in parts
    ]
    return Decoded(f"nullif(concat_ws(' ', {', '.join(texts)}), '')", "null")


def _chance(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    """Yes and no are 1 and 0, in any spelling, and a fraction stands for itself."""
    is_fraction = rf"(regexp_matches({column.sql}::varchar, '[.,]\d*[1-9]|\d *%|\d[eE]-') is true)"
    as_flag = replace(field, kind=FLAG)
    flag = _coded_by_file(reading, f"(from {table} where not {is_fraction})", as_flag, column)
    fraction = _number(reading, f"(from {table} where {is_fraction})", field, column)
    return Decoded(
        f"if({is_fraction}, {fraction.value}, ({flag.value})::boolean::double)",
        f"if({is_fraction}, ({fraction.given})::varchar, ({flag.given})::varchar)",
    )


def _number(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    missing = missing_codes(reading, field.name, column.heading)
    codes = office_codes(reading, field)
    _check_number_labels(reading, table, field, column, [*missing, *codes])
    if column.sql_type == "VARCHAR":
        blanks = [*reading.options.blanks, *missing]
        cell = cells.switch(cells.trimmed(column.sql), codes, cells.trimmed(column.sql))
        given = cells.without(cell, ["", *blanks])
        try:
            mark = reading.options.decimal or cells.decimal_mark(reading.db, table, cell, blanks)
            value = cells.number(given, mark)
        except CensusError as error:
            raise CensusError(f"{error}. Set {reading.setting('decimal')} to '.' or ','") from None
        if (answered := without_missing(value, "DOUBLE", missing)) != value:
            given = f"case when ({value}) is null or ({answered}) is not null then {given} end"
            value = answered
    else:
        cell = without_missing(column.sql, column.sql_type, missing)
        text = cells.without_codes(f"({cell})", column.sql_type, reading.options.blanks)
        given = cells.switch(text, codes, text)
        value = f"try_cast({given if codes else cell} as double)"
    factor = reading.options.units.get(field.name, 1)
    if factor != 1:
        # Through text, so that 7 per cent is the very 0.07 that a share would be.
        product = f"printf('%.15g', ({value}) * {factor!r})::double"
        value = f"case when suffix({given}, '%') then {value} else {product} end"
    is_valid = f"({value}) between {field.kind.limits[0]!r} and {field.kind.limits[1]!r}"
    if field.kind.sql_type == "integer":
        is_valid += f" and ({value}) % 1 = 0"
    if field.kind.family == "ratio" and factor == 1:
        is_valid += f" and (({value}) <= 1 or suffix({given}, '%'))"
    return Decoded(f"case when {is_valid} then {value} end", given)


def _check_number_labels(
    reading: Reading, table: str, field: Field, column: Column, explained: list[str]
) -> None:
    """A count of 99 that its file labels as no answer is no count."""
    is_explained = Codebook((code, None) for code in explained)
    unread = {
        code: label
        for stored in column.stored
        for code, label in stored.value_labels.items()
        if code not in is_explained
        and not labels.labelled_text(reading, field, code, label)
        and reading.db.sql(f"""
            select 1 from {table} where _file = {literal(stored.file)}
            and try_cast({column.sql} as double) = try_cast({literal(code)} as double) limit 1
        """).fetchall()
    }
    if unread:
        raise labels.not_understood(reading, field, unread)


def _coded_by_file(reading: Reading, table: str, field: Field, column: Column) -> Decoded:
    """Each file of a stack is read by its own labels."""
    groups: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for stored in column.stored:
        groups.setdefault(tuple(stored.value_labels.items()), []).append(literal(stored.file))
    if len(groups) < 2:
        return _coded(reading, table, field, column, Codebook(next(iter(groups), ())))
    read = {}
    for value_labels, files in groups.items():
        is_theirs = f"_file in ({', '.join(files)})"
        rows = f"(from {table} where {is_theirs})"
        read[is_theirs] = _coded(reading, rows, field, column, Codebook(value_labels))

    def by_file(part: str, sql_type: str) -> str:
        whens = (f"when {test} then ({getattr(d, part)})::{sql_type}" for test, d in read.items())
        return f"case {' '.join(whens)} end"

    return Decoded(
        by_file("value", field.kind.sql_type),
        by_file("given", "varchar"),
        by_file("is_total", "boolean"),
    )


def _coded(
    reading: Reading, table: str, field: Field, column: Column, value_labels: Codebook
) -> Decoded:
    """Words and ages: each distinct value is read once, and SQL only looks it up."""
    subject = f"{column.sql}::varchar" if column.sql_type.startswith("ENUM") else column.sql
    values = distinct_codes(reading, table, subject)
    spelled = _spelled(reading, field, column, values, value_labels)
    totals = [v for v, text in spelled.items() if _is_total(reading, field, text)]
    spelled = {value: text for value, text in spelled.items() if value not in totals}
    meanings = _meanings(reading, field, column, spelled)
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


def _spelled(
    reading: Reading, field: Field, column: Column, values: list[str], value_labels: Codebook
) -> dict[str, str]:
    """The text to read for each value that is not empty. census.yml outranks the file's labels."""
    missing = dict.fromkeys(missing_codes(reading, field.name, column.heading))
    codes = Codebook((office_codes(reading, field) | missing).items())
    has_default = bool(field.kind.vocabulary) and codes.has_default(values)
    needs_labels = labels.overturns_usual_codes(reading, field, column)
    spelled: dict[str, str | None] = {}
    unread: dict[str, str | None] = {}
    for value in values:
        label = value_labels.get(value)
        if value in codes:
            spelled[value] = codes.get(value)
        elif label and label in codes:
            spelled[value] = codes.get(label)
        elif not label and value.strip() in ("", *reading.options.blanks):
            continue
        elif has_default:
            spelled[value] = codes.get(ANY)
        elif label and (text := labels.labelled_text(reading, field, value, label)):
            spelled[value] = text
        elif label or (needs_labels and value[0].isdigit()):
            unread[value] = label
        else:
            spelled[value] = value
    if unread:
        raise labels.not_understood(reading, field, unread)
    return {value: text for value, text in spelled.items() if text is not None}


def _is_total(reading: Reading, field: Field, text: str) -> bool:
    words = field.kind.vocabulary
    if not reading.layout.has_totals or (words and reading.spellings.knows(words, text)):
        return False
    # A block of one sex often prints its total against the word for that sex.
    names_block = not words and text[:1].isalpha() and reading.spellings.knows("sex", text)
    return names_block or reading.spellings.is_total(text)


def _meanings(
    reading: Reading, field: Field, column: Column, spelled: dict[str, str]
) -> dict[str, object]:
    if not field.kind.vocabulary:
        return {value: _age(field, text) for value, text in spelled.items()}
    # The headings tell the language: V is a man under `Sexo`, and a woman under `Geslacht`.
    named = [name for source in reading.options.columns.values() for name in source.column or []]
    beside = {fold(text) for text in (*spelled.values(), column.heading, *named)}
    try:
        meanings: dict[str, object] = {
            value: None
            if re.match(r"\s*[-+]?\d+[.,]\d*[1-9]", text)
            else reading.spellings.meaning(field.kind.vocabulary, text, beside)
            for value, text in spelled.items()
        }
    except CensusError as error:
        doubt = f"{error}, and the other values do not settle it"
        raise _ask_for_codes(reading, field, doubt, spelled) from None
    signs = {value: meanings[value] for value in spelled if len(fold(value)) == 1}
    is_guessed = any(spelled[value] == value for value in signs)
    # With N coded as female, the Hungarian F would make everybody a woman.
    is_one_sex = set(meanings.values()) in ({"male"}, {"female"})
    if is_one_sex and is_guessed and len(set(map(fold, signs))) > 1:
        raise _ask_for_codes(reading, field, "all its codes would mean the same sex", spelled)
    return meanings


def _ask_for_codes(
    reading: Reading, field: Field, doubt: str, values: Iterable[str]
) -> CensusError:
    return CensusError(
        f"{doubt}. Say for each of {listed((f'`{value}`' for value in values), 10)} whether it is "
        f"{field.kind.expected} in {reading.setting(f'codes.{field.name}')}, in the form "
        "{X: male, Y: female}"
    )


def _age(field: Field, text: str) -> int | None:
    span = age_span(text)
    if span is None or (field.kind.family == "age" and span[1] not in (None, span[0])):
        return None
    return span[1] if field.kind.family == "age_to" else span[0]
