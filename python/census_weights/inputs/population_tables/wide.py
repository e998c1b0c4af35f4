"""Turns a population table with a column per sex, per age or per both into a long one."""

from collections import Counter
from dataclasses import replace

from census_weights.common.errors import CensusError
from census_weights.common.sql import literal
from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.mapping.columns import find_column, named_column
from census_weights.inputs.population_tables.used_columns import (
    is_given,
    is_in_sql,
    is_mapped,
    with_columns,
)
from census_weights.inputs.wording.headings import SHARES, Parts, sexes_named, split_heading
from census_weights.inputs.wording.headings import (
    sex_headings as sex_headings,  # Its released path.
)
from census_weights.inputs.wording.words import age_span, fold, years_in

SEXES = ("male", "female")
HeadedColumns = list[tuple[Parts, Column]]


def has_sexes_across(reading: Reading, table: Table) -> bool:
    if any(sex in reading.options.columns for sex in SEXES):
        return True
    parts = (split_heading(reading, c.heading, True, False) for c in table.columns)
    return not is_given(reading, table, "sex") and len(sexes_named(reading, parts)) > 1


def lengthen(reading: Reading, table: Table) -> tuple[Reading, Table]:
    """The long table, and the reading without the entries of `columns` that it has used."""
    if any(sex in reading.options.columns for sex in SEXES):
        named = [(Parts(sex, None, ""), _sex_column(reading, table, sex)) for sex in SEXES]
        return _stacked(reading, table, named, _errors(reading, table, named, []))
    by_sex = has_sexes_across(reading, table)
    by_age = not is_given(reading, table, "age") and not find_column(table, "population")
    if not (by_sex or by_age):
        return reading, table
    free = [column for column in table.columns if not is_mapped(reading, column)]
    headed = [(split_heading(reading, c.heading, by_sex, by_age), c) for c in free]
    by_age = by_age and sum(bool(age_span(parts.age or "")) for parts, _ in headed) > 1
    if not by_age:
        headed = [(split_heading(reading, c.heading, by_sex, False), c) for c in free]
    headed = [(parts, column) for parts, column in headed if parts.sex or parts.age]
    if not (by_sex or by_age):
        return reading, table

    rests = _series(reading, [parts for parts, _ in headed], by_age)
    rest = _chosen(reading, rests, "population")
    if by_age:
        headed = _with_coded_headings(reading, free, headed, rests, rest)
    of_persons = _cells(reading, [entry for entry in headed if fold(entry[0].rest) == fold(rest)])
    errors = _errors(reading, table, of_persons, headed)
    others = [column for parts, column in headed if fold(parts.rest) in map(fold, rests)]
    unread = [c for c in free if c not in others and not is_in_sql(c, *reading.options.own_sql())]
    _account_for(reading, table, unread, of_persons if by_age else [])
    return _stacked(reading, table, of_persons, errors)


def _with_coded_headings(
    reading: Reading, free: list[Column], headed: HeadedColumns, rests: list[str], chosen: str
) -> HeadedColumns:
    """`codes.age` may name a whole heading, with the sex and the year that are in it."""
    codes = set(map(fold, reading.options.codes.get("age", {})))
    found = {column.sql: parts for parts, column in headed}
    for column in free:
        if fold(column.heading) in codes:
            own = split_heading(reading, column.heading, any(p.sex for p, _ in headed), False)
            sets = [rest for rest in rests if set(rest.split()) <= set(own.rest.split())]
            found[column.sql] = Parts(own.sex, column.heading, max(sets, key=len, default=chosen))
    return [(found[column.sql], column) for column in free if column.sql in found]


def _sex_column(reading: Reading, table: Table, sex: str) -> Column:
    source = reading.options.columns.get(sex)
    if not source or len(source.column or []) != 1:
        raise CensusError(f"name one column in {reading.setting(f'columns.{sex}')}.")
    return named_column(reading, table, sex, (source.column or [])[0])


def _series(reading: Reading, parts: list[Parts], by_age: bool) -> list[str]:
    """What tells apart the sets of columns that could each be the table, such as their years."""
    counted = Counter(
        p.rest for p in parts if (age_span(p.age or "") if by_age else sexes_named(reading, [p]))
    )
    several = [rest for rest, columns in counted.items() if columns > 1]
    return list({fold(rest): rest for rest in several or counted}.values())


def _matching(reading: Reading, rests: list[str], name: str) -> list[str]:
    source = reading.options.columns.get(name)
    named = source.column[0] if source and source.column else name
    wanted = fold(split_heading(reading, named, False, False).rest)
    exact = [rest for rest in rests if fold(rest) == wanted]
    return exact or [
        rest for rest in _counts(rests) if wanted in (*map(fold, rest.split()), *years_in(rest))
    ]


def _counts(rests: list[str]) -> list[str]:
    """The sets of columns that are no shares, if there are any."""
    return [rest for rest in rests if SHARES not in rest.split()] or rests


def _chosen(reading: Reading, rests: list[str], name: str) -> str:
    fitting = _matching(reading, rests, name)
    if name not in reading.options.columns and not fitting:
        fitting = [""] if "" in rests else _counts(rests)
    if len(fitting) != 1:
        raise CensusError(
            f"its columns of persons come in sets for {', '.join(f'`{r}`' for r in rests[:60])}. "
            f"Name one in {reading.setting(f'columns.{name}')}. If some of these words are the "
            f"sexes, say which is which in {reading.setting('codes.sex')} instead."
        )
    return fitting[0]


