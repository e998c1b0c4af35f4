"""What a build reuses is known by its content, so nothing stale is read or published."""

import gzip
import io
import os
import shutil
import zipfile

import openpyxl
import pytest

from census_weights.cli import build as build_command
from census_weights.inputs.files import fingerprint, parsed_copies
from census_weights.inputs.files.companions import SHAPEFILE_START
from census_weights.inputs.files.fingerprint import take_fingerprint
from census_weights.settings import Settings
from census_weights.settings.expression_scope import is_repeatable, reads_other_rows
from harness import ROOT, fresh_project, snapshot
from input_harness import CLEAN, load, write_files
from releases import command

PERSONS = "household_id,sex,age,edad,note\nh1,male,30,40,#REF!\nh2,female,5,6,é\n".encode("cp1252")


def rewrite(file, old, new):
    """With the same size and time, as if nothing had happened."""
    before = file.stat()
    file.write_bytes(file.read_bytes().replace(old, new))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


@pytest.fixture
def parsed(monkeypatch):
    """The persons' files that are parsed."""
    names, read_file = [], parsed_copies.read_file

    def noting(reading, file):
        names.extend([file.name] * (reading.layout.name == "persons"))
        return read_file(reading, file)

    monkeypatch.setattr(parsed_copies, "read_file", noting)
    return names


def test_other_settings_do_not_parse_the_file_again(tmp_path, parsed):
    first = load(tmp_path, {"persons.csv": PERSONS})
    again = load(tmp_path)
    assert (again.files, again.warnings) == (first.files, first.warnings)
    assert len(again.warnings) == 2
    settings = {"columns": {"age": "edad"}, "where": "sex = 'male'", "missing": {"note": ["9"]}}
    assert load(tmp_path, persons=settings).column("persons", "age") == [40]
    assert parsed == ["persons.csv"]


