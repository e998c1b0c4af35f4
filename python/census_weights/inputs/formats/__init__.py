"""One reader per file format. A binary format is known by its first bytes, not by its name."""

from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.inputs.context import Piece, Reading, parquet_relation
from census_weights.inputs.formats import archives
from census_weights.inputs.formats.delimited import read_delimited
from census_weights.inputs.formats.encoding import as_text
from census_weights.inputs.formats.geojson import read_geojson
from census_weights.inputs.formats.statistical import read_statistical
from census_weights.inputs.formats.workbook import read_workbook

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_STATA = tuple(bytes([version, order, 1]) for version in range(104, 116) for order in (1, 2))


def read_file(reading: Reading, file: Path, is_unpacked: bool = False) -> Piece:
    with file.open("rb") as stream:
        start = stream.read(16)
    if start.startswith(_OLD_EXCEL) or (start.startswith(_ZIP) and archives.is_workbook(file)):
        return read_workbook(reading, file)
    if start.startswith((_GZIP, _ZIP)):
        if is_unpacked:
            raise CensusError("it is an archive within an archive. Unpack it first.")
        unpack = archives.unzip if start.startswith(_ZIP) else archives.gunzip
        return read_file(reading, unpack(reading, file), is_unpacked=True)
    if start.startswith(b"PAR1"):
        return _whole(reading, Piece(parquet_relation(file), how={"format": "parquet"}))
    if start.startswith((b"$FL2", b"$FL3")):
        return _whole(reading, read_statistical(reading, file, "spss"))
    if start.startswith((b"<stata_dta>", *_OLD_STATA)):
        return _whole(reading, read_statistical(reading, file, "stata"))
    text, encoding = as_text(reading, file)
    is_json = file.suffix.lower() in (".geojson", ".json")
    piece = read_geojson(reading, text) if is_json else read_delimited(reading, text)
    if text.path.parent == reading.scratch:
        text.path.unlink()
    piece.how["encoding"] = encoding
    return piece


def _whole(reading: Reading, piece: Piece) -> Piece:
    if reading.options.rows or reading.options.sheet:
        raise CensusError(
            f"`rows` and `sheet` are for text files and workbooks. Use {reading.setting('where')}."
        )
    return piece
