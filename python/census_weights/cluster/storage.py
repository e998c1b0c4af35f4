"""A task's result: a folder of Parquet files that appears whole, and says what it should hold."""

import json
import re
import shutil
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from uuid import uuid4

from duckdb import DuckDBPyConnection

from census_weights.common.files import file_sha256
from census_weights.common.sql import identifier
from census_weights.inputs.context import exact_path

Columns = dict[str, str]
VISIBLE_SECONDS = 90
_RECEIPT = "written.json"
_NOT_IN_PARQUET = re.compile(r"\b(U?HUGEINT|BIGNUM)\b")


@dataclass
class Written:
    columns: dict[str, Columns] = field(default_factory=dict)
    """For each table in the folder, the DuckDB type of each column."""
    counts: dict[str, int] = field(default_factory=dict)
    """For each table, its rows or its last key, where the task was asked for that."""
    files: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each file, by its path within the folder."""


@contextmanager
def writing(target: Path, written: Written) -> Iterator[Path]:
    """A scratch folder, which becomes `target` once it is complete."""
    scratch = target.with_name(f".{target.name}-{uuid4().hex}")
    try:
        scratch.mkdir(parents=True)
        yield scratch
        for file in sorted(scratch.rglob("*.parquet")):
            written.files[file.relative_to(scratch).as_posix()] = file_sha256(file)
        (scratch / _RECEIPT).write_text(json.dumps(asdict(written)), encoding="utf-8")
        # A worker that was given up for lost may have finished the same task after all.
        if earlier := finished(target):
            written.files = earlier.files
        else:
            shutil.rmtree(target, ignore_errors=True)
            scratch.rename(target)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def finished(target: Path) -> Written | None:
    """What an earlier task left in `target`, if every byte of it is still there."""
    try:
        # Asked for by name, a folder that is yet to come would be remembered as absent.
        if target.name not in _listing(target.parent):
            return None
        written = Written(**json.loads((target / _RECEIPT).read_text(encoding="utf-8")))
        is_whole = all(file_sha256(target / name) == sha for name, sha in written.files.items())
    except (OSError, ValueError, TypeError):
        return None
    return written if is_whole else None


def await_files(files: Sequence[Path]) -> list[Path]:
    """Those that another machine has written, and that this one still cannot see after a while.

    NFS remembers for up to a minute that a name was not found, or until its folder is listed.
    """
    deadline = time.monotonic() + VISIBLE_SECONDS
    while (unseen := [file for file in files if not file.exists()]) and time.monotonic() < deadline:
        for folder in sorted({folder for file in unseen for folder in file.parents}):
            _listing(folder)
        files = [file for file in unseen if not file.exists()]
        time.sleep(0.2 if files else 0)
    return unseen


def _listing(folder: Path) -> list[str]:
    try:
        return [entry.name for entry in folder.iterdir()]
    except OSError:
        return []


def columns_of(db: DuckDBPyConnection, query: str) -> Columns:
    """The types that a table made by `query` would have."""
    relation = db.sql(query)
    types = [str(kind).replace('"NULL"', "INTEGER") for kind in relation.types]
    return dict(zip(relation.columns, types, strict=True))


def storable(columns: Columns) -> str:
    """A select list that Parquet holds exactly. It would round DuckDB's widest integers."""
    return _casts({name: _NOT_IN_PARQUET.sub("VARCHAR", kind) for name, kind in columns.items()})


def read_back(files: Sequence[Path], columns: Columns) -> str:
    """A query of stored files, with the types that they were made with."""
    if not files:
        nulls = (f"cast(null as {kind}) as {identifier(name)}" for name, kind in columns.items())
        return f"select {', '.join(nulls)} where false"
    paths = ", ".join(map(exact_path, files))
    return f"select {_casts(columns)} from read_parquet([{paths}], hive_partitioning = false)"


def _casts(columns: Columns) -> str:
    return ", ".join(
        f"cast({identifier(name)} as {kind}) as {identifier(name)}"
        for name, kind in columns.items()
    )
