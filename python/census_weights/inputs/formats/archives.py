"""Unpacks zip and gzip, refusing an archive that expands without end."""

import gzip
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path
from typing import IO

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.context import Reading
from census_weights.inputs.files.locating import SUFFIXES, is_litter
from census_weights.inputs.wording.words import fold, suggest

CHUNK_BYTES = 1 << 23
# Census files shrink 5 to 40 times; a run of one byte shrinks 1,000 times.
MAX_EXPANSION = 200
ALWAYS_ALLOWED_BYTES = 100_000_000


def check_expansion(archive: Path, unpacked_bytes: int) -> None:
    if unpacked_bytes > max(ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * archive.stat().st_size):
        raise CensusError(
            f"it unpacks to over {MAX_EXPANSION} times its size, which no census file does. "
            "If it is sound, unpack it yourself, or save it as CSV."
        )


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError) as error:
        raise CensusError(
            f"it cannot be unpacked ({first_line(error)}). Copy it again, or unpack it yourself."
        ) from None


def chunks_to_search(stream: IO[bytes]) -> Iterator[bytes]:
    """The stream in large pieces, each of which ends at the end of a line if one is near."""
    return iter(lambda: stream.read(CHUNK_BYTES) + stream.readline(1000), b"")


def is_workbook(file: Path) -> bool:
    with explained(), zipfile.ZipFile(file) as archive:
        return any(name.startswith("xl/") or name == "content.xml" for name in archive.namelist())


def gunzip(reading: Reading, file: Path) -> Path:
    with explained(), gzip.open(file) as stream:
        return _copy(stream, file, reading.scratch_file(Path(file.stem).suffix))


def unzip(reading: Reading, file: Path) -> Path:
    """The member named by the settings, the only table, or the one named like the input."""
    with explained(), zipfile.ZipFile(file) as archive:
        names = [
            name
            for name in archive.namelist()
            if Path(name).suffix.lower() in SUFFIXES and not any(map(is_litter, Path(name).parts))
        ]
        if member := reading.options.member:
            chosen = [name for name in archive.namelist() if member in (name, Path(name).name)]
        else:
            named = [name for name in names if fold(Path(name).stem) == fold(reading.layout.name)]
            chosen = named or [name for name in names if Path(name).suffix != ".txt"] or names
        if len(chosen) != 1:
            raise CensusError(
                f"name the file to read from this archive in {reading.setting('member')}. "
                + suggest(member or reading.layout.name, archive.namelist())
            )
        check_expansion(file, archive.getinfo(chosen[0]).file_size)
        with archive.open(chosen[0]) as stream:
            return _copy(stream, file, reading.scratch_file(Path(chosen[0]).suffix))


def _copy(stream: IO[bytes] | BufferedIOBase, archive: Path, target: Path) -> Path:
    try:
        with target.open("wb") as out:
            while chunk := stream.read(CHUNK_BYTES):
                check_expansion(archive, out.tell() + len(chunk))
                out.write(chunk)
    except CensusError:
        target.unlink()
        raise
    return target
