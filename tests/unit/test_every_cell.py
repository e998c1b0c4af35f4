"""Rows and cells that are not read as data are counted and named, or stop the build."""

import bz2
import gzip
import io
import lzma
import sqlite3
import tarfile

import pytest
import xlsxwriter

from harness import ROOT
from one_input import read
from test_input_files import workbook, zipped

HEADER = ["household_id", "sex", "age", "school"]


def persons(*school):
    return [HEADER, ["h1", 1, 30, school[0]], ["h1", 2, 31, school[1]], ["h2", 2, 5, school[2]]]


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def by_xlsxwriter(*formulas):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        book.add_worksheet("About").write(0, 0, "Notes")
        sheet = book.add_worksheet("People")
        for number, row in enumerate(persons(7, None, None)):
            sheet.write_row(number, 0, row)
        for number, (formula, result) in enumerate(formulas, 2):
            sheet.write_formula(number, 3, formula, None, result)
    return saved.getvalue()


def ods(last_cell):
    def cell(value):
        typed = f'"float" office:value="{value}"' if isinstance(value, int) else '"string"'
        own = f"<table:table-cell office:value-type={typed}><text:p>{value}</text:p>"
        return last_cell if value is None else own + "</table:table-cell>"

    rows = (
        f"<table:table-row>{''.join(map(cell, r))}</table:table-row>"
        for r in persons(7, None, None)
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:{name}"' for name in ("office", "table", "text", "calcext")
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="P">{"".join(rows)}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


ERRORS = {
    "xlsx": (by_xlsxwriter(("=A1/0", "#DIV/0!"), ("=#REF!", "#REF!")), "#DIV/0! and #REF!"),
    "xlsx with no results": (workbook({"P": persons(7, "=1+1", "=2+2")}), "#UNCOMPUTED FORMULA!"),
    "xlsx with 0 for results": (by_xlsxwriter(("=1+1", 0), ("=2+2", 0)), "#UNCOMPUTED FORMULA!"),
    "xls": ((ROOT / "tests/fixtures/workbooks/errors.xls").read_bytes(), "#REF!"),
    "ods": (
        ods(
            '<table:table-cell table:formula="of:=A1/0" office:value-type="string" '
            'office:string-value="" calcext:value-type="error"><text:p>#¡DIV/0!</text:p>'
            "</table:table-cell>"
        ),
        "#¡DIV/0!",
    ),
    "ods with no results": (
        ods('<table:table-cell table:formula="of:=1"/>'),
        "#UNCOMPUTED FORMULA!",
    ),
    "csv in Spanish": (as_csv(persons(7, "#¡VALOR!", "#¿NOMBRE?")), "#¡VALOR! and #¿NOMBRE?"),
    "csv in German": (as_csv(persons(7, "#BEZUG!", "#NV")), "#BEZUG! and #NV"),
    "csv in Russian": (as_csv(persons(7, "#Н/Д", "#ССЫЛКА!")), "#Н/Д and #ССЫЛКА!"),
    "csv of LibreOffice": (as_csv(persons(7, "Err:502", "Err:502")), "Err:502"),
}


@pytest.mark.parametrize("form", ERRORS)
def test_errors_of_a_spreadsheet_are_counted(tmp_path, form):
    content, named = ERRORS[form]
    loaded = read(tmp_path, {"persons.csv": content})
    assert loaded.column("persons", "school") == [7, None, None]
    (warning,) = loaded.warnings
    assert f"2 in `school` ({named})" in warning


def test_computed_formulas_declared_errors_and_other_text_pass(tmp_path):
    computed = read(tmp_path, {"persons.csv": by_xlsxwriter(("=1+1", 2), ("=1-1", 0))})
    assert (computed.column("persons", "school"), computed.warnings) == ([7, 2, 0], [])
    files = {"persons.csv": as_csv(persons("#3", "#REF!", "#what?"))}
    loaded = read(tmp_path, files, persons={"missing": ["#REF!"]})
    assert (loaded.column("persons", "school"), loaded.warnings) == (["#3", None, "#what?"], [])


@pytest.mark.parametrize(
    ("keys", "is_exact"),
    [
        ((1.01001e16, 1.01002e16), False),
        ((1_010_010_000_000_010.0, 1_010_010_000_000_020.0), False),
        ((1_010_010_000_000_011.0, 1_010_010_000_000_020.0), True),
        ((999_999_999_999_990.0, 5.0), True),
    ],
)
def test_long_identifiers_in_number_cells(tmp_path, keys, is_exact):
    loaded = read(tmp_path, {"persons.xlsx": workbook({"P": [HEADER, *([k, 1, 9] for k in keys)]})})
    if is_exact:
        assert loaded.column("persons", "household_id") == [f"{key:.0f}" for key in keys]
    else:
        assert "a spreadsheet has rounded its codes" in loaded.problem


def test_titles_comments_and_footers_are_named(tmp_path):
    head, *body = as_csv(persons(1, 2, 3)).splitlines()
    rows = ["Census 2023", head, body[0], "# checked", head, *body[1:], "Total,,,6", "Source: us"]
    loaded = read(tmp_path, {"persons.csv": "\n".join(rows)})
    (entry,) = (file for file in loaded.files if file["input"] == "persons")
    assert (entry["rows"], entry["header_row"], entry["footer_rows"]) == (3, 2, 2)
    assert entry["left_out"] == (
        "1 title row (row 1: Census 2023); 1 comment (row 4: # checked); 1 repeated header row; "
        "2 footer rows (Total 6 | Source: us)"
    )
    assert loaded.warnings == []


def sqlite():
    database = sqlite3.connect(":memory:")
    database.execute("create table persons (age)")
    return database.serialize()


def tar():
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("persons.csv"))
    return packed.getvalue()


FOREIGN = {
    "a SAS data set": bytes(12) + b"\xc2\xea\x81\x60\xb3\x14\x11\xcf",
    "a SAS transport file": b"HEADER RECORD*******LIBRARY HEADER RECORD!!!!!!!000",
    "an R object": gzip.compress(b"X\n\0\0\0\3\0\4\1\2"),
    "an R workspace": gzip.compress(b"RDX3\nX\n\0\0\0\3"),
    "a dBase table": b"\3\x7b\1\2" + b"\1\0\0\0\x41\0\3\0" + bytes(20) + b"AGE" + bytes(8) + b"N",
    "an Access database": b"\0\1\0\0Standard ACE DB\0",
    "an SQLite database": sqlite(),
    "a PDF document": b"%PDF-1.7\n",
    "a PC-Axis table": b'CHARSET="ANSI";\nAXIS-VERSION="2013";\n',
    "a web page": b"<html><body><table><tr><td>age</td></tr></table>",
    "a 7-Zip archive": b"7z\xbc\xaf\x27\x1c\0\4",
    "a tar archive": tar(),
    "packed with bzip2": bz2.compress(b"age\n1\n"),
    "packed with bzip2, xz": lzma.compress(b"age\n1\n"),
    "a REDATAM database": zipped({"BaseR/censo.dicx": "", "BaseR/censo.rbf": ""}),
}


@pytest.mark.parametrize("name", FOREIGN)
def test_a_format_that_is_not_read_is_recognised(tmp_path, name):
    assert f" is {name}" in read(tmp_path, {"persons.csv": FOREIGN[name]}).problem
