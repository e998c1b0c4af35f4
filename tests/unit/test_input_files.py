"""A file as people really save it gives the same rows as a clean one."""

import gzip
import hashlib
import io
import zipfile

import openpyxl
import pandas as pd
import pyreadstat
import pytest

from census_weights.inputs.formats import archives, statistical
from input_harness import load, write_files

TEXT = (
    "household_id,sex,age,town,postcode,income\n"
    "h1,male,30,Paysandú,00120,1234.5\n"
    'h1,female,0,"Río Negro, “sur”",11300,\n'
    "h2,female,99,,00007,0.25\n"
)
ROWS = [
    ("h1", "male", 30, "Paysandú", "00120", 1234.5),
    ("h1", "female", 0, "Río Negro, “sur”", "11300", None),
    ("h2", "female", 99, None, "00007", 0.25),
]
HEADER, *BODY = TEXT.splitlines()
FRAME = pd.DataFrame(ROWS, columns=HEADER.split(","))


def people(loaded):
    return loaded.rows(f"select {HEADER} from persons order by age = 99, age desc")


def lines(*parts):
    return "\n".join(parts) + "\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(sheets, merge=None):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        if merge:
            sheet.merge_cells(merge)
    book.save(saved)
    return saved.getvalue()


SAVED_AS = {
    "clean": TEXT,
    "utf-8 with a mark": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-be"),
    "windows-1252": TEXT.encode("cp1252"),
    "windows line ends": TEXT.replace("\n", "\r\n"),
    "old mac line ends": TEXT.replace("\n", "\r"),
    "mixed line ends": TEXT.replace("\n", "\r\n", 2),
    "tabs": FRAME.to_csv(sep="\t", index=False),
    "semicolons and decimal commas": FRAME.to_csv(sep=";", decimal=",", index=False),
    "excel's separator line": "sep=|\n" + FRAME.to_csv(sep="|", index=False),
    "thousands": TEXT.replace("1234.5", '"1,234.5"'),
    "thousands with spaces": TEXT.replace("1234.5", "1\u00a0234.5"),
    "titles": lines("Census, 2023", "", "Persons by sex,,,,,", HEADER, *BODY),
    "empty rows": lines(HEADER, "", BODY[0], ",,,,,", BODY[1], " ", BODY[2], ",,,,,"),
    "footnotes": TEXT + lines("", "Fuente: INE, Censo 2023", "(*) provisional,,,,,"),
    "total row": TEXT + "Total,,,,,1234.75\n",
    "header repeated": lines(HEADER, BODY[0], HEADER, *BODY[1:]),
    "headings": lines(" Household ID ,SEX,Áge,TOWN ,postcode,Income", *BODY),
    "index column": FRAME.to_csv(),
    "r's export": FRAME.to_csv(na_rep="NA", quoting=2),
    "trailing separators": TEXT.replace("\n", ",\n"),
    "padded cells": TEXT.replace("h1,", " h1 , ").replace(",30,", ", 30 ,"),
    "ages as floats": TEXT.replace(",30,", ",30.0,"),
    "gzip": gzip.compress(TEXT.encode("cp1252")),
    "zip": zipped({"data/p.csv": TEXT, "README.txt": "x", "__MACOSX/._p.csv": "x"}),
    "parquet": FRAME.to_parquet(index=True),
    "workbook": workbook({"Notes": [["About"]], "P": [["Title"], [], HEADER.split(","), *ROWS]}),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_gives_the_same_persons(tmp_path, form):
    loaded = load(tmp_path, {"persons.csv": SAVED_AS[form]})
    assert people(loaded) == ROWS
    shown = [name for name in loaded.db.table("persons").columns if name[0] != "_"]
    assert [name.lower() for name in shown[-4:]] == ["department", "town", "postcode", "income"]


@pytest.mark.parametrize("suffix", ["sav", "dta"])
def test_spss_and_stata_are_read_in_pieces_and_labels_outrank_codes(tmp_path, monkeypatch, suffix):
    monkeypatch.setattr(statistical, "CELLS_AT_A_TIME", 14)
    frame = FRAME.assign(sex=[2, 1, 1], rooms=[1.0, None, 3.0], town=FRAME.town.fillna(""))
    write = getattr(pyreadstat, f"write_{suffix}")
    labels = {"sex": {1: "Mujer", 2: "Varón"}}
    write(frame, str(tmp_path / f"persons.{suffix}"), variable_value_labels=labels)
    loaded = load(tmp_path)
    assert people(loaded) == ROWS
    assert loaded.rows("select rooms::varchar from persons") == [("1",), (None,), ("3",)]


def test_a_guessed_encoding_is_announced_and_a_stated_one_is_used(tmp_path):
    text = "household_id,sex,age,town\nh1,male,30,Paysandú\n"
    (warning,) = load(tmp_path, {"persons.csv": text.encode("latin-1")}).warnings
    assert "Windows-1252" in warning and "inputs.persons.encoding" in warning
    loaded = load(tmp_path, {"persons.csv": text.encode("cp850")}, persons={"encoding": "cp850"})
    assert (loaded.column("persons", "town"), loaded.warnings) == (["Paysandú"], [])


@pytest.mark.parametrize("last", ["ÿ", "€"])
def test_a_long_file_of_accents_is_read_whole_with_or_without_windows_signs(tmp_path, last):
    towns = [f"{'ñ' * (400 + row % 7)}\n{row}" for row in range(45_000)] + [last]
    text = "household_id,sex,age,town\n" + "".join(f'h1,male,1,"{town}"\n' for town in towns)
    loaded = load(tmp_path, {"persons.csv": text.encode("cp1252")}, persons={"encoding": "cp1252"})
    assert loaded.column("persons", "town") == towns


def test_a_last_row_that_begins_like_a_footnote_is_kept(tmp_path):
    text = "town,household_id,sex,age,job\nFuente de Oro,h1,male,30,\nFuente: DANE,,,,\n"
    assert load(tmp_path, {"persons.csv": text}).column("persons", "town") == ["Fuente de Oro"]


def test_short_rows_are_announced(tmp_path):
    loaded = load(tmp_path, {"persons.csv": TEXT.replace("11300,", "11300")})
    assert people(loaded) == ROWS
    assert "fewer cells than the header, first row 3" in loaded.warnings[0]


def test_globs_and_partition_folders_with_hashes_and_untouched_files(tmp_path):
    root = tmp_path / "it's [a] {{ census }}" / "year=2023"
    files = {
        "p/DEPTO=01/a.parquet": FRAME[:2].to_parquet(),
        "p/DEPTO=02/b[1].parquet": FRAME[2:].rename(columns=str.upper).to_parquet(),
        "p/_SUCCESS": "",
    }
    write_files(root, files)
    for path in ("p", "p/*/*.parquet"):
        loaded = load(root, persons={"path": path})
        assert people(loaded) == ROWS
        assert loaded.rows("select depto from persons order by 1") == [("01",), ("01",), ("02",)]
        assert "year" not in loaded.db.table("persons").columns
    read = [(f["path"], f["sha256"], f["rows"]) for f in loaded.files if f["input"] == "persons"]
    hashes = [(name, hashlib.sha256(files[name]).hexdigest()) for name in list(files)[:2]]
    assert read == [(*hashes[0], 2), (*hashes[1], 1)]
    assert all((root / name).read_bytes() == files[name] for name, _ in hashes)
    assert not list((root / ".work" / "inputs").glob("persons*")), "Parquet is never copied"


def test_cells_merged_downwards_and_number_cells_of_a_workbook(tmp_path):
    rows = [["department", "sex", "age", "population"], [1, "male", 0, 1.234], [None, 2, 0, 813]]
    loaded = load(tmp_path, {"benchmarks.xlsx": workbook({"A": rows}, merge="A2:A3")})
    assert loaded.rows("select department, population from benchmarks order by _row") == [
        ("1", 1.234),
        ("1", 813),
    ]


def far_cell_workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"], book.active["XFD1048576"] = "age", 1
    book.save(saved)
    return saved.getvalue()


TWO_SHEETS = workbook({name: [HEADER.split(","), ROWS[0]] for name in ("North", "South")})
REFUSED = {
    "no rows": (HEADER, "it has no rows"),
    "no bytes": ("", "it is empty"),
    "long row": (TEXT + "h3,male,1,a,b,1,5\n", "row 5 has 7 cells"),
    "open quote": (TEXT.replace("Paysandú", '"Paysandú'), "line 2 opens a quote"),
    "two encodings": (TEXT.encode() + "h3,male,1,Colón,1,1\n".encode("latin-1"), "line 5 is not"),
    "stray byte": (TEXT.encode().replace(b"Pay", b"P\xe1y"), "line 2 is not utf-8"),
    "heading twice": (TEXT.replace("town", "age"), "2 columns are called `age`"),
    "misspelled": (TEXT.replace("sex", "sexo"), "no column `sex`. Did you mean `sexo`?"),
    "rounded keys": (TEXT.replace("h1", "1.23457E+11"), "a spreadsheet has rounded"),
    "cut parquet": (SAVED_AS["parquet"][:200], "it is damaged"),
    "cut gzip": (SAVED_AS["gzip"][:40], "cannot be unpacked"),
    "cut workbook": (SAVED_AS["workbook"][:900], "cannot be unpacked"),
    "cut spss": (b"$FL2" + bytes(50), "it cannot be read"),
    "an image": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(200)), "format is not known"),
    "two tables in a zip": (zipped({"a.csv": TEXT, "b.csv": TEXT}), "inputs.persons.member"),
    "two sheets": (TWO_SHEETS, "North, South could each be"),
    "nested archives": (gzip.compress(SAVED_AS["gzip"]), "archive within an archive"),
    "far cell": (far_cell_workbook(), "spans 1,048,576 rows and 16,384 columns"),
    "one endless line": ("x" * 3_000_000, "line of over 2 MB"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_a_bad_file_is_refused_with_its_name_and_the_cause(tmp_path, form):
    content, cause = REFUSED[form]
    problem = load(tmp_path, {"persons.csv": content}).problem
    assert problem.startswith("persons.csv: ") and cause in problem


def test_a_sheet_or_an_archive_member_can_be_named(tmp_path):
    archive = zipped({"x/a.xlsx": TWO_SHEETS, "b.csv": TEXT})
    loaded = load(
        tmp_path, {"persons.zip": archive}, persons={"member": "a.xlsx", "sheet": "south"}
    )
    assert people(loaded) == ROWS[:1]


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"p.csv": data})])
def test_a_runaway_archive_is_refused_and_leaves_nothing(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(archives, "ALWAYS_ALLOWED_BYTES", 1_000_000)
    loaded = load(tmp_path, {"persons.gz": pack(b"0" * 5_000_000)})
    assert "over 200 times its size" in loaded.problem
    assert not list((tmp_path / ".work" / "inputs").glob("persons*"))


def test_a_misnamed_or_forgotten_file_is_pointed_out(tmp_path):
    loaded = load(tmp_path, {"segment_neighbors.csv": ""}, households=None)
    assert "segment_neighbors.csv was not read" in loaded.warnings[0]
    assert "Add households.csv" in loaded.problems[-1]


def test_missing_and_doubled_inputs_are_reported_together(tmp_path):
    files = {"households.csv": "", "households.xlsx": ""}
    loaded = load(tmp_path, files, persons=None, segments={"path": "nowhere/*.csv"})
    doubled, missing, nowhere = loaded.problems
    assert "households.csv and households.xlsx" in doubled
    assert "Put persons.csv" in missing
    assert "no file matches `nowhere/*.csv`" in nowhere
