"""Labels and codes for no answer, from an SPSS file and census.yml to the exports."""

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest

from harness import UNBOUNDED, build, write_census
from releases import altered, command

MARITAL, INCOME = [1, 2, 8, 9, None], [10.5, 96, 97, 98, 99]
SETTINGS = UNBOUNDED | {
    "indicators": {"married": {"sql": "P10 = 1"}},
    "domains": ["department"],
    "labels": {
        "department": {"label": "Región", "values": {"01": "Tarapacá"}},
        "segment": {"label": "Zona", "values": {"02/1": "Puerto"}},
        "p10": {"values": {2: "Soltera"}},
        "ratio": {"values": {1: "Whole"}},
        "sex": {"values": {"male": "Hombre"}},
        "tenur": "Tenure",
    },
    "tables": {"marital": {"rows": "P10"}},
}


def write(folder, settings):
    persons = pd.DataFrame(
        {
            "household_id": [f"h{n:03}" for n in range(200)],
            "department": np.repeat(["01", "02"], 100),
            "segment_id": "1",
            "sex": 1,
            "age": 30,
            "P10": MARITAL * 40,
            "income": INCOME * 40,
            "ratio": [0.5, 1] * 100,
            "job": ["A", "X"] * 100,
        }
    )
    benchmarks = {"department": ["01", "02"], "sex": "male", "age": 30, "population": 110}
    write_census(folder, settings, benchmarks=benchmarks)
    pyreadstat.write_sav(
        persons,
        folder / "persons.sav",
        column_labels={"P10": "Marital status", "department": "Region in the file"},
        variable_value_labels={
            "sex": {1: "Male", 2: "Female"},
            "P10": {1: "Married", 2: "Single", 8: "Not applicable", 9: "Refused"},
            "job": {"A": "Farmer", "X": "Unknown"},
        },
        missing_ranges={"P10": [8, 9], "income": [{"lo": 96, "hi": 99}], "job": ["X"]},
    )
    return folder


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    result = build(write(tmp_path_factory.mktemp("labels"), SETTINGS))
    assert result.ok, result.output
    return result


def export(capsys, built, output, file_format, *options):
    arguments = ["--format", file_format, "--output", output, *options]
    status, text = command(capsys, "export", built.folder.root, *arguments)
    assert status == 0, text
    return output / f"weighted_persons.{file_format}"


def test_census_yml_is_laid_over_the_file(built):
    assert built.query("from column_labels").to_numpy().tolist() == [
        ["household", "department", "Región"],
        ["household", "segment_id", "Zona"],
        ["person", "P10", "Marital status"],
    ]
    codes = (
        "select value, label, is_missing from value_labels where column_name in ('P10', 'ratio')"
    )
    assert built.query(codes).to_numpy().tolist() == [
        ["1", "Married", False],
        ["2", "Soltera", False],
        ["8", "Not applicable", True],
        ["9", "Refused", True],
        ["1.0", "Whole", False],
    ]
    assert built.statuses["labels_name_columns"] == "warn"
    assert "`labels` names `tenur`" in built.output


def test_a_faulty_table_stops_a_build_before_the_weighting(tmp_path):
    folder = write(tmp_path, SETTINGS | {"tables": {"t": {"rows": "incom", "subset": "age"}}})
    result = build(folder, select="+publishing_problems")
    assert result.statuses["tables_can_be_computed"] == "fail"
    assert "Did you mean `income`?" in result.output and "must be a condition" in result.output


def test_spss_gets_back_what_it_gave(built, tmp_path, capsys):
    frame, about = pyreadstat.read_sav(export(capsys, built, tmp_path, "sav"), user_missing=True)
    assert frame.P10.fillna(0).tolist() == [1, 2, 8, 9, 0] * 40
    assert (frame.income.tolist(), frame.job.tolist()) == (INCOME * 40, ["A", "X"] * 100)
    assert {
        name: [tuple(r.values()) for r in own] for name, own in about.missing_ranges.items()
    } == {
        "P10": [(8, 8), (9, 9)],
        "income": [(96, 99)],
        "job": [("X", "X")],
    }
    assert not [name for name in frame if "missing_code" in name]
    labels = about.variable_value_labels
    assert labels["P10"] == {1: "Married", 2: "Soltera", 8: "Not applicable", 9: "Refused"}
    assert labels["department"] == {"01": "Tarapacá"}
    zones = frame.segment_id_label.map(labels["segment_id_label"]).fillna("")
    assert zones.tolist() == [""] * 100 + ["Puerto"] * 100
    assert about.column_names_to_labels["P10"] == "Marital status"


def test_stata_gets_its_own_missing_values(built, tmp_path, capsys):
    path = export(capsys, built, tmp_path, "dta", "--columns", "P10", "job")
    frame = pd.read_stata(path, convert_categoricals=False, convert_missing=True)
    assert [str(value) for value in frame.P10[2:5]] == [".a", ".b", "."]
    assert frame.P10[:2].tolist() == [1, 2]
    _, about = pyreadstat.read_dta(path, user_missing=True)
    expected = {1: "Married", 2: "Soltera", "a": "Not applicable", "b": "Refused"}
    assert about.variable_value_labels["P10"] == expected
    # Stata cannot label text.
    labelled = pd.read_stata(path)
    assert (labelled.department[0], labelled.department_label[0]) == ("01", "Tarapacá")
    assert labelled.job_label[:2].tolist() == ["Farmer", "Unknown"]


def test_parquet_the_workbook_and_tables(built, tmp_path, capsys):
    assert pd.read_parquet(export(capsys, built, tmp_path, "parquet")).P10[0] == 1
    assert "Refused" in set(pd.read_parquet(tmp_path / "value_labels.parquet").label)
    frame = pd.read_parquet(export(capsys, built, tmp_path, "parquet", "--labels")).fillna(
        {"P10": ""}
    )
    assert frame.P10[:4].tolist() == ["Married", "Soltera", "", ""]
    assert frame.ratio[:2].tolist() == ["0.5", "Whole"]
    assert frame.groupby(["department", "segment_id"]).size().to_dict() == {
        ("Tarapacá", "1"): 100,
        ("02", "Puerto"): 100,
    }
    export(capsys, built, tmp_path, "xlsx")
    rows = openpyxl.load_workbook(tmp_path / "estimates.xlsx")["Estimates"].values
    assert ("department", "01", "Región", "Tarapacá") in [row[4:8] for row in rows]
    assert command(capsys, "tables", built.folder.root)[0] == 0
    table = pd.read_csv(built.folder.root / "tables" / "marital.csv")
    reasons = ["Not applicable", "Refused", "Not stated"]
    assert table.P10_label.tolist() == ["Total", "Married", "Soltera", *reasons]
    assert table.title[0] == "Persons by Marital status"


def test_a_release_from_before_labels_says_to_rebuild(built, tmp_path, capsys):
    altered(built.folder.release, tmp_path / "release", "drop table value_labels")
    assert "Build it again" in command(capsys, "export", tmp_path, "--labels")[1]
