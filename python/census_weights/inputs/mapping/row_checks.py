"""The columns by which the models check each row of an input, whatever columns its file has."""

from collections.abc import Collection

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import Field, Layout
from census_weights.inputs.mapping.columns import StandardInput
from census_weights.inputs.user_layouts import CONTROL_PREFIX

CHECK_COLUMNS = ("_row_key", "_faulty_cells", "_is_faulty", "_key", "_key_column")
_MAY_REPEAT = ("households", "segment_neighbours", "segment_shapes")


def check_items(layout: Layout, found: StandardInput, spared: Collection[str] = ()) -> str:
    """The select list of `CHECK_COLUMNS`. The columns in `spared` may be empty."""
    present = [field for field in layout.fields if field.name in found.headings]
    keys = [field for field in present if field.is_key]
    faults = {}
    for field in present:
        faults[field] = f"{identifier(field.name)} is null"
        if field.may_be_empty or field.name in spared:
            faults[field] += f" and {_given(field)} is not null"
    cells = ", ".join(
        f"case when {fault} then {{column_name: {literal(field.name)}, given: {_given(field)}}} end"
        for field, fault in faults.items()
    )
    key, key_column = _key(layout, keys) if present and not found.refused else ("null", "")
    sql = (
        _row_key(layout, keys),
        f"list_filter([{cells}]::struct(column_name varchar, given varchar)[], "
        "lambda cell: cell is not null)",
        f"not _is_total and ({' or '.join(faults.values()) or 'false'})",
        f"({key})::varchar[]",
        literal(key_column),
    )
    return ", ".join(f"{item} as {name}" for item, name in zip(sql, CHECK_COLUMNS, strict=True))


def _given(field: Field) -> str:
    return identifier(f"_given_{field.name}")


def _row_key(layout: Layout, keys: list[Field]) -> str:
    """How a message points to a row: by its key as written or, where that is empty, its place."""
    written = "".join(f", coalesce({_given(key)}, {identifier(key.name)}::varchar)" for key in keys)
    key, place = f"nullif(concat_ws(' ', null{written}), '')", "'data row ' || _row"
    if layout.name.startswith(CONTROL_PREFIX):
        key = f"nullif(concat_ws(', ', {key}, {place}), '')"
    return f"coalesce({key}, {place}, 'a row with no key')"


def _key(layout: Layout, keys: list[Field]) -> tuple[str, str]:
    """The values that no two rows may share, and the column to blame. Null spares a row."""
    if layout.name == "omission_rates":
        return "[_class]", "omission_rate"
    if layout.name == "persons":  # Too many to compare as lists; the model groups by the columns.
        return "null", keys[-1].name
    if layout.name in _MAY_REPEAT or not (keys or layout.name.startswith(CONTROL_PREFIX)):
        return "null", ""
    named = [key for key in keys if key.name != "age_to"]
    values = [f"{identifier(key.name)}::varchar" for key in named] or ["'the whole country'"]
    if "age_to" in layout.names:
        values += ["nullif(age_to, age)::varchar", "case when age_to is null then '' end"]
    if "age_is_unknown" in layout.names:
        values.append("case when age_is_unknown then 'of unknown age' end")
    is_read = [f"{identifier(key.name)} is not null" for key in keys if not key.may_be_empty]
    condition = " and ".join(["not _is_total", *is_read])
    blamed = named[-1].name if named else "total"
    return f"case when {condition} then [{', '.join(values)}] end", blamed
