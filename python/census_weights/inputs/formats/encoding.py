"""Finds a text file's encoding from the whole file, and makes it one that DuckDB reads."""

import codecs
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np

from census_weights.common.errors import CensusError
from census_weights.inputs.context import Reading
from census_weights.inputs.formats.archives import CHUNK_BYTES

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


@dataclass(frozen=True)
class Text:
    """A file in one of the two encodings that DuckDB reads."""

    path: Path
    encoding: str = "utf-8"

    def open(self, newline: str | None = "") -> TextIO:
        return self.path.open(encoding=self.encoding.replace("utf-8", "utf-8-sig"), newline=newline)


class _Undecodable(Exception):
    def __init__(self, line: int, is_mostly_utf8: bool) -> None:
        self.line, self.is_mostly_utf8 = line, is_mostly_utf8


def as_text(reading: Reading, file: Path) -> tuple[Text, str]:
    """The file itself if DuckDB can read it, or else a UTF-8 copy; and the encoding that it had."""
    stated = _marked_encoding(reading, file) or reading.options.encoding
    encoding = codecs.lookup(stated or "utf-8").name
    try:
        try:
            return _recoded(reading, file, encoding), encoding
        except _Undecodable as error:
            if stated or error.is_mostly_utf8:
                raise
        encoding = "cp1252"
        copy = _recoded(reading, file, encoding)
    except _Undecodable as error:
        raise CensusError(
            f"line {error.line:,} is not {encoding} text. Set {reading.setting('encoding')} to the "
            "file's encoding (latin-1, cp850, mac-roman, ...), or save all of it as UTF-8."
        ) from None
    reading.warn(
        "it is not UTF-8, and was read as Windows-1252, which covers Latin-1. Set "
        f"{reading.setting('encoding')} to cp1252 to confirm that, or to the right encoding."
    )
    return copy, encoding


def _marked_encoding(reading: Reading, file: Path) -> str | None:
    with file.open("rb") as stream:
        start = stream.read(1000)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if b"\0" not in start or reading.options.encoding:
        return None
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if start[zeros::2].count(0) > len(start) / 4 > start[others::2].count(0) * 10:
            return encoding
    raise CensusError(
        "it has zero bytes, so it is not text, and its format is not known. "
        "Save it again as CSV, Parquet, Excel, SPSS or Stata."
    )


def _recoded(reading: Reading, file: Path, encoding: str) -> Text:
    if encoding == "utf-8":
        for _ in _decoded(file, encoding):
            pass
        return Text(file)
    if encoding in ("iso8859-1", "cp1252") and _is_plain_latin1(file):
        return Text(file, "latin-1")
    target = reading.scratch_file(".txt")
    with target.open("w", encoding="utf-8", newline="") as out:
        out.writelines(_decoded(file, encoding))
    return Text(target)


def _is_plain_latin1(file: Path) -> bool:
    """Whether it lacks the bytes 0x80 to 0x9F, where Latin-1 and Windows-1252 differ."""
    with file.open("rb") as stream:
        chunks = iter(lambda: stream.read(CHUNK_BYTES), b"")
        return all(np.frombuffer(chunk, np.int8).min() >= 0xA0 - 256 for chunk in chunks)


def _decoded(file: Path, encoding: str) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    has_accents = False
    with file.open("rb") as stream:
        while True:
            chunk = stream.read(CHUNK_BYTES)
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                before = error.object[: error.start]
                line = _lines_before(file, stream.tell() - len(chunk)) + before.count(b"\n") + 1
                raise _Undecodable(line, has_accents or _is_mostly_utf8(chunk)) from None
            except UnicodeError:
                raise _Undecodable(1, False) from None
            if not chunk:
                return
            has_accents = has_accents or not text.isascii()
            yield text


def _is_mostly_utf8(chunk: bytes) -> bool:
    """Whether its accents are more often valid UTF-8 than not, as Latin-1 never is."""
    text = chunk.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - invalid >= invalid


def _lines_before(file: Path, offset: int) -> int:
    with file.open("rb") as stream:
        sizes = (min(CHUNK_BYTES, offset - start) for start in range(0, offset, CHUNK_BYTES))
        return sum(stream.read(size).count(b"\n") for size in sizes)
