"""Gives an opened table its standard columns, its filter and its pass-through columns."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

import duckdb

from census_weights.common.errors import CensusError, did_you_mean, first_line
from census_weights.common.phrases import listed, quotes_hint
from census_weights.common.sql import enclosed, identifier, literal
from census_weights.inputs.catalogue import AS_FOUND, MATCHING_FIELDS, MICRODATA, Field, Layout
from census_weights.inputs.context import MISSING_CODE_SUFFIX, Column, Reading, Table
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.codes import ANY, Decoded, missing_codes, office_codes
from census_weights.inputs.mapping.fields import decode
from census_weights.inputs.mapping.labels import agreed_labels
from census_weights.inputs.mapping.missing import without_missing
from census_weights.inputs.wording.words import fold, suggest


@dataclass
class StandardInput:
    """An input as a query with the standard columns.

    `headings` has the standard columns that were found, each with its name in the file.
    `passed` has the further columns, each with its name in the query.
    `refused` has the standard columns that could not be read.
    `origins` has the column of the file behind each column of the query that has just one.
    """

    sql: str
    headings: dict[str, str] = field(default_factory=dict)
    passed: dict[str, str] = field(default_factory=dict)
    refused: set[str] = field(default_factory=set)
    origins: dict[str, Column] = field(default_factory=dict)
    rows: int = 0


def empty(layout: Layout) -> StandardInput:
    items = ["null::varchar as _file", "null::bigint as _row", *_standard_items(layout, {}, 1)]
    return StandardInput(f"select {', '.join(items)} where false")


def map_table(reading: Reading, table: Table, taken: Collection[str]) -> StandardInput:
    """Problems with single columns are reported, and the other columns are still read.

    A pass-through column whose name is among `taken` is renamed.
    """
    _check_names(reading, table)
    mapped = StandardInput("")
    sources = _sources(reading, table, mapped.refused)
    consumed = [
        parts[0]
        for standard, parts in sources.items()
        if [fold(part.heading) for part in parts] == [fold(standard.name)]
        and not standard.also_passes
    ]
    passing = [c for c in table.columns if reading.layout.passes_through and c not in consumed]
    keys = [c for f, parts in sources.items() if f.kind.family == "identifier" for c in parts]
    named = _named_in_sql(reading, table)
    aliases = {column.sql: f"{column.sql}_typed" for column in passing} | named
    wanted = [column for column in table.columns if column.sql in aliases]
    typed = _typed_columns(reading, table, wanted, keys)
    # The many queries that settle the standard columns need not bind the further ones.
    narrow = _with_columns(table, {alias: typed[sql] for sql, alias in named.items()})
    mapped.rows = _count_kept(reading, narrow)
    decoded = _decoded(reading, _kept(reading, narrow), sources, mapped)
    rows = _with_columns(table, {aliases[sql]: value for sql, value in typed.items()})
    scale = getattr(reading.options, "scale", 1)
    items = ["_file", "_row", *_standard_items(reading.layout, decoded, scale)]
    for column, name in _passing_names(passing, [*taken, *reading.layout.names]):
        mapped.passed.setdefault(column.heading, name)
        mapped.origins[name] = column
        items.append(f"{aliases[column.sql]} as {identifier(name)}")
        if column not in keys and not _is_read_by_labels(column, sources):
            _warn_of_disputed_labels(reading, column)
    mapped.sql = f"select {', '.join(items)} from {_kept(reading, rows)}"
    return mapped


def _sources(reading: Reading, table: Table, refused: set[str]) -> dict[Field, list[Column]]:
    """The columns of the file that hold each standard column; none for one that is computed."""
    sources: dict[Field, list[Column]] = {}
    absent = []
    for standard in reading.layout.fields:
        if any(found.name in standard.unless for found in sources):
            continue
        try:
            parts = _file_columns(reading, table, standard)
        except CensusError as error:
            reading.report(str(error), standard.name)
            refused.add(standard.name)
            continue
        if parts or standard.name in reading.options.columns:
            sources[standard] = parts
        elif standard.is_required:
            absent.append(standard.name)
    if absent:
        reading.report(_absence(reading, absent, [c.heading for c in table.columns]), absent[0])
        refused.update(absent)
    return sources


def _absence(reading: Reading, names: list[str], headings: list[str]) -> str:
    if len(names) == 1:
        return (
            f"it has no column `{names[0]}`. {suggest(names[0], headings)} Add it, or name the "
            f"one that holds it in {reading.setting(f'columns.{names[0]}')}."
        )
    nearest = (did_you_mean(name, headings, fold) for name in names[:-1])
    return " ".join(
        [
            f"it has {listed(f'no column `{name}`' for name in names)}.",
            *filter(None, nearest),
            suggest(names[-1], headings),
            f"Name the ones that hold them in {reading.setting('columns')}.",
        ]
    )


def _decoded(
    reading: Reading, rows: str, sources: dict[Field, list[Column]], mapped: StandardInput
) -> dict[str, Decoded]:
    decoded: dict[str, Decoded] = {}
    for standard, found in sources.items():
        try:
            parts = found or [_computed_column(reading, rows, standard)]
            if (
                standard.kind == AS_FOUND
                and len(parts) == 1
                and not office_codes(reading, standard)
            ):
                (value,) = _typed_columns(reading, Table(rows, parts), parts, keys=[]).values()
                decoded[standard.name] = Decoded(value, "null")
            else:
                decoded[standard.name] = decode(reading, rows, standard, parts)
            if standard.kind.family == "age_from":
                last = replace(standard, kind=replace(standard.kind, family="age_to"))
                decoded["age_to"] = Decoded(decode(reading, rows, last, parts).value, "null")
        except (CensusError, duckdb.DataError, duckdb.ProgrammingError) as error:
            text = f"{error}."
            if not isinstance(error, CensusError):
                source = reading.options.columns.get(standard.name)
                hint = quotes_hint((source and source.sql) or "", str(error))
                text = f"{first_line(error)}. {hint or 'Correct its `sql` in census.yml.'}"
            reading.report(f"column `{standard.name}` cannot be read: {text}", standard.name)
            mapped.refused.add(standard.name)
            continue
        mapped.headings[standard.name] = " + ".join(p.heading for p in parts) or standard.name
        if len(found) == 1:
            mapped.origins[standard.name] = found[0]
    return decoded


def _standard_items(layout: Layout, decoded: dict[str, Decoded], scale: float) -> list[str]:
    totals = " or ".join(["false", *(found.is_total for found in decoded.values())])
    items = [f"coalesce({totals}, false) as _is_total", f"{scale!r}::double as _scale"]
    for standard in layout.fields:
        found = decoded.get(standard.name, Decoded("null", "null"))
        value = f"({found.value})"
        if standard.kind.sql_type:
            value += f"::{standard.kind.sql_type}"
        if standard.is_scaled and scale != 1:
            # 1.001 thousand is 1001, and not 1000.9999999999999.
            value = f"printf('%.15g', {value} * {scale!r})::double"
        items.append(f"{value} as {identifier(standard.name)}")
        items.append(f"({found.given})::varchar as {identifier(f'_given_{standard.name}')}")
    return items


def _passing_names(passing: list[Column], taken: list[str]) -> list[tuple[Column, str]]:
    """A column of missing codes follows the name of the column that they are of."""
    used = {name.lower() for name in taken}
    natural = {column.heading.lower() for column in passing}
    named: list[tuple[Column, str]] = []
    followers: dict[str, str] = {}
    for column in passing:
        name = followers.get(column.heading, column.heading)
        while (
            name.lower() in used
            or name.startswith("_")
            or (name != column.heading and name.lower() in natural)
        ):
            name = f"{name.lstrip('_')}_input"
        used.add(name.lower())
        followers[column.heading + MISSING_CODE_SUFFIX] = name + MISSING_CODE_SUFFIX
        named.append((column, name))
    return named


def _is_read_by_labels(column: Column, sources: dict[Field, list[Column]]) -> bool:
    return any(standard.kind.vocabulary and column in found for standard, found in sources.items())


def _warn_of_disputed_labels(reading: Reading, column: Column) -> None:
    if dispute := agreed_labels(column)[1]:
        reading.warn(
            f"the files label the codes of `{column.heading}` differently: {dispute}. The codes "
            "were kept as they are, without those labels. If they mean different things, recode "
            "the files alike.",
            column.heading,
        )


def _check_names(reading: Reading, table: Table) -> None:
    names = reading.layout.names
    if reading.layout.name in MICRODATA:
        names = list(dict.fromkeys([*names, *(own.name for own in MATCHING_FIELDS)]))
    for key, allowed in (("columns", names), ("codes", [*names, ANY])):
        for name in [name for name in getattr(reading.options, key) if name not in allowed]:
            setting = reading.setting(f"{key}.{name}")
            reading.report(f"{setting} is not a standard column. {suggest(name, names)}", name)
    known = [column.heading for column in table.columns] + names
    folded = set(map(fold, known))
    for name in reading.options.missing:
        if name != ANY and fold(name) not in folded:
            setting = reading.setting("missing")
            reading.report(
                f"{setting} names `{name}`, which is no column. {suggest(name, known)}", name
            )


def find_column(table: Table, name: str) -> Column | None:
    """The column with this heading, whatever its case, accents and spacing."""
    alike = [column for column in table.columns if fold(column.heading) == fold(name)]
    found = [column for column in alike if column.heading == name] or alike
    if len(found) > 1:
        raise CensusError(
            f"{len(found)} columns are called `{name}`. Rename all but one, or name the one to "
            "read by its position in `columns`, as column_4 for the fourth."
        )
    return found[0] if found else None


def named_column(reading: Reading, table: Table, standard: str, name: str) -> Column:
    """The column that census.yml names for a standard one."""
    if column := find_column(table, name):
        return column
    raise CensusError(
        f"it has no column `{name}`. {suggest(name, [c.heading for c in table.columns])} "
        f"Correct {reading.setting(f'columns.{standard}')}."
    )


def _file_columns(reading: Reading, table: Table, standard: Field) -> list[Column]:
    if source := reading.options.columns.get(standard.name):
        return [named_column(reading, table, standard.name, name) for name in source.column or []]
    for name in (standard.name, *standard.aliases):
        if column := find_column(table, name):
            return [column]
    return []


def _computed_column(reading: Reading, rows: str, standard: Field) -> Column:
    source = reading.options.columns[standard.name]
    sql = enclosed(source.sql) if source.sql else f"({literal(source.value)}::varchar)"
    result = reading.db.sql(f"select {sql} as value from {rows}")
    # An expression that fails on some row must do so here, where it can be explained.
    result.aggregate("count(value)").fetchall()
    return Column("", sql, str(result.types[0]))


def _named_in_sql(reading: Reading, table: Table) -> dict[str, str]:
    """By their SQL, the names of the columns that `where` or a `sql` may use."""
    user_sql = " ".join(reading.options.own_sql()).lower()
    first = {column.heading.lower(): column for column in reversed(table.columns)}
    return {
        column.sql: identifier(column.heading)
        for name, column in first.items()
        if name in user_sql and not name.startswith("_")
    }


def _with_columns(table: Table, added: dict[str, str]) -> str:
    items = ["*", *(f"{sql} as {name}" for name, sql in added.items())]
    return f"(select {', '.join(items)} from {table.sql})"


def _kept(reading: Reading, rows: str) -> str:
    where = reading.options.where
    return f"(from {rows} where {enclosed(where)})" if where else rows


def _count_kept(reading: Reading, rows: str) -> int:
    """How many rows `where` keeps. The journal counts the others by file."""
    where = reading.options.where
    condition = enclosed(where) if where else "true"
    kept = f"filter (where {condition})"
    # One row of a wide table has become several. A host's model has no `_row`.
    may_be_wide = where and reading.layout.has_totals
    in_file = f"count(distinct _row), count(distinct _row) {kept}" if may_be_wide else "0, 0"
    try:
        counts = reading.db.sql(
            f"select _file, count(*), count(*) {kept}, {in_file} from {rows} group by _file"
        ).fetchall()
    except (duckdb.DataError, duckdb.ProgrammingError) as error:
        remedy = "Correct it; it uses the file's own column names."
        raise CensusError(
            f"{reading.setting('where')} fails: {first_line(error)}. "
            f"{quotes_hint(where or '', str(error)) or remedy}"
        ) from None
    for file, *figures in counts:
        count, left = figures[2:] if figures[2] else figures[:2]
        if left < count:
            note = f"{count - left:,} of {count:,} rows that `where` does not keep"
            reading.journal.note_left_out(note, file)
    return int(sum(row[2] for row in counts))


def _typed_columns(
    reading: Reading, table: Table, columns: list[Column], keys: list[Column]
) -> dict[str, str]:
    """By its SQL, each column in its own type, and null where it has a missing code."""
    missing = {c.sql: missing_codes(reading, c.heading, is_identifier=c in keys) for c in columns}
    untyped = [c.sql for c in columns if c.is_text and c.sql_type == "VARCHAR"]
    blanks = {sql: [*reading.options.blanks, *missing[sql]] for sql in untyped}
    found = cells.profiles(reading.db, table.sql, blanks)
    answers: dict[str, list[Any]] = {}

    def typed(column: Column) -> str:
        sql, codes = column.sql, missing[column.sql]
        if sql not in found:
            return without_missing(sql, column.sql_type, codes)
        try:
            return cells.typed(reading.db, sql, found[sql], reading.options.decimal, codes, answers)
        except CensusError as error:
            if column not in keys:
                if by_file := _numbers_by_file(reading, table, column, codes):
                    return by_file
                _warn_of_text(reading, column, error)
            return without_missing(cells.without(sql, found[sql].blanks), "VARCHAR", codes)

    return {column.sql: typed(column) for column in columns}


def _warn_of_text(reading: Reading, column: Column, cause: CensusError) -> None:
    reading.warn(
        f"column `{column.heading}` stays text, because {cause}. To make it a number, set "
        f"{reading.setting('decimal')} to '.' or ',', or list its codes for no answer in "
        f"{reading.setting('missing')}.",
        column.heading,
    )


def _numbers_by_file(reading: Reading, table: Table, column: Column, missing: list[str]) -> str:
    """The column as numbers if each file of a stack settles its own decimal mark; else nothing."""
    whens = []
    for stored in column.stored if len(column.stored) > 1 else ():
        is_its = f"_file = {literal(stored.file)}"
        rows, blanks = f"(from {table.sql} where {is_its})", [*reading.options.blanks, *missing]
        found = cells.profile(reading.db, rows, column.sql, blanks)
        if found.values > max(found.point_numbers, found.comma_numbers):
            return ""
        try:
            own = cells.typed(reading.db, column.sql, found, reading.options.decimal, missing)
        except CensusError:
            return ""
        whens.append(f"when {is_its} then ({own})::double")
    return f"case {' '.join(whens)} end" if whens else ""
