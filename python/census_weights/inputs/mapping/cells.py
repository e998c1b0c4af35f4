"""SQL that reads text cells as numbers, flags and codes, decided from the whole column."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.mapping.columnwise import in_scans, stacked_cells
from census_weights.inputs.mapping.missing import without_missing

_SPACES = " \t\r\n\u00a0\u202f\u2009\u200b\ufeff"
_GROUPERS = " \u00a0\u202f\u2009'’"
_MOSTLY = 2 / 3
_INTEGER = "123456789012345678"
_FEW_VALUES = 200
_SHORT = re.compile(r"[^\x00]{0,100}")
_EITHER_WAY = "'[-+−]?[1-9][0-9]{0,2}[.,][0-9]{3}%?'"


def trimmed(sql: str) -> str:
    return f"trim({sql}, {literal(_SPACES)})"


def without(sql: str, blanks: Iterable[str]) -> str:
    """`sql`, but null where it is one of `blanks`."""
    listed = ", ".join(map(literal, blanks))
    return f"case when {sql} not in ({listed}) then {sql} end" if listed else sql


def without_codes(sql: str, sql_type: str, codes: Iterable[str]) -> str:
    """A typed column as text, but null where it is one of `codes`. 9.0 counts as 9."""
    if "INT" in sql_type:
        return without(f"{sql}::varchar", [code for code in codes if code.lstrip("-").isdigit()])
    return without(f"regexp_replace({sql}::varchar, '[.]0+$', '')", codes)


def switch(subject: str, branches: Mapping[str, object], otherwise: str) -> str:
    """The value that `branches` has for `subject`, or else the SQL `otherwise`."""
    whens = " ".join(
        f"when {literal(key)} then {'null' if value is None else literal(value)}"
        for key, value in branches.items()
    )
    return f"case {subject} {whens} else {otherwise} end" if whens else otherwise


def looked_up(sql: str, values: Mapping[str, object]) -> str:
    """The text that `values` has for the text `sql`, or else null.

    DuckDB computes this once per entry of a Parquet dictionary, and a `case` once per row.
    """
    entries = [f"{literal(key)}: {literal(to)}" for key, to in values.items() if to is not None]
    return f"(map {{{', '.join(entries)}}})[{sql}]" if entries else "null::varchar"


def _number_pattern(decimal: str) -> str:
    grouper = "," if decimal == "." else "."
    whole = rf"(\d+|[1-9]\d{{0,2}}([{grouper}{_GROUPERS}]\d{{3}})+)"
    return literal(rf"[-+−]?({whole}([{decimal}]\d+)?|[{decimal}]\d+)([eE][-+]?\d+)?\s?%?")


def number(sql: str, decimal: str) -> str:
    """The trimmed text `sql` as a double, or null if it is not a number with that decimal mark."""
    dropped = ("," if decimal == "." else ".") + _GROUPERS + "%"
    digits = f"translate({sql}, {literal(decimal + '−' + dropped)}, '.-')"
    digits += f" || case when suffix({sql}, '%') then 'e-2' else '' end"
    is_number = f"regexp_full_match({sql}, {_number_pattern(decimal)})"
    return f"case when {is_number} then try_cast({digits} as double) end"


@dataclass(frozen=True)
class Profile:
    """How many of a text column's distinct values have each form."""

    values: int
    integers: int
    bare_numbers: int
    point_numbers: int
    comma_numbers: int
    codes: int
    flags: int
    padded: int
    either_way: str | None
    stray_word: str | None
    blanks: list[str]
    few_values: list[str] | None
    """All that the column holds, if that is little enough to write into SQL."""

    def decimal_mark(self, setting: str | None) -> str:
        if setting is None and self.either_way and self.point_numbers == self.comma_numbers:
            raise CensusError(f"`{self.either_way}` could have a decimal mark or a thousands mark")
        return setting or ("," if self.comma_numbers > self.point_numbers else ".")


_EMPTY = Profile(0, 0, 0, 0, 0, 0, 0, 0, None, None, [], None)


def profile(db: DuckDBPyConnection, table: str, sql: str, blanks: list[str]) -> Profile:
    return profiles(db, table, {sql: blanks})[sql]


def profiles(
    db: DuckDBPyConnection, table: str, blanks: Mapping[str, list[str]]
) -> dict[str, Profile]:
    """The profile of each column, given as its SQL with its blanks."""
    columns, found = list(blanks), {}
    for scan in in_scans(db, table, len(columns)):
        together = columns[scan]
        query = _profile_query(stacked_cells(table, together))
        rows = db.execute(query, [[blanks[sql] for sql in together]]).fetchall()
        for position, *figures, first in rows:
            is_few = len(first) <= _FEW_VALUES and all(map(_SHORT.fullmatch, first))
            figures.append(first if is_few else None)
            found[together[position]] = Profile(*figures)
    return {sql: found.get(sql, _EMPTY) for sql in columns}


