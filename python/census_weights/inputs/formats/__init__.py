"""One reader per file format. A binary format is known by its first bytes, not by its name."""

import zipfile
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.inputs.context import OpenedFile, Reading, parquet_relation
from census_weights.inputs.files.companions import SHAPEFILE_START
from census_weights.inputs.files.locating import SUFFIXES
from census_weights.inputs.formats import archives, foreign, gis
from census_weights.inputs.formats.delimited import read_delimited
from census_weights.inputs.formats.dictionary import dictionary_beside
from census_weights.inputs.formats.encoding import as_text
from census_weights.inputs.formats.fixed_width import read_with_dictionary
from census_weights.inputs.formats.geojson import read_geojson
from census_weights.inputs.formats.statistical import read_statistical
from census_weights.inputs.formats.workbook import read_workbook

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OLD_STATA = tuple(bytes([version, order, 1]) for version in range(104, 116) for order in (1, 2))
_SQLITE = b"SQLite format 3\0"


def read_file(reading: Reading, file: Path, is_unpacked: bool = False) -> OpenedFile:
    with file.open("rb") as stream:
        start = stream.read(foreign.START_BYTES)
    if start.startswith(_OLD_EXCEL) or (start.startswith(_ZIP) and archives.is_workbook(file)):
        if file.suffix.lower() == ".doc":
            foreign.refuse_by_name(file.name)
        return read_workbook(_undescribed(reading), file)
    if start.startswith((_GZIP, _ZIP)):
        if is_unpacked:
            raise CensusError("it is an archive within an archive. Unpack it first.")
        if start.startswith(_GZIP):
            return read_file(reading, archives.gunzip(reading, file), is_unpacked=True)
        return _read_zip(reading, file)
    if start.startswith(b"PAR1"):
        return _whole(reading, OpenedFile(parquet_relation(file), how={"format": "parquet"}))
    if start.startswith((b"$FL2", b"$FL3")):
        return _whole(reading, read_statistical(reading, file, "spss"))
    if start.startswith((b"<stata_dta>", *_OLD_STATA)):
        return _whole(reading, read_statistical(reading, file, "stata"))
    if start.startswith(SHAPEFILE_START):
        return _whole(reading, gis.read_shapefile(reading, file))
    if start.startswith(_SQLITE) and (start[68:70] == b"GP" or file.suffix.lower() == ".gpkg"):
        return gis.read_geopackage(_undescribed(reading), file)
    if b"\0" in start or file.suffix.lower() in (".dcf", ".dicx", ".rxdb"):
        foreign.refuse_by_name(file.name)
    foreign.refuse_by_start(start)
    if reading.options.dictionary:
        return _all_rows(reading, read_with_dictionary(reading, file))
    return _read_text(_undescribed(reading), file)


def _read_zip(reading: Reading, file: Path) -> OpenedFile:
    if member := gis.zipped_shapefile(reading, file):
        return _whole(reading, gis.read_zipped_shapefile(reading, file, member))
    foreign.refuse_by_name(file.name)
    with zipfile.ZipFile(file) as archive:
        names = archive.namelist()
    if not reading.options.member and not any(Path(n).suffix.lower() in SUFFIXES for n in names):
        for name in names:
            foreign.refuse_by_name(name, f"it holds {name}, which is")
    return read_file(reading, archives.unzip(reading, file), is_unpacked=True)


def _read_text(reading: Reading, file: Path) -> OpenedFile:
    text, encoding = as_text(reading, file)
    is_json = file.suffix.lower() in (".geojson", ".json")
    opened = read_geojson(reading, text) if is_json else read_delimited(reading, text)
    if text.path.parent == reading.scratch:
        text.path.unlink()
    if len(opened.headings or []) == 1 and any(map(str.isdigit, (opened.headings or [])[0][:3])):
        beside = dictionary_beside(reading.root / reading.file) if reading.file else []
        raise CensusError(
            "it has no separators, so it may be of fixed width. Name its CSPro dictionary or its "
            f"DDI codebook{f' ({beside[0].name}?)' if beside else ''} in "
            f"{reading.setting('dictionary')}, or else set {reading.setting('delimiter')}."
        )
    opened.how["encoding"] = encoding
    return opened


def _undescribed(reading: Reading) -> Reading:
    if reading.options.dictionary or reading.options.record:
        raise CensusError(
            f"{reading.setting('dictionary')} and `record` are for text files of fixed width, and "
            "`record` needs `dictionary`. Correct the path, or remove them."
        )
    return reading


def _all_rows(reading: Reading, opened: OpenedFile) -> OpenedFile:
    options = reading.options
    if options.rows or options.sheet or options.header_rows or options.comment:
        raise CensusError(
            "`comment`, `rows`, `header_rows` and `sheet` are for delimited text and workbooks. "
            f"Use {reading.setting('where')}."
        )
    return opened


def _whole(reading: Reading, opened: OpenedFile) -> OpenedFile:
    return _all_rows(_undescribed(reading), opened)
