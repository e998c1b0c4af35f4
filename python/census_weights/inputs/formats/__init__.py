"""One reader per file format."""

from pathlib import Path

from census_weights.inputs.context import Piece, Reading, exact_path, parquet_relation
from census_weights.inputs.formats.geojson import read_geojson
from census_weights.sql import literal


def read_file(reading: Reading, file: Path) -> Piece:
    if file.suffix == ".parquet":
        return Piece(parquet_relation(file), how={"format": "parquet"})
    if file.suffix == ".geojson":
        return read_geojson(reading, file)
    target = reading.scratch_file(".parquet")
    source = f"read_csv({exact_path(file)}, all_varchar = true, header = true)"
    reading.db.execute(f"copy (from {source}) to {literal(target)}")
    return Piece(parquet_relation(target), is_text=True, how={"format": "csv"})