def zipped(content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("personas.csv", content)
    return packed.getvalue()


def flat_file(household, encoding="cp1252", title=""):
    rows = f"{household};01;001;male;30;40;1.234;€\n" * 500
    header = "household_id;department;segment_id;sex;age;edad;income;note\n"
    return (title + header + rows).encode(encoding)


@pytest.mark.parametrize(
    ("files", "settings"),
    [
        ({"persons.csv": flat_file("h1")}, {}),
        ({"persons.csv": flat_file("h1", title="Census\n")}, {"rows": "2-"}),
        ({"persons/a.csv": flat_file("h1"), "persons/b.csv": flat_file("h2", "utf-16")}, {}),
        ({"persons.csv.gz": gzip.compress(flat_file("h1"))}, {}),
        ({"persons.zip": zipped(flat_file("h1"))}, {}),
    ],
    ids=["one", "rows", "several", "gzip", "zip"],
)
def test_nor_flat_files_however_they_are_stored(tmp_path, parsed, files, settings):
    load(tmp_path, files, persons=settings, households=None)
    changed = {"columns": {"age": "edad"}, "decimal": ",", "household_columns": ["note"]}
    loaded = load(tmp_path, persons=settings | changed, households=None)
    assert loaded.rows("select distinct age, income from persons") == [(40, 1234)]
    assert loaded.rows("select distinct note from households") == [("€",)]
    assert len(parsed) == len(files)


def test_a_workbook_is_parsed_again_for_another_decimal_mark(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["household_id", "sex", "age", "income"])
    book.active.append(["h1", "male", 30, 1.5])
    book.save(tmp_path / "persons.xlsx")
    for mark in ".,":
        assert load(tmp_path, persons={"decimal": mark}).column("persons", "income") == [1.5]


def test_another_version_of_a_reader_reuses_nothing(tmp_path, parsed, monkeypatch):
    load(tmp_path)
    before, version = digest(tmp_path), fingerprint.metadata.version
    monkeypatch.setattr(
        fingerprint.metadata, "version", lambda name: version(name) + "1" * (name == "pyreadstat")
    )
    load(tmp_path)
    assert len(parsed) == 2 and digest(tmp_path) != before


@pytest.mark.parametrize(
    ("settings", "notes"),
    [({"encoding": "cp850"}, [None, "Ú"]), ({"codes": {"note": {"#REF!": "lost"}}}, None)],
)
def test_settings_that_change_the_cells_do(tmp_path, parsed, settings, notes):
    load(tmp_path, {"persons.csv": PERSONS})
    loaded = load(tmp_path, persons=settings)
    assert len(parsed) == 2
    assert not notes or loaded.column("persons", "note") == notes


@pytest.mark.parametrize("empty_lines", [0, 500])
def test_columns_that_point_to_another_header_do(tmp_path, empty_lines):
    table = "hogar,sexo,edad\nh1,male,30\nh2,female,5\n"
    load(tmp_path, {"persons.csv": "household_id,sex,x\n" + "\n" * empty_lines + table})
    columns = {"household_id": "hogar", "sex": "sexo", "age": "edad"}
    assert load(tmp_path, persons={"columns": columns}).column("persons", "age") == [30, 5]


def test_other_bytes_and_a_damaged_copy_are_parsed_again(tmp_path, parsed):
    load(tmp_path, {"persons.csv": PERSONS})
    rewrite(tmp_path / "persons.csv", b",30,", b",31,")
    assert load(tmp_path).column("persons", "age") == [31, 5]
    (copy,) = tmp_path.glob(".work/parsed/*/persons*.parquet")
    rewrite(copy, b"female", b"FEMALE")
    assert load(tmp_path).column("persons", "age") == [31, 5]
    assert len(parsed) == 3


def digest(folder, **settings):
    found = take_fingerprint(folder, Settings.model_validate(settings))
    return found and found.digest


@pytest.mark.parametrize(
    "change",
    [
        lambda folder: rewrite(folder / "persons.csv", b"30", b"32"),
        lambda folder: (folder / "pes.csv").touch(),
        lambda folder: (folder / "segment_neighbors.csv").touch(),
        lambda folder: (folder / "benchmarks.csv").unlink(),
        lambda folder: (folder / "totals" / "b.csv").touch(),
        lambda folder: rewrite(folder / "layout.dcf", b"1", b"2"),
        lambda folder: rewrite(folder / "segment_shapes.dbf", b"1", b"2"),
    ],
)
def test_the_fingerprint_notices(tmp_path, change):
    others = ["totals/a.csv", "layout.dcf", "segment_shapes.dbf"]
    write_files(tmp_path, {f"{name}.csv": text for name, text in CLEAN.items()})
    write_files(tmp_path, dict.fromkeys(others, "1") | {"segment_shapes.shp": SHAPEFILE_START})
    settings = {
        "controls": {"homes": {"totals": "totals/*.csv"}},
        "inputs": {"households": {"dictionary": "layout.dcf"}},
    }
    before = digest(tmp_path, **settings)
    write_files(tmp_path, {"notes.txt": "", "export/weights.csv": ""})
    os.utime(tmp_path / "persons.csv")
    assert before and digest(tmp_path, **settings, memory_limit="1GB") == before
    assert digest(tmp_path, **settings, rounding={"seed": 5}) != before
    change(tmp_path)
    assert digest(tmp_path, **settings) not in (before, None)


@pytest.mark.parametrize(
    ("file", "content", "companion"),
    [("map.dat", SHAPEFILE_START, "MAP.PRJ"), ("map.gpkg", b"SQLite", "map.gpkg-wal")],
)
def test_it_notices_what_lies_beside_a_map(tmp_path, file, content, companion):
    write_files(tmp_path, {file: content, companion: ""})
    before = digest(tmp_path, inputs={"segment_shapes": file})
    write_files(tmp_path, {companion: "1"})
    assert digest(tmp_path, inputs={"segment_shapes": file}) not in (before, None)


@pytest.mark.parametrize(
    ("sql", "is_same_every_time", "reads_others"),
    [
        ("note is distinct from 'select random() over ()' -- from", True, False),
        ("age > avg(age) over ()", True, True),
        ("id in (from 'list.csv')", False, True),
        ("random() < 0.5", False, False),
        ("year(CURRENT_DATE) - born", False, False),
        ("2024 - year(born) + 1", True, False),
        ("persons.current_date > born", False, False),
        ("today() > born", False, False),
        ("pg_postmaster_start_time() > born", False, False),
        ("age(born)", False, False),
        ("now() > born", False, False),
    ],
)
def test_what_an_expression_depends_on(tmp_path, sql, is_same_every_time, reads_others):
    assert (is_repeatable(sql), reads_other_rows(sql)) == (is_same_every_time, reads_others)
    assert bool(digest(tmp_path, inputs={"persons": {"where": sql}})) == is_same_every_time


class Building(BaseException):
    """Raised in place of a build."""


def test_an_unchanged_census_is_not_built_again(tmp_path, capsys, monkeypatch):
    def refuse(*_):
        raise Building

    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "estimation", tmp_path / "census")
    run_dbt = build_command.run_dbt
    monkeypatch.setattr(build_command, "run_dbt", lambda *given: run_dbt(*given, fresh_project()))
    status, first = command(capsys, "build", folder)
    release, warnings = snapshot(folder / "release"), [w for w in first.splitlines() if "WARN" in w]
    assert status == 0 and warnings

    monkeypatch.setattr(build_command, "locked", refuse)
    (folder / "persons.csv").chmod(0o600)
    status, again = command(capsys, "build", folder)
    assert status == 0 and "(unchanged" in again and set(warnings) <= set(again.splitlines())
    assert snapshot(folder / "release") == release
    assert not (folder / "release" / "census.duckdb").stat().st_mode & 0o077

    for options in (["--vars", "{rounding.seed: 2}"], ["--vars", "{threads: 1}"], ["--trial", "a"]):
        with pytest.raises(Building):
            command(capsys, "build", folder, *options)
    for file in (folder / "persons.csv", *(folder / "release").iterdir()):
        kept = file.read_bytes()
        file.write_bytes(kept + b"\n")
        with pytest.raises(Building):
            command(capsys, "build", folder)
        file.write_bytes(kept)
        assert command(capsys, "build", folder)[0] == 0
    with pytest.raises(Building):
        command(capsys, "build", folder, "--afresh")
