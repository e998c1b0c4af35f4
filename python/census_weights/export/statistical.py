"""SPSS and Stata files, with a list of their variables."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyreadstat
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import identifier
from census_weights.export.labels import read_labels
from census_weights.export.names import SPSS_RESERVED, STATA_RESERVED, variable_names
from census_weights.export.selection import TABLES, Selection
from census_weights.export.stata_names import provisional_names, rename_variables
from census_weights.export.storage import Stored, plan_storage
from census_weights.export.variables import Variable, label_variables

MAX_GIGABYTES = 4.0
NULLABLE = {pa.int8(): pd.Int8Dtype(), pa.int16(): pd.Int16Dtype(), pa.int32(): pd.Int32Dtype()}


def _write_dta(frame: pd.DataFrame, path: Path, **metadata: Any) -> None:
    names = provisional_names(list(frame.columns))
    for key, given in metadata.items():
        if isinstance(given, dict):
            metadata[key] = {names[name]: value for name, value in given.items()}
    frame = frame.copy(deep=False)
    frame.columns = pd.Index(names.values())
    pyreadstat.write_dta(frame, path, version=14, **metadata)
    rename_variables(path, list(names))


@dataclass(frozen=True)
class Package:
    """What a statistical package accepts. A date is a number.

    Lengths are in bytes, but for that of a name in Stata.
    """

    name: str
    suffix: str
    write: Callable[..., None]
    reserved: re.Pattern[str]
    longest_name: int
    longest_label: int
    longest_value_label: int
    longest_text: int
    missing_option: str
    formats: dict[str, str]
    date_sql: str


PACKAGES = {
    "sav": Package(
        name="SPSS",
        suffix="sav",
        write=partial(pyreadstat.write_sav, row_compress=True),
        reserved=SPSS_RESERVED,
        longest_name=64,
        longest_label=120,
        longest_value_label=120,
        longest_text=32_767,
        missing_option="missing_ranges",
        formats={"boolean": "F1.0", "integer": "F16.0", "number": "F16.6", "date": "SDATE10"},
        date_sql="({} - date '1582-10-14')::double * 86400",
    ),
    "dta": Package(
        name="Stata",
        suffix="dta",
        write=_write_dta,
        reserved=STATA_RESERVED,
        longest_name=32,
        longest_label=80,
        longest_value_label=32_000,
        longest_text=2_000_000_000,
        missing_option="missing_user_values",
        formats={"integer": "%16.0f", "date": "%td"},
        date_sql="({} - date '1960-01-01')::double",
    ),
}


def write_statistical(
    database: DuckDBPyConnection,
    selection: Selection,
    package: Package,
    directory: Path,
    progress: Callable[[str], None],
) -> None:
    # Persons have every column of households, so a variable has one name and type in both files,
    # whichever columns are chosen.
    persons = TABLES[0]
    storage = plan_storage(
        database, selection.source(persons), selection.names(database, persons), package.date_sql
    )
    labels = read_labels(database)
    variables = label_variables(database, storage, labels, package.suffix)
    columns = list(dict.fromkeys([*labels, *variables]))
    names = variable_names(columns, package.longest_name, package.reserved, package.suffix == "sav")
    count = database.sql(f"select count(*) {selection.source(persons)}").fetchall()[0][0]
    _refuse_what_does_not_fit(package, {name: v.stored for name, v in variables.items()}, count)
    descriptions = _descriptions(database)
    for column, variable in variables.items():
        # Without a label of its own, a column that had to change its name keeps that as its label.
        fallback = descriptions.get(column) if names[column] == column else None
        variable.label = variable.label or fallback or column
    for table in TABLES:
        path, own = directory / f"{table}.{package.suffix}", database.table(table).columns
        chosen = {names[name]: item for name, item in variables.items() if item.column in own}
        values = [f"{item.stored.sql} as {identifier(name)}" for name, item in chosen.items()]
        values += [
            f"{item.tag_sql} as {identifier(f'{name} tag')}"
            for name, item in chosen.items()
            if item.tag_sql
        ]
        frame = as_frame(database.sql(selection.query(database, table, values)).to_arrow_table())
        progress(f"Writing {path.name}: {len(frame):,} rows of {len(chosen)} variables")
        write_frame(frame, package, path, **_metadata(chosen, package))
        del frame
    listing = directory / f"variables_{package.suffix}.csv"
    with listing.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["variable", "column", "type", "note"])
        writer.writerows(
            [names[name], name, item.stored.kind, item.stored.note]
            for name, item in variables.items()
        )
    for name, item in variables.items():
        if item.stored.note:
            progress(f"{name}: {item.stored.note}.")
    if renamed := sum(names[name] != name for name in variables):
        progress(f"{renamed} column(s) have other names in {package.name}; see {listing.name}.")


def write_frame(frame: pd.DataFrame, package: Package, path: Path, **metadata: Any) -> None:
    try:
        package.write(frame, path, **metadata)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        raise CensusError(
            f"{path.name} could not be written: {error}. If the disk is not full, {package.name} "
            "cannot hold one of the columns: name those you need with --columns, or use "
            "--format parquet."
        ) from None


def _metadata(variables: dict[str, Variable], package: Package) -> dict[str, Any]:
    return {
        "column_labels": [_cut(item.label, package.longest_label) for item in variables.values()],
        "variable_format": {
            name: package.formats[item.stored.kind]
            for name, item in variables.items()
            if item.stored.kind in package.formats
        },
        "variable_value_labels": {
            name: {
                code: _cut(text, package.longest_value_label) for code, text in item.values.items()
            }
            for name, item in variables.items()
            if item.values
        },
        package.missing_option: {
            name: item.missing for name, item in variables.items() if item.missing
        },
    }


def as_frame(table: pa.Table) -> pd.DataFrame:
    """pyreadstat goes cell by cell, which is slow over pandas' strings and nullable integers."""
    columns = {}
    while table.num_columns:
        name, values = table.column_names[0], table.column(0)
        table = table.remove_column(0)  # So that its memory is freed as we go.
        mapper = NULLABLE.get if values.null_count else None
        columns[name] = values.to_pandas(types_mapper=mapper, strings_to_categorical=True)
        if isinstance(columns[name].dtype, pd.CategoricalDtype):
            columns[name] = columns[name].astype(object)
    for name in [name for name in columns if name.endswith(" tag")]:
        tags, name = columns.pop(name), name.removesuffix(" tag")
        columns[name] = columns[name].astype(object).where(tags.isna(), tags)
    return pd.DataFrame(columns, copy=False)


