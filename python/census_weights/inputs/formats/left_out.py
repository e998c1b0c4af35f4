"""The account of a file's rows that were not read as data."""

from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from census_weights.common.files import file_sha256
from census_weights.inputs.context import Reading, parquet_relation
from census_weights.inputs.files import locating

MAX_NAMED = 5
MAX_NAME_LENGTH = 60


class LeftOut:
    """Becomes `input_files.left_out`."""

    def __init__(self) -> None:
        self._parts: list[str] = []

    def add(self, kind: str, count: int, names: Iterable[str] = ()) -> None:
        if count:
            shown = [name[:MAX_NAME_LENGTH] for name in islice(names, MAX_NAMED)]
            more = " | ..." if count > len(shown) else ""
            named = f" ({' | '.join(shown)}{more})" if shown else ""
            self.note(f"{count:,} {kind}{'' if count == 1 else 's'}{named}")

    def note(self, text: str | None) -> None:
        self._parts += [text] if text else []

    @property
    def text(self) -> str | None:
        return "; ".join(self._parts) or None


def without_rows(reading: Reading, rows: Sequence[int]) -> list[str]:
    """The conditions, none or one, that leave these rows of a Parquet file out."""
    if not rows:
        return []
    file = reading.scratch_file(".parquet")
    pq.write_table(pa.table({"row": pa.array(rows, pa.int64())}), file)
    return [f"file_row_number not in (select row from {parquet_relation(file)})"]


def record_companion(reading: Reading, file: Path, kind: str) -> None:
    """A dictionary or a shapefile's attributes decide what is read, so they are inputs too."""
    entry = {
        "input": reading.layout.name,
        "path": locating.label(reading.root, file),
        "sha256": file_sha256(file),
        "bytes": file.stat().st_size,
        "format": kind,
    }
    if entry not in reading.journal.files:
        reading.journal.files.append(entry)
