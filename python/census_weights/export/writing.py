"""Writes one format's files."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE, StrPath
from census_weights.common.sql import identifier, literal
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.maps import KEYS, write_maps
from census_weights.export.personal import personal_data_warning
from census_weights.export.replicates import check_replicates, write_replicates
from census_weights.export.selection import TABLES, Selection
from census_weights.export.statistical import PACKAGES, write_statistical
from census_weights.export.workbook import write_workbook
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import has_table, reading

COPY_OPTIONS = {"parquet": "format parquet, compression zstd", "csv": "format csv, header"}
ESTIMATE_FORMATS = ("xlsx", "geojson")
LABEL_TABLES = ("column_labels", "value_labels")
EVERYTHING = Selection()


def export(
    release: StrPath,
    file_format: str,
    output: StrPath,
    selection: Selection = EVERYTHING,
    progress: Callable[[str], None] = lambda line: None,
    *,
    labelled: bool = False,
    replicates: int | None = None,
    seed: int = 0,
    levels: Sequence[str] = (),
    crs: str | None = None,
) -> list[Path]:
    """Write the release in the folder `release` to `output`, and return the files.

    `labelled` puts labels in place of codes in Parquet and CSV. `replicates` adds that many
    replicate weights, drawn from `seed`. `levels` and `crs` are the --by and --crs of maps.
    """
    release, output = Path(release), Path(output)
    _check_options(file_format, selection, replicates, levels, crs)
    is_repeated = (output / f"{TABLES[0]}.{file_format}").exists()
    with reading(release) as database:
        (replace(selection, columns=()) if file_format == "geojson" else selection).check(database)
        if labelled and not has_table(database, "value_labels"):
            raise CensusError("This release is older than labels. Build it again to get them.")
        if replicates is not None:
            check_replicates(database, selection, file_format, replicates, seed, output)
        with staged(output, like=release / DATABASE) as scratch:
            if file_format == "xlsx":
                write_workbook(database, read_manifest(release), scratch / "estimates.xlsx")
            elif file_format == "geojson":
                settings = read_manifest(release).settings
                wanted = list(dict.fromkeys(levels or KEYS))
                write_maps(database, settings, selection, wanted, crs, scratch, progress)
            elif file_format in PACKAGES:
                write_statistical(database, selection, PACKAGES[file_format], scratch, progress)
            else:
                _copy(database, selection, file_format, labelled, scratch, progress)
            if replicates is not None:
                write_replicates(
                    database, selection, file_format, replicates, seed, scratch, progress
                )
            written = [output / path.name for path in sorted(scratch.iterdir())]
        if file_format not in ESTIMATE_FORMATS:
            labels = read_labels(database)
            exported = [labels[name] for name in selection.names(database, TABLES[0])]
            if warning := personal_data_warning(database, exported):
                progress(warning)
    if file_format in COPY_OPTIONS and is_repeated:
        _remove_outdated_labels(output, file_format, written, progress)
    earlier = output / f"replicate_weights.{file_format}"
    if earlier.exists() and earlier not in written:
        progress(f"Warning: {earlier} is from an earlier export, and may not match these files.")
    return written


def _remove_outdated_labels(
    output: Path, file_format: str, written: list[Path], progress: Callable[[str], None]
) -> None:
    """They would describe the files that were just replaced."""
    for path in (output / f"{table}.{file_format}" for table in LABEL_TABLES):
        if path.is_file() and path not in written:
            path.unlink()
            progress(f"Removed {path}, since the release has no labels.")


def _check_options(
    file_format: str,
    selection: Selection,
    replicates: int | None,
    levels: Sequence[str],
    crs: str | None,
) -> None:
    if file_format not in (formats := [*COPY_OPTIONS, *PACKAGES, *ESTIMATE_FORMATS]):
        raise CensusError(f"There is no format `{file_format}`. Choose from {', '.join(formats)}.")
    if file_format == "xlsx" and selection != EVERYTHING:
        raise CensusError(
            "--columns and --departments choose microdata, but xlsx holds estimates. Omit them."
        )
    if file_format in ESTIMATE_FORMATS and replicates is not None:
        raise CensusError(
            f"--replicates go with microdata, but {file_format} holds estimates. Use --format "
            "parquet, csv, sav or dta."
        )
    if file_format != "geojson" and (levels or crs):
        raise CensusError("--by and --crs describe maps. Add --format geojson, or omit them.")
    if unknown := set(levels) - KEYS.keys():
        raise CensusError(f"There are no maps by `{min(unknown)}`. Choose from {', '.join(KEYS)}.")


def _copy(
    database: DuckDBPyConnection,
    selection: Selection,
    file_format: str,
    labelled: bool,
    directory: Path,
    progress: Callable[[str], None],
) -> None:
    """The weighted tables and, since these formats hold no labels, tables of the labels."""
    labels, queries = read_labels(database), {}
    for table in TABLES:
        names = selection.names(database, table)
        values = [_labelled(labels[name]) for name in names] if labelled else []
        queries[table] = selection.query(database, table, values)
    chosen = ", ".join(map(literal, selection.names(database, TABLES[0])))
    if any(own.label or own.values or own.missing for own in labels.values()):
        for table in LABEL_TABLES:
            queries[table] = f"from {table} where column_name in ({chosen})"
    for table, query in queries.items():
        path = directory / f"{table}.{file_format}"
        progress(f"Writing {path.name}")
        database.execute(f"copy ({query}) to {literal(path)} ({COPY_OPTIONS[file_format]})")


def _labelled(own: ColumnLabels) -> str:
    """A value without a label keeps its code, and a missing one stays null."""
    column = identifier(own.name)
    if not own.values.keys() - own.missing:
        return column
    label = own.lookup_sql(own.values, "varchar")
    return f"if({column} is null, null, coalesce({label}, {column}::varchar)) as {column}"
