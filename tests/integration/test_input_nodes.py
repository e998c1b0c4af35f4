"""Controls' totals, the survey's samples and labels, as the staging models give them."""

import duckdb
import pandas as pd
import pyreadstat
import pytest

from harness import build
from input_harness import STAGING, write_files
from test_input_staging import rows

PERSONS = pd.DataFrame(
    {
        "household_id": ["a", "a", "b"],
        "department": ["01", "01", "02"],
        "segment_id": "001",
        "sex": [2, 1, 1],
        "age": [30, 99, 30],
        "tenure": [1, 1, 9],
        "weight": [1.5, 8, 2],
        "gas": [1, 2, 1],
    }
)


def census(folder, files):
    pyreadstat.write_sav(
        PERSONS,
        str(folder / "persons.sav"),
        column_labels={"tenure": "Tenure", "sex": "Sex"},
        variable_value_labels={
            "tenure": {1: "Owns", 9: "Refused"},
            "sex": {1: "Male", 2: "Female"},
            "gas": {2: "Don't know"},
        },
        missing_ranges={"tenure": [9], "weight": [{"lo": 7, "hi": 9}], "age": [99]},
    )
    return write_files(folder, {"benchmarks.csv": "sex,age,population,se\n1,30,2,0.5\n"} | files)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    files = {
        "meters.csv": "DEPARTMENT;tenure;total;se\n1;01;1,001;\n2;01;2,5;0,1\nTotal;;3,501;\n",
        "by sex.csv": "sex,Monto\nMujer,-5\n",
        "pes_households.csv": "matched,weight,cluster,TEN,region\nyes,2,01,1,N\n0,3,01,9,S\n",
    }
    meters = {"path": "meters.csv", "scale": 1000}
    settings = {
        "inputs": {
            "persons": {"unknown_age_or_sex": "impute"},
            "pes_households": {"columns": {"tenure": "TEN"}, "missing": {"TEN": 9}},
        },
        "propensity": {"model": "survey", "covariates": {"tenure": {"sql": "tenure"}}},
        "indicators": {"gas": {"sql": "gas"}, "aware": {"sql": "nullif(gas, 2)"}},
        "controls": {
            "meters": {"unit": "household", "by": ["department", "tenure"], "totals": meters},
            "it's/x": {
                "by": "sex",
                "totals": {"path": "by sex.csv", "columns": {"total": "Monto"}},
            },
        },
    }
    folder = census(tmp_path_factory.mktemp("sound"), files)
    built = build(folder, STAGING, settings)
    assert built.ok, built.output
    return built


def test_totals_are_scaled_and_spelled_as_the_census_spells_its_codes(sound):
    columns = "control, file, row_number, array_to_string(group_values, '/'), total, se"
    assert rows(sound, f"select {columns} from stg_control_totals order by all") == [
        ("it's/x", "by sex.csv", 1, "female", -5, None),
        ("meters", "meters.csv", 1, "01/1", 1001, None),
        ("meters", "meters.csv", 2, "02/1", 2500, 100),
    ]


def test_a_sample_has_a_column_for_each_covariate(sound):
    assert rows(
        sound, "select matched, weight, cluster, tenure, region from stg_pes_households"
    ) == [
        (True, 2, "01", 1, "N"),
        (False, 3, "01", None, "S"),
    ]


def test_labels_and_missing_codes_follow_their_columns(sound):
    assert rows(sound, "from stg_column_labels order by all") == [
        ("household", "tenure", "Tenure"),
        ("person", "sex", "Sex"),
    ]
    assert rows(sound, "from stg_value_labels order by all") == [
        ("household", "tenure", "1", "Owns", False),
        ("household", "tenure", "9", "Refused", True),
        ("person", "age", "99", None, True),
        ("person", "gas", "2", "Don't know", False),
        ("person", "weight_input", "8", None, True),
    ]
    homes = "select tenure, tenure_missing_code from stg_household_records order by household_id"
    assert rows(sound, homes) == [(1, None), (None, "9")]
    assert rows(sound, "select sex, age, weight_input_missing_code from imputed_persons") == [
        ("male", 30, "8")
    ]


def test_an_indicator_that_counts_a_labelled_refusal_is_announced(sound):
    assert sound.output.count("for an answer") == 1
    assert "`indicators.gas` takes 2 in `gas` for an answer in 1 rows" in sound.output


def test_no_model_makes_anything_but_itself(sound):
    made = sound.work("select table_name from information_schema.tables").table_name
    assert set(made) <= set(sound.statuses)


@pytest.mark.parametrize(
    ("model", "damage"),
    [
        ("stg_persons", "delete from census.stg_persons where sex = 'female'"),
        ("input_persons", "update census.input_readings set row_count = row_count + 1"),
        ("input_households", "insert into census.input_households from census.input_households"),
    ],
)
def test_a_lost_or_doubled_row_fails_the_models_count(sound, model, damage):
    (compiled,) = (sound.folder.work / "target" / "compiled").rglob("inputs_lose_no_row.sql")
    with duckdb.connect(sound.folder.work_database) as db:
        assert not db.sql(compiled.read_text()).fetchall()
        db.execute(f"begin; {damage}")
        assert f"`{model}` has lost or" in str(db.sql(compiled.read_text()).fetchall())
        db.rollback()


def test_bad_totals_and_samples_name_their_file_and_row(tmp_path):
    files = {
        "meters.csv": "department,total\n01,\n02,inf\n03,NaN\n04,1\n4,2\n04,3\n",
        "pes_households.csv": "matched,weight,cluster,gas\n,1,1,1\n1,-1,1,1\n",
    }
    settings = {
        "inputs": {"persons": {"unknown_age_or_sex": "impute"}},
        "propensity": {
            "model": "survey",
            "covariates": {"gas": {"unit": "household", "sql": "gas"}},
        },
        "controls": {"meters": {"by": "department", "totals": "meters.csv"}},
    }
    output = build(census(tmp_path, files), STAGING, settings).output
    for sentence in (
        "meters.csv: column `total` is empty in 2 cases: 01, data row 1; 03, data row 3",
        "meters.csv: column `total` cannot be read in 1 case: 02, data row 2 (inf)",
        "meters.csv: column `department` repeats a key in 1 case: 04 (data rows 4, 6)",
        "`controls.meters.totals.where`",
        "pes_households.csv: column `matched` is empty in 1 case: data row 1",
        "pes_households.csv: column `weight` cannot be read in 1 case: data row 2 (-1)",
        "`gas` does in 1 households, first a. It is taken as the household's because "
        "`propensity.covariates.gas` names it",
    ):
        assert sentence in output
    assert "()" not in output
