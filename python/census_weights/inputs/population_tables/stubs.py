"""Gives each row of a published table the labels that its layout only implies."""

import re
from dataclasses import replace

from census_weights.common.sql import literal
from census_weights.inputs.context import Column, Reading, Table
from census_weights.inputs.mapping import cells
from census_weights.inputs.mapping.columns import find_column
from census_weights.inputs.population_tables.used_columns import is_given, is_in_sql, source_column
from census_weights.inputs.population_tables.wide import has_sexes_across
from census_weights.inputs.wording.words import age_span, fold, joined_dimensions

MAX_ROWS = 200_000
_ABOVE = "over (partition by _file order by _row)"


def split_dimensions(table: Table) -> Table:
    """Eurostat's first column, `unit,age,sex,geo\\TIME_PERIOD`, as a column for each dimension."""
    stub = table.columns[0]
    names = joined_dimensions(stub.heading)
    if not names or any(find_column(table, name) for name in names):
        return table
    added = [Column(name, f"_dimension_{k}", is_text=True) for k, name in enumerate(names, 1)]
    items = [f"split_part({stub.sql}, ',', {k}) as {c.sql}" for k, c in enumerate(added, 1)]
    sql = f"(select *, {', '.join(items)} from {table.sql})"
    return replace(table, sql=sql, columns=[stub, *added, *table.columns[1:]])


def fill_down(reading: Reading, table: Table) -> Table:
    """A department or sex that is printed only where it changes holds for the rows below."""
    for name in ("department", "sex"):
        column = source_column(reading, table, name)
        if column is None or not column.is_text:
            continue
        if "null" in (where := reading.options.where or "").lower() and is_in_sql(column, where):
            continue  # Its empty cells have a meaning of their own.
        label = f"nullif({cells.trimmed(column.sql + '::varchar')}, '')"
        is_sparse = reading.db.sql(f"""
            select count(label) * 2 <= count(*) and count(*) filter (label = above) = 0
            from (select {label} as label, lag({label}) {_ABOVE} as above from {table.sql})
        """).fetchall()[0][0]
        if is_sparse:
            filled = f"last_value({label} ignore nulls) {_ABOVE} as {column.sql}"
            table = replace(table, sql=f"(select * replace ({filled}) from {table.sql})")
    return table


def label_sections(reading: Reading, table: Table) -> Table:
    """A sex or department that heads a run of ages, in the ages' own column, becomes a column.

    The heading's row becomes the total of its section, and is checked if it has figures.
    """
    column = source_column(reading, table, "age")
    lacks_sex = not is_given(reading, table, "sex") and not has_sexes_across(reading, table)
    lacks_department = not is_given(reading, table, "department")
    if column is None or column.sql_type != "VARCHAR" or not (lacks_sex or lacks_department):
        return table
    query = f"select {column.sql} from {table.sql} where _row is not null order by _file, _row"
    labels = [label for (label,) in reading.db.sql(query).limit(MAX_ROWS).fetchall()]
    kinds = {label: _kind(reading, label) for label in set(labels)}
    sexes = [label for label in kinds if kinds[label] == "sex"] if lacks_sex else []
    places = [label for label in kinds if kinds[label] == "other"] if lacks_department else []
    # Every section must hold ages, or a label of age that is not understood would head one.
    layout = "".join("p" if label in places else kinds[label][0] for label in labels)
    if not re.fullmatch(r"([sn]*t[atsn]*|[sn]*)(p[tsn]*aa[atsn]*)+", layout):
        places = []
    if len(sexes) < 2 and not places:
        return table

    def among(values: list[str]) -> str:
        return f"{column.sql} in ({', '.join(map(literal, values))})" if values else "false"

    totals = [label for label in kinds if kinds[label] == "total"]
    # A total heads a section when the ages start again below it; otherwise it closes one.
    first_age = next((label for label in labels if kinds[label] == "age"), "")
    starts_both = f"{among(totals)} and lead({column.sql}) {_ABOVE} = {literal(first_age)}"
    follows_sex = f"coalesce(lag({among(sexes)}) {_ABOVE}, false)"
    heads = {
        "department": f"case when {among(places)} then {column.sql} end" if places else None,
        "sex": f"case when {among(sexes)} then {column.sql} when {among(places)} "
        f"or ({starts_both} and not {follows_sex}) then 'total' end"
        if sexes
        else None,
    }
    names = [name for name, head in heads.items() if head]
    marked = ", ".join(f"{heads[name]} as _head_{name}" for name in names)
    filled = ", ".join(
        f"coalesce(last_value(_head_{name} ignore nulls) {_ABOVE}, 'total') as _section_{name}"
        for name in names
    )
    age = f"case when {among(sexes + places)} then 'total' else {column.sql} end as {column.sql}"
    sql = f"(select * replace ({age}), {filled} from (select *, {marked} from {table.sql}))"
    added = [Column(name, f"_section_{name}", is_text=True) for name in names]
    return replace(table, sql=sql, columns=[*added, *table.columns])


def _kind(reading: Reading, label: str | None) -> str:
    """One of age, sex, total, other and none, whose first letters differ."""
    spellings, options = reading.spellings, reading.options
    listed = [*options.codes.get("age", {}), *(c for cs in options.missing.values() for c in cs)]
    if not label or not label.strip():
        return "none"
    if age_span(label) or fold(label) in map(fold, listed) or spellings.is_aside(label):
        return "age"
    if spellings.knows("unknown", label) or spellings.knows("open", label):
        return "age"
    if spellings.knows("sex", label):
        return "sex"
    return "total" if spellings.is_total(label) else "other"