def _cells(reading: Reading, of_persons: HeadedColumns) -> HeadedColumns:
    """The columns to stack: the first of each total, and none whose code for age is null."""
    codes = reading.options.codes.get("age", {})
    ignored = {fold(code) for code, meaning in codes.items() if meaning is None}
    by_sex, by_age = any(p.sex for p, _ in of_persons), any(p.age for p, _ in of_persons)
    kept: HeadedColumns = []
    seen = set()
    for parts, column in of_persons:
        sex, age = (
            label if label and not reading.spellings.is_total(label) else None
            for label in (parts.sex, parts.age)
        )
        key = (sex and fold(sex), age and fold(age))
        is_total = (by_sex and not sex) or (by_age and not age)
        if key in seen and not is_total and not by_age:
            raise CensusError(
                f"several columns are called `{column.heading}`. If a row above them tells them "
                f"apart, set {reading.setting('header_rows')}. If not, name the two to read by "
                f"their positions in {reading.setting('columns')}, as in "
                "{male: column_4, female: column_5}."
            )
        if not (is_total and key in seen) and key[1] not in ignored:
            labels = (sex or "total") if by_sex else None, (age or "total") if by_age else None
            kept.append((Parts(*labels, parts.rest), column))
        seen.add(key)
    return kept


def _errors(
    reading: Reading, table: Table, of_persons: HeadedColumns, headed: HeadedColumns
) -> list[Column | None]:
    """The column with the standard error of each stacked column, if the table has any."""
    rests = _matching(reading, list({fold(p.rest): p.rest for p, _ in headed}.values()), "se")
    if len(rests) == 1:
        own = _cells(reading, [entry for entry in headed if fold(entry[0].rest) == fold(rests[0])])
        by_cell = {(parts.sex, parts.age): column for parts, column in own}
        return [by_cell.get((parts.sex, parts.age)) for parts, _ in of_persons]
    source = reading.options.columns.get("se")
    if source.column if source else find_column(table, "se"):
        raise CensusError(
            "it has several columns of persons and one `se`. Give each its own, headed like it "
            "with `se` added, or give the table a row for each sex and age."
        )
    return []


def _account_for(reading: Reading, table: Table, unread: list[Column], ages: HeadedColumns) -> None:
    """Figures among the ages may be persons, so their heading must be understood."""
    if not unread:
        return
    tests = ", ".join(
        f"bool_or(regexp_full_match({c.sql}::varchar, '[^\\pL]*[0-9][^\\pL]*( [a-z]+)?'))"
        for c in unread
    )
    found = reading.db.sql(f"select {tests} from {table.sql}").fetchall()[0]
    figures = [column for column, has_figures in zip(unread, found, strict=True) if has_figures]
    spans = [(span, table.columns.index(c)) for p, c in ages if (span := age_span(p.age or ""))]
    if spans:
        lacks_infants = min(span[0] for span, _ in spans) > 0
        first = min(position for _, position in spans) - lacks_infants
        strange = [
            column.heading
            for column in figures
            if table.columns.index(column) >= first
            and not reading.spellings.is_aside(column.heading)
            and not reading.spellings.is_total(column.heading)
        ]
        if strange:
            raise CensusError(
                f"{len(strange)} columns of figures stand among the ages, and their headings are "
                f"not understood: {', '.join(f'`{name}`' for name in strange[:10])}. Say what each "
                f'holds in {reading.setting("codes.age")}, as in {{"{strange[0]}": 80+}}: an age, '
                "total, unknown, or null if it counts nobody whom the other columns lack."
            )
    if figures:
        names = ", ".join(column.heading for column in figures[:20])
        reading.journal.note_left_out(f"{len(figures)} further columns of figures ({names})")
    is_spread = getattr(reading.options, "unlisted", None) == "spread" and any(
        reading.spellings.is_total(column.heading) for column in table.columns
    )
    for column in figures:
        if reading.spellings.knows("unknown", column.heading) and not is_spread:
            reading.warn(
                f"the persons in column `{column.heading}` have no sex, and are not in the "
                "benchmarks. Add them to the two sexes if they belong to the population."
            )


def _stacked(
    reading: Reading, table: Table, of_persons: HeadedColumns, errors: list[Column | None]
) -> tuple[Reading, Table]:
    lists, added = [], []
    for name in ("sex", "age"):
        if all(labels := [getattr(parts, name) for parts, _ in of_persons]):
            lists.append(f"unnest([{', '.join(map(literal, labels))}]) as _wide_{name}")
            added.append(Column(name, f"_wide_{name}"))
    for name, columns in (("population", [column for _, column in of_persons]), ("se", errors)):
        is_text = any(column and column.sql_type == "VARCHAR" for column in columns)
        sql_type = "VARCHAR" if is_text else "DOUBLE"
        if columns:
            figures = ", ".join(f"{c.sql if c else 'null'}::{sql_type}" for c in columns)
            lists.append(f"unnest([{figures}]) as _wide_{name}")
            # What the file says of their units stays with them.
            said = (replace(s, value_labels={}) for c in columns if c for s in c.stored)
            added.append(Column(name, f"_wide_{name}", sql_type, is_text, tuple(said)))
    names = [column.heading for column in added]
    kept = [column for column in table.columns if fold(column.heading) not in names]
    reading = with_columns(reading, dict.fromkeys([*SEXES, *names]))
    sql = f"(select *, {', '.join(lists)} from {table.sql})"
    return reading, replace(table, sql=sql, columns=kept + added)
