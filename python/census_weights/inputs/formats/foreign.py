"""Formats that are not read, each with the way to convert it."""

import re
from dataclasses import dataclass
from pathlib import PurePath

from census_weights.common.errors import CensusError

START_BYTES = 1024


@dataclass(frozen=True)
class Foreign:
    """`start` is a pattern for a file's first bytes. A format without one is known by its name."""

    name: str
    suffixes: str
    start: bytes | None
    remedy: str


_IN_R = "and save the table with arrow::write_parquet() or write.csv()"
_UNPACK = "Unpack it first; zip and gzip are read as they are"
_FROM_GIS = "Open it in your GIS, and export the layer as GeoPackage or GeoJSON"
_AS_CSV = "Download or export the table as CSV or as a workbook"
_BOM = rb"(\xef\xbb\xbf)?\s*"

FOREIGN = (
    Foreign(
        "a SAS data set",
        ".sas7bdat",
        rb"\0{12}\xc2\xea\x81[\x60\x63]",
        f"In SAS, use proc export with dbms=csv; or in R, read it with haven::read_sas() {_IN_R}",
    ),
    Foreign(
        "a SAS transport file",
        ".xpt",
        rb"HEADER RECORD\*{7}LIB|\*\*COMPRESSED\*\*",
        f"In R, read it with haven::read_xpt() {_IN_R}",
    ),
    Foreign(
        "an R object", ".rds", rb"[XB]\n\0\0\0[\x02\x03]", f"In R, read it with readRDS() {_IN_R}"
    ),
    Foreign("an R workspace", ".rdata .rda", rb"RD[XAB][23]\n", f"In R, load() it {_IN_R}"),
    Foreign(
        "an SPSS portable file",
        ".por",
        rb".{0,500}SPSS PORT FILE",
        "Open it in SPSS or PSPP, and save it as .sav",
    ),
    Foreign(
        "a dBase table",
        ".dbf",
        rb"[\x03\x04\x30-\x32\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f].{8}\0\0.{18}\w[^\0]{0,9}\0",
        "If a .shp file lies beside it, name that. Otherwise open it in LibreOffice and save it "
        f"as CSV; or in R, read it with foreign::read.dbf() {_IN_R}",
    ),
    Foreign(
        "a REDATAM database",
        ".dicx .dic .rxdb .rbf .rbfx .ptr",
        None,
        "Export each entity as CSV, with Redatam or with the Open Redatam converter",
    ),
    Foreign(
        "an Access database",
        ".mdb .accdb",
        rb"\0\x01\0\0Standard (Jet|ACE) DB",
        "In Access, export the table as a text file; or use mdb-export of MDB Tools",
    ),
    Foreign(
        "a CSPro database",
        ".csdb .csdbe",
        None,
        "In CSPro's Data Manager or Data Viewer, save it as a text data file (.dat), and name its "
        "dictionary in `dictionary`",
    ),
    Foreign(
        "a dictionary, not data",
        ".dcf",
        _BOM + rb"\[Dictionary\]|.{0,900}<codeBook\b",
        "Name the data file in `path`, and this one in `dictionary`",
    ),
    Foreign(
        "an SQLite database",
        ".sqlite .sqlite3 .db",
        rb"SQLite format 3\0",
        'Export the table: sqlite3 -header -csv FILE "select * from TABLE" > table.csv',
    ),
    Foreign(
        "a DuckDB database",
        ".duckdb",
        rb".{8}DUCK[\0-\xff]\0\0\0",
        "In DuckDB, export the table: copy TABLE to 'table.parquet'",
    ),
    Foreign(
        "an Arrow or Feather file",
        ".arrow .feather",
        rb"ARROW1\0\0|FEA1\0",
        f"In R, read it with arrow::read_feather() {_IN_R}",
    ),
    Foreign("an HDF5 or NetCDF file", ".h5 .hdf5 .nc", rb"\x89HDF|CDF[\x01\x02]", _AS_CSV),
    Foreign("an Avro or ORC file", ".avro .orc", rb"Obj\x01|ORC[\0-\x1f]", "Export it as Parquet"),
    Foreign(
        "a PDF document",
        ".pdf",
        rb"%PDF-",
        "Look for the same table as a workbook or CSV; or extract it with Tabula, and check it "
        "against its printed totals",
    ),
    Foreign("a text document", ".docx .doc .rtf", rb"\{\\rtf", "Copy the table into a workbook"),
    Foreign(
        "a PC-Axis table",
        ".px",
        _BOM + rb'(CHARSET|AXIS-VERSION|CODEPAGE|MATRIX)(\[\w+\])? ?= ?"',
        f"{_AS_CSV} from the office's PxWeb, or convert it with PxWin",
    ),
    Foreign(
        "a JSON-stat table",
        "",
        _BOM + rb'\{.*("class" *: *"dataset"|"dataset" *: *\{)',
        _AS_CSV,
    ),
    Foreign(
        "a map in a format that is not read",
        ".kml .kmz .gml .topojson .mif .gdbtable .fgb",
        _BOM + rb'(\{\s*"type" *: *"Topology"|<.{0,300}<(kml|\w+:FeatureCollection)\b)|fgb\x03',
        _FROM_GIS,
    ),
    Foreign(
        "a web page or an XML document, whatever its name says",
        ".html .htm",
        _BOM + rb"(?i:<\?xml|<!doctype html|<html|<table|<meta |<head)",
        f"If it shows a table, open it in a spreadsheet and save it as .xlsx. {_AS_CSV} otherwise",
    ),
    Foreign("a 7-Zip archive", ".7z", rb"7z\xbc\xaf\x27\x1c", _UNPACK),
    Foreign("a RAR archive", ".rar", rb"Rar!\x1a\x07", _UNPACK),
    Foreign("a tar archive", ".tar .tgz", rb".{257}ustar[\0 ]", _UNPACK),
    Foreign(
        "packed with bzip2, xz or zstd",
        ".bz2 .xz .zst",
        rb"BZh\d1AY&SY|\xfd7zXZ\0|\x28\xb5\x2f\xfd",
        _UNPACK,
    ),
)


def refuse_by_name(name: str, subject: str = "it is") -> None:
    """For a file that cannot be opened to look at, or whose first bytes say nothing."""
    suffix = PurePath(name).suffix.lower()
    _refuse([kind for kind in FOREIGN if suffix in kind.suffixes.split()], subject)


def refuse_by_start(start: bytes) -> None:
    _refuse([k for k in FOREIGN if k.start and re.match(k.start, start, re.DOTALL)], "it is")


def _refuse(kinds: list[Foreign], subject: str) -> None:
    for kind in kinds[:1]:
        raise CensusError(f"{subject} {kind.name}. {kind.remedy}.")