def _refuse_what_does_not_fit(package: Package, storage: dict[str, Stored], count: int) -> None:
    gigabytes = count * sum(how.memory for how in storage.values()) / 1e9
    if gigabytes > MAX_GIGABYTES:
        raise CensusError(
            f"A file for {package.name} is written from memory, and {count:,} persons with "
            f"{len(storage)} columns would take {gigabytes:.1f} GB; the limit is "
            f"{MAX_GIGABYTES:g} GB. Export a part with --columns or --departments, or use "
            "--format parquet or csv, which have no limit."
        )
    for name, how in storage.items():
        if how.longest > package.longest_text:
            raise CensusError(
                f"The column `{name}` holds text of {how.longest:,} bytes, and {package.name} "
                f"takes {package.longest_text:,}. Name the columns you need with --columns."
            )


def _descriptions(database: DuckDBPyConnection) -> dict[str, str]:
    comments = database.execute(
        "select column_name, comment from duckdb_columns() where table_name = ?", [TABLES[0]]
    ).fetchall()
    return {column: comment.replace("`", "") for column, comment in comments if comment}


def _cut(label: str, longest: int) -> str:
    encoded = label.encode()
    return (
        label if len(encoded) <= longest else encoded[: longest - 3].decode(errors="ignore") + "..."
    )
