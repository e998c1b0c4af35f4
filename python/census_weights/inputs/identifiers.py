"""SQL that turns columns of the file into an identifier."""

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs import cells
from census_weights.inputs.catalogue import Field
from census_weights.inputs.codes import Decoded, distinct_codes, missing_codes, office_codes
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.words import fold


def decode_identifier(reading: Reading, table: str, field: Field, parts: list[Column]) -> Decoded:
    text = " || '-' || ".join(f"({_code_text(reading, table, field, part)})" for part in parts)
    codes = {fold(code): meaning for code, meaning in office_codes(reading, field).items()}
    if codes:
        found = distinct_codes(reading, table, text)
        text = cells.switch(text, {v: codes[fold(v)] for v in found if fold(v) in codes}, text)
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
