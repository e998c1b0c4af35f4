"""SPSS and Stata files, with a list of their variables."""

import csv
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyreadstat
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import identifier
from census_weights.export.names import SPSS_RESERVED, STATA_RESERVED, variable_names
from census_weights.export.selection import TABLES, Selection
from census_weights.export.storage import Stored, plan_storage

MAX_GIGABYTES = 4.0
NULLABLE = {pa.int8(): pd.Int8Dtype(), pa.int16(): pd.Int16Dtype(), pa.int32(): pd.Int32Dtype()}


@dataclass(frozen=True)
class Package:
    """What a statistical package accepts. Lengths are in bytes; a date is a number."""

    name: str
    suffix: str
    write: Callable[..., None]
    reserved: re.Pattern[str]
    longest_name: int
    longest_label: int
    longest_text: int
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
        longest_text=32_767,
        formats={"boolean": "F1.0", "integer": "F16.0", "number": "F16.6", "date": "SDATE10"},
        date_sql="({} - date '1582-10-14')::double * 86400",
    ),
    "dta": Package(
        name="Stata",
        suffix="dta",
        write=partial(pyreadstat.write_dta, version=14),
        reserved=STATA_RESERVED,
        longest_name=32,
        longest_label=80,
        longest_text=2_000_000_000,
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
    names = variable_names(database.table(persons).columns, package.longest_name, package.reserved)
    storage = plan_storage(
        database, selection.source(persons), selection.names(database, persons), package.date_sql
    )
    count = database.sql(f"select count(*) {selection.source(persons)}").fetchall()[0][0]
    _refuse_what_does_not_fit(package, storage, count)
    labels = _labels(database, names)
    for table in TABLES:
        path = directory / f"{table}.{package.suffix}"
        columns = selection.names(database, table)
        values = [f"{storage[name].sql} as {identifier(names[name])}" for name in columns]
        frame = _frame(database.sql(selection.query(database, table, values)).to_arrow_table())
        progress(f"Writing {path.name}: {len(frame):,} rows of {len(columns)} variables")
        kinds = {names[name]: storage[name].kind for name in columns}
        try:
            package.write(
                frame,
                path,
                column_labels=[_cut(labels[name], package.longest_label) for name in columns],
                variable_format={
                    name: package.formats[kind]
                    for name, kind in kinds.items()
                    if kind in package.formats
                },
                variable_value_labels={
                    name: {0: "false", 1: "true"} for name in kinds if kinds[name] == "boolean"
                },
            )
        except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
            raise CensusError(
                f"{path.name} could not be written: {error}. Check the free disk space, or use "
                "--format parquet."
            ) from None
        del frame
    listing = directory / f"variables_{package.suffix}.csv"
    with listing.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["variable", "column", "type", "note"])
        writer.writerows([names[name], name, how.kind, how.note] for name, how in storage.items())
    for name, how in storage.items():
        if how.note:
            progress(f"{name}: {how.note}.")
    if renamed := sum(names[name] != name for name in storage):
        progress(f"{renamed} column(s) have other names in {package.name}; see {listing.name}.")


def _frame(table: pa.Table) -> pd.DataFrame:
    """pyreadstat goes cell by cell, which is slow over pandas' strings and nullable integers."""
    columns = {}
    while table.num_columns:
        name, values = table.column_names[0], table.column(0)
        table = table.remove_column(0)  # So that its memory is freed as we go.
        mapper = NULLABLE.get if values.null_count else None
        columns[name] = values.to_pandas(types_mapper=mapper, strings_to_categorical=True)
        if isinstance(columns[name].dtype, pd.CategoricalDtype):
            columns[name] = columns[name].astype(object)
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


def _labels(database: DuckDBPyConnection, names: dict[str, str]) -> dict[str, str]:
    """The original name where it had to change, and otherwise the release's description."""
    comments = database.execute(
        "select column_name, comment from duckdb_columns() where table_name = ?", [TABLES[0]]
    ).fetchall()
    return {
        column: (comment or column).replace("`", "") if names[column] == column else column
        for column, comment in comments
    }


def _cut(label: str, longest: int) -> str:
    encoded = label.encode()
    return (
        label if len(encoded) <= longest else encoded[: longest - 3].decode(errors="ignore") + "..."
    )
