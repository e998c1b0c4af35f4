"""Writes one format's files."""

from collections.abc import Callable
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.sql import literal
from census_weights.export.selection import TABLES, Selection
from census_weights.export.statistical import PACKAGES, write_statistical
from census_weights.export.workbook import write_workbook
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading

COPY_OPTIONS = {"parquet": "format parquet, compression zstd", "csv": "format csv, header"}
EVERYTHING = Selection()


def export(
    release: Path,
    file_format: str,
    output: Path,
    selection: Selection = EVERYTHING,
    progress: Callable[[str], None] = lambda line: None,
) -> list[Path]:
    """Write the release in the folder `release` to `output`, and return the files."""
    if file_format not in (formats := [*COPY_OPTIONS, *PACKAGES, "xlsx"]):
        raise CensusError(f"There is no format `{file_format}`. Choose from {', '.join(formats)}.")
    if file_format == "xlsx" and selection != EVERYTHING:
        raise CensusError(
            "--columns and --departments choose microdata, but xlsx holds estimates. Omit them."
        )
    with reading(release) as database:
        selection.check(database)
        with staged(output) as scratch:
            if file_format == "xlsx":
                write_workbook(database, read_manifest(release), scratch / "estimates.xlsx")
            elif file_format in PACKAGES:
                write_statistical(database, selection, PACKAGES[file_format], scratch, progress)
            else:
                for table in TABLES:
                    path = scratch / f"{table}.{file_format}"
                    progress(f"Writing {path.name}")
                    query, options = selection.query(database, table), COPY_OPTIONS[file_format]
                    database.execute(f"copy ({query}) to {literal(path)} ({options})")
            return [output / path.name for path in sorted(scratch.iterdir())]
