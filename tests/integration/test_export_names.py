"""Every variable of an SPSS or Stata file keeps a name that can be read, and its own labels."""

import duckdb
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from census_weights.common.sql import identifier
from census_weights.export.selection import Selection
from census_weights.export.statistical import PACKAGES, write_statistical
from releases import altered, command

SCRIPTS = ["район", "年齢", "العمر", "जिला_नाम", "나이", "อายุ", "ηλικία", "køn"]
# The first set of labels is numbered 0 and the eleventh 10, which makes `p110` twice.
COLUMNS = [
    *(f"p{n}" for n in range(11, 21)),
    "p1",
    "w" * 70,
    "w" * 71,
    "я" * 40,
    "я" * 41,
    *SCRIPTS,
]


def exported(folder, suffix, values, labels):
    """`values` has each column's SQL, and `labels` rows of column, code, label and is_missing."""
    columns = ", ".join(f"{sql} as {identifier(name)}" for name, sql in values.items())
    with duckdb.connect() as database:
        database.execute(f"""
            create table weighted_persons as select 1 as household_key, {columns};
            create table weighted_households as select 1 as household_key;
            create table column_labels (column_name text, label text);
            create table value_labels (column_name text, value text, label text, is_missing bool)
        """)
        database.executemany("insert into value_labels values (?, ?, ?, ?)", labels)
        write_statistical(database, Selection(), PACKAGES[suffix], folder, lambda line: None)
    return folder / f"weighted_persons.{suffix}"


@pytest.mark.parametrize("suffix", PACKAGES)
def test_each_variable_has_its_own_labels(tmp_path, suffix):
    labels = [(name, "1", f"Of {name}", False) for name in COLUMNS]
    path = exported(tmp_path, suffix, dict.fromkeys(COLUMNS, "1"), labels)
    frame = pd.read_stata(path) if suffix == "dta" else pd.read_spss(path)
    assert frame.iloc[0].tolist()[1:] == [f"Of {name}" for name in COLUMNS]
    assert list(frame)[-len(SCRIPTS) :] == SCRIPTS
    lengths = [len(name if suffix == "dta" else name.encode()) for name in frame]
    assert max(lengths) == PACKAGES[suffix].longest_name
    if suffix == "dta":
        with pd.read_stata(path, iterator=True) as reader:
            assert list(reader.value_labels()) == list(frame)[1:]


@pytest.mark.parametrize("value", ["A", "ABCDEFGH", "ABCDEFGHIJKL"])
def test_spss_does_not_give_a_code_the_label_of_a_longer_one(tmp_path, value):
    labels = [("job", value, "Own", False), ("job", value + "-longer-code", "Other", False)]
    path = exported(tmp_path, "sav", {"job": f"'{value}'"}, labels)
    assert pyreadstat.read_sav(path)[1].variable_value_labels["job"][value] == "Own"


def test_labels_of_an_earlier_export_do_not_outlast_those_of_the_release(small, tmp_path, capsys):
    label = "insert into column_labels values ('person', 'age', 'Years')"
    release = altered(small.folder.release, tmp_path / "labelled", label)
    output = tmp_path / "export"
    for source, expected in ((release, 4), (small.folder.release, 2)):
        assert command(capsys, "export", source, "--output", output)[0] == 0
        assert len(list(output.iterdir())) == expected


def test_the_workbook_labels_a_place_by_its_department(small, tmp_path, capsys):
    places = """
        create or replace table indicator_estimates as
        select estimates.* replace (domain_name as domain, place as domain_value), department
        from (
            select columns(lambda name: name != 'department') from indicator_estimates limit 1
        ) as estimates, (values
            ('segment_id', 'A/1', 'A'), ('segment_id', 'B/1', 'B'), ('segment_id', 'B/2', 'B'),
            ('section_id', '7', 'B')
        ) as places (domain_name, place, department);
        alter table weighted_persons add column if not exists section_id varchar;
        insert into value_labels values
            ('household', 'segment_id', 'B/1', 'Port', false),
            ('household', 'segment_id', '1', 'Centre', false),
            ('household', 'section_id', 'A/7', 'South', false),
            ('household', 'section_id', 'B/7', 'North', false)"""
    altered(small.folder.release, tmp_path / "release", places)
    assert command(capsys, "export", tmp_path, "--format", "xlsx")[0] == 0
    headings, *rows = openpyxl.load_workbook(tmp_path / "export/estimates.xlsx")["Estimates"].values
    found = pd.DataFrame(rows, columns=headings).set_index("domain_value").domain_value_label
    assert found.to_dict() == {"7": "North", "A/1": "Centre", "B/1": "Port", "B/2": "B/2"}
