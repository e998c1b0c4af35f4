import csv
import datetime as dt
import re
import unicodedata

import duckdb
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st

from census_weights.common.sql import identifier
from census_weights.export import statistical
from census_weights.export.names import STATA_RESERVED, variable_names
from harness import snapshot
from releases import altered, command

LONG = "cuál es el material predominante en las paredes exteriores de esta vivienda particular "
DAY, MOMENT = dt.date(1931, 2, 28), dt.datetime(2023, 5, 31, 23, 59, 58)
# Each column's SQL value, and what must come back from SPSS and Stata.
AWKWARD = {
    "Año de llegada": ("'007'", "007"),
    "Ano_de_llegada": ("'Ñandú, \"sí\" 日本'", 'Ñandú, "sí" 日本'),
    LONG + "1": ("1", 1),
    LONG + "2": ("2", 2),
    "with": ("true", 1),
    "2023": ("false", 0),
    'it\'s "quoted" {x}': ("'=1+1'", "=1+1"),
    "top_of_byte": ("127::tinyint", 127),
    "top_of_long": ("2147483647", 2147483647),
    "big": ("9007199254740992", 2**53),
    "bigger": ("9007199254740993", "9007199254740993"),
    "money": ("12.35::decimal(9, 2)", 12.35),
    "exact": ("1234567890123456.789::decimal(20, 3)", "1234567890123456.789"),
    "day": (f"date '{DAY}'", DAY),
    "moment": (f"timestamp '{MOMENT}'", MOMENT),
    "clock": ("time '23:59:58'", MOMENT.time()),
    "zoned": ("timestamptz '2023-05-31 20:59:58-03'", MOMENT),
    "essay": ("repeat('é', 1500)", "é" * 1500),
    "nested": ("[1, 2]", "[1, 2]"),
}


@pytest.fixture(scope="module")
def release(example, tmp_path_factory):
    """A few households. Those with an even key have the awkward values, and the others nulls."""
    added = ", ".join(
        f"case when household_key % 2 = 0 then {value} end as {identifier(name)}"
        for name, (value, _) in AWKWARD.items()
    )
    sql = "".join(
        f"create or replace table {table} as select *, {added}, null::date as blank, "
        f"'inf'::double as endless from {table} where household_key % 501 = 0;"
        for table in ("weighted_persons", "weighted_households")
    )
    sql += """
        update indicator_estimates set label = '=1+1', domain_value = '{=SUM(1)}' where rowid = 0;
        update indicator_impact set label = '=HYPERLINK("x")' where rowid = 0"""
    folder = tmp_path_factory.mktemp("it's a census") / "release"
    return altered(example.folder.release, folder, sql, title="=2+2")


def query(release, sql):
    with duckdb.connect(release / "census.duckdb", read_only=True) as connection:
        return connection.sql(sql).to_arrow_table()


def test_parquet_is_the_release(release, capsys):
    assert command(capsys, "export", release.parent, "--format", "parquet")[0] == 0
    for table in ("weighted_persons", "weighted_households"):
        path = release.parent / "export" / f"{table}.parquet"
        expected = query(release, f"from {table} order by household_key, rowid")
        assert duckdb.read_parquet(str(path)).to_arrow_table().equals(expected)


def test_csv_keeps_every_bit_and_zero(release, tmp_path, capsys):
    assert command(capsys, "export", release, "--format", "csv", "--output", tmp_path)[0] == 0
    with (tmp_path / "weighted_households.csv").open(encoding="utf-8", newline="") as file:
        found = [
            (r["department"], float(r["weight"]), r["Año de llegada"]) for r in csv.DictReader(file)
        ]
    sql = """select department, weight, if(household_key % 2, '', '007') as code
        from weighted_households order by household_key"""
    assert found == [tuple(row.values()) for row in query(release, sql).to_pylist()]


def read_back(path):
    """The rows and each variable's label. Stata files are read by pandas' own reader."""
    if path.suffix == ".sav":
        frame, about = pyreadstat.read_sav(path)
        return frame, about.column_names_to_labels
    with pd.read_stata(path, iterator=True, convert_categoricals=False) as reader:
        return reader.read(), reader.variable_labels()


@pytest.mark.parametrize(("suffix", "longest"), [("sav", 64), ("dta", 32)])
def test_spss_and_stata_read_back(release, tmp_path, capsys, suffix, longest):
    status, output = command(capsys, "export", release, "--format", suffix, "--output", tmp_path)
    assert status == 0, output
    assert "bigger: written as text" in output
    assert re.search(r"endless: \d+ infinite or NaN", output)
    names = pd.read_csv(tmp_path / f"variables_{suffix}.csv").set_index("column").variable
    assert names["Ano_de_llegada"] == "Ano_de_llegada"
    assert names["Año de llegada"] == "Ano_de_llegada_2"
    assert names.str.len().max() == longest
    for table in ("weighted_persons", "weighted_households"):
        frame, labels = read_back(tmp_path / f"{table}.{suffix}")
        expected = query(release, f"from {table} order by household_key, rowid")
        for column in ("household_id", "department", "weight", "stratum", "sampling_fraction"):
            assert frame[column].tolist() == expected[column].to_pylist()
        for column, (_, value) in AWKWARD.items():
            given, blank = (frame[names[column]][frame.household_key % 2 == n] for n in (0, 1))
            if isinstance(value, dt.time) and suffix == "dta":  # Stata has no type for a time.
                given = given.dt.time
            if isinstance(value, dt.date):
                given, value = pd.to_datetime(given), pd.Timestamp(value)
            assert set(given) == {value}, column
            assert set(blank) == {""} if isinstance(value, str) else blank.isna().all(), column
        assert frame.blank.isna().all() and frame.endless.isna().all()
        assert labels["Ano_de_llegada_2"] == "Año de llegada"
        assert labels["v_with"] == "with"


