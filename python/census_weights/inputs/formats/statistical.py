"""SPSS and Stata files, read in pieces. Values keep their codes; labels help to read them."""

from itertools import compress
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import MICRODATA
from census_weights.inputs.context import (
    MISSING_CODE_SUFFIX,
    OpenedFile,
    Reading,
    exact_path,
    parquet_relation,
)
from census_weights.inputs.files.stacking import EXACT_BELOW, code_text

CELLS_AT_A_TIME = 20_000_000


def read_statistical(reading: Reading, file: Path, program: str) -> OpenedFile:
    import pyreadstat

    read = pyreadstat.read_sav if program == "spss" else pyreadstat.read_dta
    options: dict[str, Any] = {"user_missing": True}
    if encoding := reading.options.encoding:
        options["encoding"] = encoding.replace("latin-1", "latin1")
    chunks: list[Path] = []
    lettered: dict[str, list[str]] = {}
    rows = 0
    try:
        _, meta = read(str(file), metadataonly=True, **options)
        size = max(1, CELLS_AT_A_TIME // max(1, meta.number_columns))
        while rows == len(chunks) * size:
            frame, found = read(str(file), row_offset=rows, row_limit=size, **options)
            if chunks and not len(frame):
                break
            for name, letters in found.missing_user_values.items():
                lettered.setdefault(name, []).extend(f".{letter}" for letter in letters)
                _set_letters_aside(frame, name, letters, reading.layout.name)
            chunks.append(reading.scratch_file(".parquet"))
            pq.write_table(pa.Table.from_pandas(frame, preserve_index=False), chunks[-1])
            rows += len(frame)
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError, UnicodeError) as error:
        raise CensusError(
            f"it cannot be read ({first_line(error)}). Save it again, or if its text is not "
            f"Unicode, set {reading.setting('encoding')}."
        ) from None
    if (meta.number_rows or rows) != rows:
        raise CensusError(
            f"it says that it has {meta.number_rows:,} records, and {rows:,} could be read. "
            "Copy or export it again."
        )
    opened = OpenedFile(parquet_relation(_joined(reading, chunks)))
    opened.how = {"format": program, "encoding": meta.file_encoding}
    opened.missing_codes = lettered
    _describe(opened, meta)
    return opened


def _set_letters_aside(frame: Any, name: str, letters: list[str], input_name: str) -> None:
    """Stata's missing values `.a` to `.z` arrive as letters among the numbers."""
    is_letter = frame[name].isin(letters)
    if input_name in MICRODATA:
        codes = ("." + frame[name].astype(str)).where(is_letter)
        frame.insert(frame.columns.get_loc(name) + 1, name + MISSING_CODE_SUFFIX, codes)
    frame[name] = frame[name].mask(is_letter).infer_objects()


def _describe(opened: OpenedFile, meta: Any) -> None:
    """Copy what the file says about its columns."""
    for name, stored in meta.readstat_variable_types.items():
        if label := meta.column_names_to_labels.get(name):
            opened.column_labels[name] = label
        if stored.upper() in EXACT_BELOW:
            opened.exact_below[name] = EXACT_BELOW[stored.upper()]
        codes = opened.missing_codes.setdefault(name, [])
        for span in meta.missing_ranges.get(name, ()):
            if span["lo"] == span["hi"]:
                codes.append(code_text(span["lo"]))
            else:
                opened.missing_ranges.setdefault(name, []).append((span["lo"], span["hi"]))
        spans = opened.missing_ranges.get(name, ())
        for code, label in meta.variable_value_labels.get(name, {}).items():
            is_letter = isinstance(code, str) and stored != "string"
            text = f".{code}" if is_letter else code_text(code)
            opened.value_labels.setdefault(name, {})[text] = label
            if is_letter or any(low <= code <= high for low, high in spans):
                codes.append(text)


def _joined(reading: Reading, chunks: list[Path]) -> Path:
    """Both programs store whole numbers as doubles and missing text as '': undo that."""
    files = ", ".join(map(exact_path, chunks))
    rows = reading.db.sql(
        f"from read_parquet([{files}], union_by_name = true, hive_partitioning = false)"
    )
    types = dict(zip(map(identifier, rows.columns), map(str, rows.types), strict=True))
    doubles = [name for name, sql_type in types.items() if sql_type == "DOUBLE"]
    tests = [f"bool_and({name} % 1 = 0 and abs({name}) < 1e18)" for name in doubles]
    whole = set(compress(doubles, rows.aggregate(", ".join(tests)).fetchall()[0] if tests else ()))
    items = []
    for name, sql_type in types.items():
        if name in whole:
            items.append(f"{name}::bigint as {name}")
        else:
            items.append(f"nullif({name}, '') as {name}" if sql_type == "VARCHAR" else name)
    target = reading.scratch_file(".parquet")
    reading.db.execute(f"copy ({rows.select(', '.join(items)).sql_query()}) to {literal(target)}")
    for chunk in chunks:
        chunk.unlink()
    return target
