"""SQL that turns columns of the file into an identifier, exactly or not at all."""

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.catalogue import Field
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.files.stacking import EXACT_BELOW
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.codes import (
    ANY,
    Codebook,
    Decoded,
    distinct_codes,
    missing_codes,
    office_codes,
)
from census_weights.inputs.mapping.missing import is_number_type, without_missing

# 1.23E+15, 1,23457e+11, and a float of 16 digits or more. R writes a round 100000 as 1e+05.
_ROUNDED = (
    "[0-9]([.,][0-9]+)?E[+][0-9]+|[0-9][.,][0-9]+[eE][+]?[0-9]{2}|[0-9]e[+](1[5-9]|[2-9][0-9])"
    "|(9[0-9]{15}|[0-9]{17,})[.,]0+"
)
_SAMPLED_ROWS = 2000
_TELLING_CODES = 10


def decode_identifier(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    texts = [f"({_code_text(reading, table, field, part)})" for part in parts]
    text = " || '-' || ".join(texts)
    if len(parts) > 1 and not all("INT" in part.sql_type for part in parts):
        _check_parts_stay_apart(reading, table, field, parts, texts)
    if office_codes(reading, field):
        codes = Codebook(office_codes(reading, field).items())
        found = distinct_codes(reading, table, text)
        has_default = codes.has_default(found)
        meanings = {
            v: codes.get(v if v in codes else ANY) for v in found if has_default or v in codes
        }
        text = cells.switch(text, meanings, text)
    if not (reading.layout.has_totals and parts[0].heading):
        return Decoded(text, text)
    as_written = [f"{part.sql}::varchar" for part in parts]
    labels = reading.db.sql(
        f"select distinct v from (select unnest([{', '.join(as_written)}]) as v from {table}) "
        "where regexp_matches(v, '[^ -@]')"  # More than digits and the signs among them.
    ).fetchall()
    totals = ", ".join(literal(v) for (v,) in labels if reading.spellings.knows("total", v))
    is_total = " or ".join(f"{sql} in ({totals})" for sql in as_written) if totals else "false"
    if office_codes(reading, field):
        is_total = f"coalesce(({text}) = 'total', false) or {is_total}"
    text = f"case when {is_total} then null else {text} end"
    return Decoded(text, text, is_total)


def _check_parts_stay_apart(
    reading: Reading, table: str, field: Field, parts: list[Column], texts: list[str]
) -> None:
    """(`1-2`, `3`) and (`1`, `2-3`) would be one key. That takes a hyphen in two of the parts."""
    hyphens = ", ".join(f"bool_or(contains({part.sql}::varchar, '-'))" for part in parts)
    if sum(map(bool, reading.db.sql(f"select {hyphens} from {table}").fetchall()[0])) < 2:
        return
    collision = reading.db.sql(f"""
        select array_to_string(parts, '-') as joined, min(parts), max(parts)
        from (select distinct [{", ".join(texts)}] as parts from {table})
        where list_count(parts) = {len(parts)}
        group by joined having count(*) > 1 order by joined limit 1""").fetchall()
    for joined, one, other in collision:
        names = ", ".join(f'"{part.heading}"' for part in parts)
        raise CensusError(
            f"the keys ({', '.join(one)}) and ({', '.join(other)}) would both become `{joined}`. "
            f"Join the parts with a sign that they lack: set "
            f"{reading.setting(f'columns.{field.name}')} to {{sql: 'concat_ws(''/'', {names})'}}"
        )


def _code_text(reading: Reading, table: str, field: Field, part: Column) -> str:
    """A code as text, undoing what spreadsheets and data frames do to codes."""
    missing = missing_codes(reading, field.name, part.heading, is_identifier=True)
    if field.kind.family == "identifier":
        _check_type_is_exact(reading, table, part)
    if field.name == "household_id":
        _warn_of_cut_digits(reading, table, part)
    if is_number_type(part.sql_type):
        text, missing = f"({without_missing(part.sql, part.sql_type, missing)})::varchar", []
    else:
        text = f"{part.sql}::varchar"
    if "INT" in part.sql_type:
        return text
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
    rounded, is_float, is_guarded, has_tail = reading.db.sql(f"""
        select
            min(code) filter (regexp_full_match(code, {literal(_ROUNDED)})),
            bool_and(regexp_full_match(code, '-?[0-9]+[.,]0+')) filter (code < 'A'),
            bool_or(regexp_full_match(code, '=".*"|''[0-9]+')),
            bool_or(suffix(code, '.0'))
        from (select {once} {text} as code from {table})""").fetchall()[0]
    if rounded and not is_number_type(part.sql_type):
        raise CensusError(
            f"a spreadsheet has rounded its codes, as in `{rounded}`. Export the file again with "
            "that column formatted as text"
        )
    if is_float:
        text = f"regexp_replace({text}, '[.,]0+$', '')"
    elif has_tail and len(part.stored) > 1:
        text = _without_float_tails(reading, table, text)
    if is_guarded:
        text = rf"""regexp_replace({text}, '^="(.*)"$|^''([0-9]+)$', '\1\2')"""
    return cells.without(text, missing)


def _without_float_tails(reading: Reading, table: str, text: str) -> str:
    """One file of a stack may write all its codes as 7.0, and the others as 7."""
    files = reading.db.sql(f"""
        select _file from (select _file, {text} as code from {table}) group by _file
        having bool_and(regexp_full_match(code, '-?[0-9]+[.]0')) order by _file""").fetchall()
    bare = f"regexp_replace({text}, '[.]0$', '')"
    names = ", ".join(literal(file) for (file,) in files)
    return f"case when _file in ({names}) then {bare} else {text} end" if files else text


def _check_type_is_exact(reading: Reading, table: str, part: Column) -> None:
    """A floating-point number that large stands for several codes."""
    limits = {literal(s.file): s.exact_below for s in part.stored if s.exact_below}
    tests = [f"(_file = {file} and size >= {limit!r})" for file, limit in limits.items()]
    if part.sql_type in EXACT_BELOW:
        tests.append(f"size >= {EXACT_BELOW[part.sql_type]!r}")
    if not tests:
        return
    sizes = f"select _file, abs(try_cast({part.sql} as double)) as size from {table}"
    found = reading.db.sql(
        f"from ({sizes}) where isfinite(size) and ({' or '.join(tests)}) limit 1"
    )
    for file, size in found.fetchall():
        raise CensusError(
            f"{file} stores `{part.heading or 'its sql'}` as a floating-point number, which rounds "
            f"codes as long as {size:.0f}, so that different ones may have merged. Export the file "
            "again from its source, with that column as text or as a long integer"
        )


def _warn_of_cut_digits(reading: Reading, table: str, part: Column) -> None:
    """Excel keeps 15 digits of a number and writes zeros for the rest."""
    long, cut, example = reading.db.sql(f"""
        select count(*), count(*) filter (rtrim(code[16:], '0') = ''), min(code)
        from (select distinct code from (
            select regexp_replace({part.sql}::varchar, '[.]0$', '') as code from {table}
            limit {_SAMPLED_ROWS}
        ))
        where regexp_full_match(code, '[1-9][0-9]{{15,}}')""").fetchall()[0]
    if long == cut >= _TELLING_CODES:
        reading.warn(
            f"the codes of `{part.heading}` have only zeros after their 15th digit, as in "
            f"`{example}`. A spreadsheet does that, and so merges households. If one saved this "
            "file, export it again with that column formatted as text.",
            part.heading,
        )


def _odd_codes(reading: Reading, codes: str, blanks: list[str]) -> set[str]:
    """The blanks among `codes`, or at least one code that may need mending."""
    is_simple = "regexp_full_match(code, '[0-9A-Za-z_-]+')"
    is_name = rf"regexp_matches(code, '^\pL') and code = nfc_normalize({cells.trimmed('code')})"
    # Compiling the class of all letters takes longer than reading a small table.
    for is_plain in (is_simple, f"case when {is_simple} then true else {is_name} end"):
        found = reading.db.sql(f"""
            select distinct code from (select code::varchar as code from {codes})
            where code in ({", ".join(map(literal, blanks))}) or not {is_plain}
            limit {len(blanks) + 1}""")
        if (odd := {code for (code,) in found.fetchall()}) <= set(blanks):
            break
    return odd