@given(
    st.lists(st.text(max_size=40) | st.sampled_from(["in", "A" * 40, "a" * 41, "a"]), unique=True)
)
def test_names_are_legal_and_distinct(columns):
    names = variable_names(columns, 32, STATA_RESERVED)
    assert len({name.lower() for name in names.values()}) == len(columns)
    assert all(n[0].isalpha() and len(n) <= 32 and n != "in" for n in names.values())
    signs = set("".join(names.values())) - {"_"}
    assert all(re.match("L|M|Nd", unicodedata.category(sign)) for sign in signs)


def test_a_part_keeps_the_design_columns(release, tmp_path, capsys):
    part = ["--columns", "age", "--departments", "01", "--output", tmp_path]
    assert command(capsys, "export", release, "--format", "dta", *part)[0] == 0
    frame = pd.read_stata(tmp_path / "weighted_persons.dta")
    assert len(frame) == len(query(release, "from weighted_persons where department = '01'"))
    assert {"age", "household_id", "weight", "stratum", "sampling_fraction"} <= set(frame)
    assert "sex" not in frame


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--columns", "agee"], "The nearest are age"),
        (["--departments", "1"], "has no `1`"),
        (["--format", "xlsx", "--columns", "age"], "xlsx holds estimates"),
        (["--format", "sav"], "--columns or --departments"),
    ],
)
def test_refusals(release, tmp_path, capsys, monkeypatch, options, expected):
    monkeypatch.setattr(statistical, "MAX_GIGABYTES", 1e-6)
    status, output = command(capsys, "export", release, "--output", tmp_path, *options)
    assert (status, expected in output) == (1, True), output
    assert not list(tmp_path.iterdir())


def test_a_failure_leaves_the_earlier_export(release, tmp_path, capsys, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    arguments = ["export", release, "--format", "sav", "--output", tmp_path]
    command(capsys, *arguments, "--columns", "age")
    before = snapshot(tmp_path)
    monkeypatch.setattr(statistical.csv, "writer", full_disk)
    status, output = command(capsys, *arguments)
    assert (status, "No space left" in output) == (1, True)
    assert len(before) == 3
    assert snapshot(tmp_path) == before


def test_workbook(release, tmp_path, capsys):
    assert command(capsys, "export", release, "--format", "xlsx", "--output", tmp_path)[0] == 0
    book = openpyxl.load_workbook(tmp_path / "estimates.xlsx")
    assert book.sheetnames == ["Estimates", "Table 1", "Notes"]
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert {"=1+1", "{=SUM(1)}", '=HYPERLINK("x")', "=2+2", "01"} <= {cell.value for cell in cells}
    formats = {
        heading.value: {cell.number_format for cell in column if cell.value is not None}
        for heading, *column in book["Estimates"].columns
    }
    assert formats["deff"] == {"0.00"} and {"#,##0", "0.00%"} <= formats["estimate"]
    for sheet, table in (("Estimates", "indicator_estimates"), ("Table 1", "indicator_impact")):
        headings, *rows = book[sheet].values
        expected = query(release, f"from {table}").to_pandas()
        keys = [
            key for key in ("indicator", "statistic", "domain", "domain_value") if key in headings
        ]
        pd.testing.assert_frame_equal(
            pd.DataFrame(rows, columns=headings)
            .astype(expected.dtypes)
            .sort_values(keys, ignore_index=True),
            expected.sort_values(keys, ignore_index=True),
            check_dtype=False,
            rtol=1e-14,
        )


@pytest.mark.parametrize("suffix", ["parquet", "csv", "sav", "dta"])
def test_nanoseconds_are_exported(release, tmp_path, capsys, suffix):
    instant = "2023-05-31 23:59:58.123456789"
    sql = "".join(
        f"alter table {table} add seen timestamp_ns default '{instant}';"
        for table in ("weighted_persons", "weighted_households")
    )
    altered(release, tmp_path / "release", sql)
    status, output = command(capsys, "export", tmp_path, "--format", suffix, "--columns", "seen")
    assert status == 0, output
    path = tmp_path / "export" / f"weighted_persons.{suffix}"
    if suffix in ("sav", "dta"):
        assert abs(read_back(path)[0].seen[0] - pd.Timestamp(instant)) < pd.Timedelta("1ms")
    else:
        read = pd.read_csv if suffix == "csv" else pd.read_parquet
        assert pd.Timestamp(read(path).seen[0]) == pd.Timestamp(instant)


def test_an_export_is_no_more_open_than_the_release_or_what_it_replaces(release, tmp_path, capsys):
    altered(release, tmp_path / "release").chmod(0o700)
    assert command(capsys, "export", tmp_path)[0] == 0
    paths = [tmp_path / "export", *(tmp_path / "export").iterdir()]
    assert [path.stat().st_mode & 0o077 for path in paths] == [0, 0, 0]
    (tmp_path / "release").chmod(0o755)
    assert command(capsys, "export", tmp_path)[0] == 0
    assert [path.stat().st_mode & 0o077 for path in paths] == [0, 0, 0]
