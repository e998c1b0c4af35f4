"""SPSS and Stata files, read in pieces. Values keep their codes; labels help to read them."""

from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import identifier, literal
from census_weights.inputs.context import (
    Piece,
    Reading,
    exact_path,
    parquet_relation,
)
from census_weights.inputs.words import fold

CELLS_AT_A_TIME = 20_000_000


def read_statistical(reading: Reading, file: Path, program: str) -> Piece:
    import pyreadstat

    read = pyreadstat.read_sav if program == "spss" else pyreadstat.read_dta
    encoding = reading.options.encoding
    options = {"encoding": encoding.replace("latin-1", "latin1")} if encoding else {}
    chunks: list[Path] = []
    try:
        _, meta = read(str(file), metadataonly=True, **options)
        size = max(1, CELLS_AT_A_TIME // max(1, meta.number_columns))
        is_full = True
        while is_full:
            frame, _ = read(str(file), row_offset=len(chunks) * size, row_limit=size, **options)
            if len(frame) or not chunks:
                chunks.append(reading.scratch_file(".parquet"))
                pq.write_table(pa.Table.from_pandas(frame, preserve_index=False), chunks[-1])
            is_full = len(frame) == size
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
        raise CensusError(
            f"it cannot be read ({first_line(error)}). Save it again, or if its text is not "
            f"Unicode, set {reading.setting('encoding')}."
        ) from None
    target = _joined(reading, chunks)
    labels = {
        column: {fold(str(code)): label for code, label in by_code.items()}
        for column, by_code in meta.variable_value_labels.items()
    }
    how = {"format": program, "encoding": meta.file_encoding}
    return Piece(parquet_relation(target), value_labels=labels, how=how)


def _joined(reading: Reading, chunks: list[Path]) -> Path:
    """Both programs store whole numbers as doubles and missing text as '': undo that."""
    files = ", ".join(map(exact_path, chunks))
    rows = reading.db.sql(
        f"from read_parquet([{files}], union_by_name = true, hive_partitioning = false)"
    )
    items = []
    for name, sql_type in zip(map(identifier, rows.columns), rows.types, strict=True):
        is_whole = f"bool_and({name} % 1 = 0 and abs({name}) < 1e18)"
        if sql_type == "DOUBLE" and rows.aggregate(is_whole).fetchall()[0][0]:
            items.append(f"{name}::bigint as {name}")
        else:
            items.append(f"nullif({name}, '') as {name}" if sql_type == "VARCHAR" else name)
    target = reading.scratch_file(".parquet")
    reading.db.execute(f"copy ({rows.select(', '.join(items)).sql_query()}) to {literal(target)}")
    for chunk in chunks:
        chunk.unlink()
    return target