def _profile_query(cells: str) -> str:
    def matching(pattern: str) -> str:
        return f"coalesce(sum(n) filter (regexp_full_match(cell, {pattern})), 0)"

    # One value stands for all plain integers, which spares the patterns millions of serial numbers.
    is_plain_integer = "strlen(v) < 19 and try_cast(v as bigint)::varchar = v and v not in blanks"
    return f"""
        with once as materialized (select distinct position, v from {cells}),
        listed as (
            select unnest(lists) as blanks, generate_subscripts(lists, 1) - 1 as position
            from (select ?::varchar[][] as lists)
        ),
        forms as (
            select position, count(*) as n,
                case when {is_plain_integer} then {literal(_INTEGER)} else v end as raw
            from once inner join listed using (position)
            group by position, raw
        ),
        trimmed as (
            select position, raw, n, {trimmed("raw")} as bare,
                case when bare <> '' and bare not in blanks then bare end as cell
            from forms inner join listed using (position)
        )
        from (
            select
                position,
                coalesce(sum(n) filter (cell is not null), 0),
                {matching("'-?[0-9]{1,18}'")},
                {matching(literal(r"-?[0-9]+([.][0-9]+)?([eE][-+]?[0-9]+)?"))},
                {matching(_number_pattern("."))},
                {matching(_number_pattern(","))},
                {matching("'0[0-9].*|[0-9]{19,}|[+][0-9]{7,}|[0-9]+[eE][0-9]+'")},
                {matching("'(?i)true|false'")},
                count(*) filter (cell <> raw),
                min(cell) filter (regexp_full_match(cell, {_EITHER_WAY})),
                min(cell) filter (not regexp_full_match(cell, '[-+−]?[0-9.,]+')),
                coalesce(list(raw) filter (cell is null), [])
            from trimmed group by position
        )
        inner join (select position, min(v, {_FEW_VALUES + 1}) from once group by position)
            using (position)"""


def decimal_mark(db: DuckDBPyConnection, table: str, sql: str, blanks: list[str]) -> str:
    """The mark that the column's values settle. Raises CensusError if they could have either.

    It is profiled only if it has a comma, or a point that could group thousands.
    """
    doubtful = f"regexp_matches({sql}, ',|[.][0-9]{{3}}([^0-9]|$)')"
    if not db.sql(f"select 1 from {table} where {doubtful} limit 1").fetchall():
        return "."
    return profile(db, table, sql, blanks).decimal_mark(None)


def typed(
    db: DuckDBPyConnection,
    sql: str,
    found: Profile,
    decimal: str | None,
    missing: Sequence[str] = (),
    answers: dict[str, list[Any]] | None = None,
) -> str:
    """A text column in the type that all its values have, null where it is one of `missing`.

    Leading zeros keep it text. Columns that share `answers` convert the same values only once.

    Raises CensusError for a column that is nearly, but not surely, one of numbers.
    """

    def read(text: str) -> str:
        return without_missing(*_converted(text, found, decimal), missing)

    if read(sql) == sql or not found.few_values:
        return read(sql)
    value = read("v")
    cells = f"unnest([{', '.join(map(literal, found.few_values))}]) as cells(v)"
    query = f"select v, ({value})::varchar, typeof({value}) from {cells}"
    answers = {} if answers is None else answers
    rows = answers[query] = answers.get(query) or db.sql(query).fetchall()
    return f"({looked_up(sql, {cell: text for cell, text, _ in rows})})::{rows[0][2]}"


def _converted(sql: str, found: Profile, decimal: str | None) -> tuple[str, str]:
    """The SQL that converts the column, and the type that it gives."""
    cell = without(sql, found.blanks)
    cell = trimmed(cell) if found.padded else cell
    if found.values == 0:
        return cell, "VARCHAR"
    if found.values == found.flags:
        return f"({cell})::boolean", "BOOLEAN"
    numbers = max(found.point_numbers, found.comma_numbers)
    if found.codes or numbers < found.values * _MOSTLY:
        return cell, "VARCHAR"
    if found.values == found.integers:
        return f"({cell})::bigint", "BIGINT"
    mark = found.decimal_mark(decimal)
    if found.values > (found.point_numbers if mark == "." else found.comma_numbers):
        stray = f", such as `{found.stray_word[:40]}`" if found.stray_word else ""
        raise CensusError(f"some of its values are not numbers written like the others{stray}")
    is_bare = mark == "." and found.values == found.bare_numbers
    return f"({cell})::double" if is_bare else number(cell, mark), "DOUBLE"
