"""The table `input_readings`: for each input, the query that reads it and what reading it found."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

import pyarrow as pa

from census_weights.common.sql import identifier, literal
from census_weights.inputs import journal as schemas
from census_weights.inputs.catalogue import (
    HOUSEHOLDS,
    MICRODATA,
    PES_RECORDS,
    REGISTER,
    SURVEY_SAMPLES,
)
from census_weights.inputs.context import SCHEMA, Reading, parquet_relation
from census_weights.inputs.journal import Journal
from census_weights.inputs.mapping.codes import missing_codes, office_codes
from census_weights.inputs.mapping.columns import StandardInput
from census_weights.inputs.mapping.labels import value_labels
from census_weights.inputs.mapping.place_codes import PlaceCode, standard_codes
from census_weights.inputs.mapping.row_checks import CHECK_COLUMNS, check_items
from census_weights.inputs.user_layouts import CONTROL_PREFIX

_OF_EVERY_ROW = ("_position", "_file", "_row", "_is_total", "_scale")
_LISTS = {
    "files": schemas.FILES,
    "standard_columns": schemas.COLUMNS,
    "findings": schemas.FINDINGS,
    "column_labels": schemas.COLUMN_LABELS,
    "value_labels": schemas.VALUE_LABELS,
}
READINGS = pa.schema(
    {
        "input": pa.string(),
        "query": pa.string(),
        "checks": pa.string(),
        "row_count": pa.int64(),
        "column_count": pa.int32(),
        "kept_columns": pa.list_(pa.string()),
        "is_imputed": pa.bool_(),
        "checked_columns": pa.list_(pa.string()),
        "place_codes": pa.list_(pa.struct({part.name: pa.string() for part in fields(PlaceCode)})),
        "checks_totals": pa.bool_(),
    }
    | {name: pa.list_(pa.struct(schema.remove(0))) for name, schema in _LISTS.items()}
)


@dataclass
class ReadInput:
    """An input that has been read, and is the relation `table` of schema `census_input`."""

    reading: Reading
    found: StandardInput
    table: str
    is_imputed: bool = False
    class_sql: str = "null"
    place_codes: list[PlaceCode] = field(default_factory=list)

    @property
    def kept_columns(self) -> list[str]:
        """The columns that its staged table has. Records have the standard ones of their file."""
        layout, found = self.reading.layout, self.found
        names = layout.names
        if layout.name in MICRODATA:
            given = [f.name for f in layout.fields if f.is_required or f.name in found.headings]
            of_others = HOUSEHOLDS.names[1:] if layout.name == "persons" else []
            names = [name for name in given if name not in of_others]
        return [*names, *(name for name in found.passed.values() if not name.startswith("_"))]


def readings_table(inputs: dict[str, ReadInput], journal: Journal) -> pa.Table:
    rows = {name: _row(read) for name, read in inputs.items()}
    pairs = _copy(inputs["segment_shapes"].reading, "shape_neighbours")
    names = ["department", "segment_id", "neighbour_id"]
    rows["shape_neighbours"] = {
        "query": pairs[0],
        "checks": "*",
        "row_count": pairs[1],
        "checked_columns": ["_position", *names],
        "place_codes": list(map(asdict, standard_codes(names))),
    }
    for name in ("matching", PES_RECORDS.name, REGISTER.name):
        rows[name] = {"row_count": 0}
    for name, entries in (("files", journal.stamped_files()), ("findings", journal.messages())):
        for key, row in rows.items():
            row[name] = [entry for entry in entries if entry["input"] == key]
    return pa.Table.from_pylist([row | {"input": name} for name, row in rows.items()], READINGS)


def _row(read: ReadInput) -> dict[str, Any]:
    reading, found = read.reading, read.found
    layout = reading.layout
    spared = ("sex", "age") if read.is_imputed else ()
    items = ["*", f"({read.class_sql})::varchar as _class", check_items(layout, found, spared)]
    sql, rows = found.sql, found.rows
    if layout.name not in MICRODATA:
        absent = f"select *, 0::bigint as _position from ({sql})", rows
        sql, rows = _copy(reading, read.table) if found.headings else absent
    is_sample = layout.name in SURVEY_SAMPLES
    standard = [code.column for code in read.place_codes] if is_sample else layout.names
    if layout.name.startswith(CONTROL_PREFIX):
        groups = ", ".join(f"{identifier(f.name)}::varchar" for f in layout.fields if f.is_key)
        items[0] = f"{', '.join(_OF_EVERY_ROW)}, total, se, [{groups}]::varchar[] as group_values"
        standard = ["group_values", "total", "se"]
    is_whole = bool(found.headings) and not found.refused
    return {
        "query": sql,
        "checks": ", ".join(items),
        "row_count": rows,
        "column_count": len(reading.db.table(f"{SCHEMA}.{read.table}").columns),
        "kept_columns": read.kept_columns,
        "is_imputed": read.is_imputed,
        "checked_columns": [*_OF_EVERY_ROW, "_class", *CHECK_COLUMNS, *standard],
        "place_codes": list(map(asdict, read.place_codes)),
        "checks_totals": is_whole and getattr(reading.options, "check_totals", False),
        "standard_columns": _standard_columns(read),
    } | (_labels(read) if layout.name in MICRODATA else {})


def _copy(reading: Reading, table: str) -> tuple[str, int]:
    """A query of the Parquet copy of a small table, and its rows."""
    file = reading.scratch / f"{table}.parquet"
    rows = f"select *, rowid as _position from {SCHEMA}.{table}"
    written = reading.db.execute(f"copy ({rows}) to {literal(file)}").fetchall()[0][0]
    return f"from {parquet_relation(file)}", written


def _standard_columns(read: ReadInput) -> list[dict[str, Any]]:
    """Tells the checks in SQL which columns there are, and how to speak of them."""
    layout, found = read.reading.layout, read.found
    return [
        {
            "file": read.reading.file,
            "column_name": standard.name,
            "heading": found.headings.get(standard.name),
            "family": standard.kind.family,
            "expected": standard.kind.expected,
            "is_refused": standard.name in found.refused,
            "setting": layout.setting,
        }
        for standard in (layout.fields if found.headings else ())
    ]


def _labels(read: ReadInput) -> dict[str, list[dict[str, Any]]]:
    """The files' labels of the kept columns. Codes that were turned into words have none."""
    reading, relation = read.reading, read.reading.db.table(f"{SCHEMA}.{read.table}")
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))
    standard = {one.name: one for one in reading.layout.fields}
    of_columns, of_values = [], []
    for name in read.kept_columns:
        if not (column := read.found.origins.get(name)):
            continue
        if label := next((stored.label for stored in column.stored if stored.label), None):
            of_columns.append({"column_name": name, "label": label})
        own = standard.get(name)
        is_recoded = own and (own.kind.vocabulary or office_codes(reading, own))
        if is_recoded or not any(s.value_labels or s.missing_codes for s in column.stored):
            continue
        spellings = None
        if types[name] == "VARCHAR":
            values = relation.select(identifier(name)).distinct().order("1")
            spellings = [value for (value,) in values.fetchall() if value] if column.is_text else []
        is_key = bool(own and own.kind.family == "identifier")
        missing = missing_codes(reading, name, column.heading, is_identifier=is_key)
        of_values += [
            {"column_name": name, "value": value, "label": label, "is_missing": is_missing}
            for value, label, is_missing in value_labels(column, missing, spellings)
        ]
    return {"column_labels": of_columns, "value_labels": of_values}
