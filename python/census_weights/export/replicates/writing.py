"""Writes `replicate_weights`, with a row per household."""

import shutil
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

import numpy as np
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.paths import StrPath
from census_weights.export import statistical
from census_weights.export.replicates.declarations import declarations
from census_weights.export.replicates.reading import read_design
from census_weights.export.selection import Selection
from census_weights.methods.replicates import draw_replicates

MAX_REPLICATES = 10_000
BLOCK_BYTES = 128_000_000
# A value takes 8 bytes while it waits, and this many in the file.
_FILE_BYTES = {"csv": 20, "parquet": 8, "sav": 9, "dta": 8}


def check_replicates(
    database: DuckDBPyConnection,
    selection: Selection,
    file_format: str,
    count: int,
    seed: int,
    output: StrPath,
) -> None:
    """Refuse, before any work, what the format, the memory or the disk cannot hold."""
    output = Path(output)
    if not 2 <= count <= MAX_REPLICATES:
        raise CensusError(
            f"--replicates cannot be {count}: a {file_format} file takes from 2 to "
            f"{MAX_REPLICATES:,}. With 200, a standard error is right to about 5%."
        )
    if seed < 0:
        raise CensusError(f"--seed cannot be {seed}: write a whole number from 0 up.")
    rows = database.sql(f"select count(*) {selection.source('household_weights')}").fetchall()[0][0]
    most = int(statistical.MAX_GIGABYTES * 1e9 / 8 / rows)
    if file_format in statistical.PACKAGES and count > most:
        raise CensusError(
            f"A file for {statistical.PACKAGES[file_format].name} is written from memory, and "
            f"holds at most {most:,} replicates of {rows:,} households. Ask for fewer, export a "
            "part with --departments, or use --format parquet or csv."
        )
    place = next(
        folder for folder in (output.resolve(), *output.resolve().parents) if folder.exists()
    )
    needed, free = rows * count * (8 + _FILE_BYTES[file_format]), shutil.disk_usage(place).free
    if needed > free:
        raise CensusError(
            f"{count:,} replicates of {rows:,} households take {needed / 1e9:,.1f} GB, and "
            f"{place} has {free / 1e9:,.1f} GB free. Ask for fewer, or name another --output."
        )


def write_replicates(
    database: DuckDBPyConnection,
    selection: Selection,
    file_format: str,
    count: int,
    seed: int,
    directory: StrPath,
    progress: Callable[[str], None],
) -> None:
    """All departments are drawn, so that a part has the same replicates as the whole."""
    directory = Path(directory)
    path = directory / f"replicate_weights.{file_format}"
    progress(f"Writing {path.name}: {count:,} replicates")
    # This also frees what DuckDB kept from writing the microdata.
    database.execute("set memory_limit = '400MB'")
    design, departments = read_design(database)
    households = database.sql(
        f"select household_id, {selection.condition} from household_weights order by household_key"
    ).to_arrow_table()
    chosen = households.column(1).to_numpy()
    identifiers = households.column(0).filter(chosen).combine_chunks()
    damped: Counter[str] = Counter()
    # Replicates come a column at a time and files take rows, so they wait on disk in between.
    with TemporaryFile(dir=directory) as store:
        for replicate in draw_replicates(design, count, seed):
            store.write(replicate.weights[chosen].data)
            damped.update(departments[index] for index in replicate.damped)
        del design
        _write(path, file_format, store, identifiers, count)
    for department, times in sorted(damped.items()):
        progress(
            f"Warning: in department {department}, {times} of {count} replicates were drawn closer "
            "to the weights to stay positive, so its errors come out smaller. It has few "
            "households for its totals: raise calibration.min_cell_households."
        )
    text = declarations(file_format, count, seed)
    (directory / f"replicate_weights_{file_format}.txt").write_text(text, encoding="utf-8")


def _write(
    path: Path, file_format: str, store: IO[bytes], identifiers: pa.Array, count: int
) -> None:
    names = [f"replicate_{number}" for number in range(1, count + 1)]
    schema = pa.schema({"household_id": identifiers.type} | dict.fromkeys(names, pa.float64()))

    def blocks(rows: int) -> Iterator[pa.Table]:
        for first in range(0, len(identifiers), rows):
            own = identifiers[first : first + rows]
            values = np.empty((count, len(own)))
            for index, column in enumerate(values):
                store.seek(8 * (index * len(identifiers) + first))
                store.readinto(column)  # type: ignore[attr-defined]
            yield pa.table([own, *values], schema=schema)

    if package := statistical.PACKAGES.get(file_format):
        frame = statistical.as_frame(next(blocks(len(identifiers))))
        statistical.write_frame(frame, package, path)
        return
    with (
        pyarrow.csv.CSVWriter(path, schema)
        if file_format == "csv"
        # The digits of a weight are random, so nothing is gained by compressing them.
        else pq.ParquetWriter(
            path,
            schema,
            compression={"household_id": "zstd"},
            use_dictionary=False,
            write_statistics=False,
        )
    ) as writer:
        for block in blocks(BLOCK_BYTES // (8 * count)):
            writer.write_table(block)
