"""What a file says about itself is heeded, every line is accounted for, and codes stay as typed."""

import stat

import duckdb
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from census_weights.common.errors import CensusError
from census_weights.common.phrases import merge_alike, quotes_hint
from census_weights.inputs.mapping.codes import code_key
from census_weights.settings import load_settings
from census_weights.settings.loading import salvage_settings
from input_harness import load

HEADER = "household_id,sex,age"


def frame(rows=2, **columns):
    defaults = {"household_id": "h1", "sex": "male", "age": 30}
    return pd.DataFrame(defaults | columns, index=range(rows))


def save(path, rows, labels=None, **options):
    path.parent.mkdir(exist_ok=True)
    write = getattr(pyreadstat, f"write_{path.suffix[1:]}")
    write(rows, str(path), variable_value_labels=labels, **options)


def typed_settings(folder, text):
    (folder / "census.yml").write_text(text)
    return load_settings(folder)


def test_missing_codes_match_numbers_however_they_are_written(tmp_path):
    columns = {
        "school": ["99.0", "8.0", "9.9"],
        "income": ["999.90", "10.50", "999.9"],
        "comma": ["99,0", "8,5", "990"],
        "postcode": ["099", "99", "99.0"],
    }
    missing = {"school": [99], "income": ["999.90"], "comma": [99], "postcode": [99]}
    files = {"persons.csv": frame(3, **columns).to_csv(index=False, sep=";")}
    loaded = load(tmp_path, files, persons={"missing": missing})
    assert [loaded.column("persons", name) for name in columns] == [
        [None, 8, 9.9],
        [None, 10.5, None],
        [None, 8.5, 990],
        ["099", None, None],
    ]


def test_missing_codes_match_every_stored_type(tmp_path):
    duckdb.sql("""
        select 'h1' as household_id, 'male' as sex, 1 as age, v::float as a, v::double as b,
            v::decimal(7, 2) as c, (v * 10)::integer as d
        from unnest([999.9, 5]) as cells(v)""").write_parquet(str(tmp_path / "persons.parquet"))
    loaded = load(tmp_path, persons={"missing": ["999.90", "9999.0"]})
    assert loaded.rows("select a, b, c, d from persons") == [(None,) * 4, (5, 5, 5, 50)]


def test_codes_that_differ_in_a_sign_are_different():
    assert len({code_key(code) for code in ("15", "1.5", "1-5", "-15", "15+", "<15")}) == 6
    assert {code_key(code) for code in ("15", "015", "15.0", " 15,00")} == {"15"}


@pytest.mark.parametrize("suffix", ["sav", "dta"])
def test_labels_that_are_not_understood_stop_and_are_quoted(tmp_path, suffix):
    labels = {"sex": {1: "Wahine", 2: "Tāne"}, "age": {98: "Don't know", 99: "99. Kaore"}}
    save(tmp_path / f"persons.{suffix}", frame(3, sex=[1, 2, 2], age=[98, 99, 97]), labels)
    sex, age = load(tmp_path).problems
    assert '1 "Wahine" and 2 "Tāne"' in sex and "`inputs.persons.codes.sex`" in sex
    assert '98 "Don\'t know"' in age and "`inputs.persons.missing`, as in {age: [98, 99]}" in age
    codes = {"sex": {"Wahine": "female", 2: "male"}}
    loaded = load(tmp_path, persons={"codes": codes, "missing": {"age": [98, 99]}})
    assert loaded.rows("select sex, age from persons") == [
        ("female", None),
        ("male", None),
        ("male", 97),
    ]


def test_labels_that_say_an_age_are_read_and_those_of_counts_are_checked(tmp_path):
    labels = {"age": {0: "Menor de un año", 1: "1 year", 2: "2. años", 96: "96 y más"}}
    save(tmp_path / "persons.sav", frame(4, age=[0, 1, 2, 96]), labels)
    homes = pd.DataFrame({"household_id": ["h1"], "department": 1, "segment_id": 1, "visits": 99})
    save(tmp_path / "households.sav", homes, {"visits": {99: "No sabe"}})
    loaded = load(tmp_path)
    assert '99 "No sabe"' in loaded.problem
    assert loaded.db.sql("select age from persons").fetchall() == [(0,), (1,), (2,), (96,)]


def test_each_file_of_a_stack_has_its_own_labels_missing_codes_and_types(tmp_path):
    labels = {"sex": {1: "1. Male", 2: "2. Female"}, "tenure": {1: "Owns"}}
    rows = frame(sex=[1, 2], job=[9, 8], tenure=1, household_id=[7.0, 8.0], income=[1.234, 2])
    save(tmp_path / "persons/a.sav", rows, labels, missing_ranges={"job": [9]})
    labels = {"sex": {1: "Mujer", 2: "Hombre"}, "tenure": {1: "Rents"}}
    save(tmp_path / "persons/b.sav", rows, labels, missing_ranges={"job": [{"lo": 7, "hi": 8}]})
    text = frame(1, household_id="9.0", job=8, tenure=1, income=3).to_csv(index=False)
    loaded = load(tmp_path, {"persons/c.csv": text})
    columns = "household_id, sex, job, job_missing_code, income"
    assert loaded.rows(f"select {columns} from persons order by _file, _row") == [
        ("7", "male", None, "9", 1.234),
        ("8", "female", 8, None, 2),
        ("7", "female", 9, None, 1.234),
        ("8", "male", None, "8", 2),
        ("9", "male", 8, None, 3),
    ]
    (warning,) = loaded.warnings
    assert "1 is `Owns` in persons/a.sav and `Rents` in persons/b.sav" in warning


def test_each_text_file_of_a_stack_has_its_own_decimal_mark(tmp_path):
    files = {
        "persons/a.csv": "household_id;sex;age;income\nh1;1;1;1.234\nh1;1;1;12,5\n",
        "persons/b.csv": f"{HEADER},income\nh2,1,1,1.234\nh2,1,1,0.5\n",
    }
    incomes = load(tmp_path, files).rows("select income from persons order by _file, _row")
    assert incomes == [(1234,), (12.5,), (1.234,), (0.5,)]


def test_a_code_can_mark_a_total(tmp_path):
    files = {"benchmarks.csv": "department,sex,age,population\n00,1,1,2\n01,0,1,2\n01,1,1,2\n"}
    codes = {"department": {"00": "total"}, "sex": {0: "total"}}
    loaded = load(tmp_path, files, benchmarks={"codes": codes})
    assert loaded.column("benchmarks", "_is_total") == [True, True, False]


def test_bare_codes_are_not_guessed_beside_labels_that_overturn_them(tmp_path):
    save(tmp_path / "persons/a.sav", frame(sex=[1, 2]), {"sex": {1: "Female", 2: "Male"}})
    loaded = load(tmp_path, {"persons/b.csv": f"{HEADER}\nh2,1,5\n"})
    assert "1 (no label)" in loaded.problem


def test_statas_lettered_missing_values_are_kept_aside(tmp_path):
    rows = frame(3, job=pd.Series([1.0, "a", "b"], dtype=object))
    save(tmp_path / "persons.dta", rows, missing_user_values={"job": ["a", "b"]})
    assert load(tmp_path).rows("select job, job_missing_code from persons") == [
        (1, None),
        (None, ".a"),
        (None, ".b"),
    ]


@pytest.mark.parametrize(
    ("name", "keys"),
    [
        ("persons.parquet", np.array([2**24, 5], "float32")),
        ("persons.parquet", [2.0**53, 5]),
        ("persons.sav", [2.0**53, 5]),
        ("persons.csv", ["1.23457e+15", "5"]),
        ("persons.csv", ["12345678901234568.0", "5.0"]),
    ],
)
def test_a_type_that_rounds_identifiers_is_refused(tmp_path, name, keys):
    rows, path = frame(household_id=keys), tmp_path / name
    if path.suffix == ".sav":
        save(path, rows)
    else:
        getattr(rows, f"to_{path.suffix[1:]}")(path, index=False)
    problem = load(tmp_path).problem
    assert "`household_id` cannot be read" in problem and "round" in problem


def test_the_largest_exact_identifiers_are_kept_and_cut_ones_announced(tmp_path):
    keys = [2.0**53 - 1, *(1e15 + 10 * k for k in range(1, 12))]
    frame(12, household_id=keys).to_parquet(tmp_path / "persons.parquet")
    loaded = load(tmp_path)
    assert loaded.column("persons", "household_id") == [str(int(key)) for key in keys]
    assert not loaded.warnings
    assert (
        "only zeros after" in load(tmp_path, persons={"where": "household_id < 2e15"}).warnings[0]
    )


def test_composite_keys_keep_their_hyphens_unless_two_would_merge(tmp_path):
    text = "a,b,sex,age\n1-2,3,male,1\n1,2-4,male,1\n"
    options = {"columns": {"household_id": ["a", "b"]}}
    loaded = load(tmp_path, {"persons.csv": text}, persons=options)
    assert loaded.column("persons", "household_id") == ["1-2-3", "1-2-4"]
    problem = load(tmp_path, {"persons.csv": text + "1,2-3,male,1\n"}, persons=options).problem
    assert "(1, 2-3) and (1-2, 3) would both become `1-2-3`" in problem
    remedy = problem[problem.index("{sql") : -1]
    inputs = typed_settings(
        tmp_path, f"inputs: {{persons: {{columns: {{household_id: {remedy}}}}}}}"
    )
    loaded = load(tmp_path, persons=inputs.inputs.persons.model_dump())
    assert loaded.column("persons", "household_id") == ["1-2/3", "1/2-4", "1/2-3"]


@pytest.mark.parametrize("title", ["", "Census 2023\r\n"])
def test_stray_quotes_that_swallow_records_stop_at_their_line(tmp_path, title):
    jobs = ["clerk", '"Star kiosk', "clerk", 'pipes 2"', "clerk"]
    text = f"{title}{HEADER},job\r\n" + "".join(f"h1,male,1,{job}\r\n" for job in jobs)
    problem = load(tmp_path, {"persons.csv": text}).problem
    assert (
        f"line {3 + bool(title)} opens a quote" in problem and "3 lines that look like" in problem
    )
    assert len(load(tmp_path, persons={"multiline_cells": True}).column("persons", "job")) == 3


def test_long_cells_and_true_line_breaks_are_read(tmp_path):
    notes = ["x" * 200_000, "Calle 1, 2, 3\nSalto", "a\n\nb"]
    text = "Census\n" + frame(3, note=notes).to_csv(index=False)
    assert load(tmp_path, {"persons.csv": text}).column("persons", "note") == notes


def test_a_stack_names_absent_columns_passed_over_files_and_filtered_rows(tmp_path):
    root = tmp_path / "_census #2 [a]*?"
    files = {
        "data [x]/a.csv": f"{HEADER},school\nh1,male,1,5\nh1,male,2,5\n",
        "data [x]/b.csv": f"{HEADER}\nh2,male,2\n",
        "data [x]/_temporary/0/a.csv": f"{HEADER},school\nh1,male,2,6\n",
        "data [x]/_SUCCESS": "",
    }
    loaded = load(root, files, persons={"path": "data [x]/**/*.csv", "where": "age > 1"})
    assert loaded.rows("select household_id, school from persons") == [("h1", 5), ("h2", None)]
    lacking, passed_over = loaded.warnings
    assert lacking.startswith("data [x]/b.csv: it lacks `school`")
    assert "data [x]/_temporary/0/a.csv" in passed_over and "_SUCCESS" not in passed_over
    assert [file["left_out"] for file in loaded.files if file["input"] == "persons"] == [
        "1 of 2 rows that `where` does not keep",
        None,
    ]
    assert stat.S_IMODE((root / ".work" / "inputs").stat().st_mode) == 0o700


def test_a_file_stacked_twice_is_refused_and_one_mistake_is_one_line(tmp_path):
    files = {f"persons/{k}.csv": f"{HEADER}\nh1,male,1\n" for k in range(14)}
    problem = load(tmp_path, files).problem
    assert "is a copy of `persons/0.csv`" in problem and "Likewise persons/10.csv" in problem


def test_a_star_in_codes_is_any_other_code_or_any_column(tmp_path):
    text = "household_id,department,segment_id,dwelling_type,linked,is_certainty,segment_type\n"
    text += "a,1,1,7,A,B,1\nb,1,1,3,B,9,2\nc,9,1,,9,A,3\n"
    codes = {
        "*": {"A": "yes", "B": "no", 9: None},
        "dwelling_type": {7: "collective", "*": "private"},
        "segment_type": {1: "urban", "*": "rural"},
    }
    loaded = load(tmp_path, {"households.csv": text}, households={"codes": codes})
    columns = "department, dwelling_type, linked, is_certainty, segment_type"
    assert loaded.rows(f"select {columns} from households") == [
        ("1", "collective", True, False, "urban"),
        ("1", "private", False, None, "rural"),
        ("9", None, None, True, "rural"),
    ]


def test_a_rates_precision_may_be_a_cv_a_margin_or_an_interval(tmp_path):
    files = {
        "pes.csv": "domain,omission_rate,ci_low,ci_high\nall,10%,6.7102927%,13.2897073%\n",
        "omission_rates.csv": "omission_rate,cv\n0.08,25%\n",
    }
    loaded = load(tmp_path, files, pes={"confidence": 0.9})
    assert loaded.column("pes", "se") == pytest.approx([0.02])
    assert loaded.column("omission_rates", "se") == pytest.approx([0.02])
    files = {
        "pes.csv": "domain,omission_rate,margin_of_error\nall,0.1,0.03919928\n",
        "omission_rates.csv": "omission_rate,cv\n0.08,25\n",
    }
    loaded = load(tmp_path, files)
    assert loaded.column("pes", "se") == pytest.approx([0.02])
    assert loaded.rows("select cv, _given_cv from omission_rates") == [(None, "25")]
    files = {
        "pes.csv": "domain,omission_rate\nall,0.1\n",
        "omission_rates.csv": "omission_rate,low,high\n0.1,0.6%,1.4%\n",
    }
    outside, absent = load(tmp_path, files).problems
    assert "0.1 is not from 0.6% to 1.4%" in outside and "Give `se`, `cv`" in absent


def test_absent_columns_and_double_quotes_are_explained(tmp_path):
    headings = [f"P{k}" for k in range(40)]
    files = {"persons.csv": f"{','.join(headings)}\n{','.join('1' * 40)}\n"}
    loaded = load(tmp_path, files, benchmarks={"where": 'sex = "male"'})
    absent, quoted = loaded.problems
    assert "no column `sex` and no column `age`" in absent and "P39." in absent
    assert "single quotes: 'male'" in quoted
    assert not quotes_hint('"my age" > \'"x"\'', 'Referenced column "x" not found')


def test_few_or_different_sentences_are_not_merged():
    alike = [(name, f"column `{name}` is bad.") for name in "abc"]
    assert merge_alike([*alike, ("d", "other")]) == [
        (0, "column `a` is bad. Likewise b and c."),
        (3, "other"),
    ]
    assert len(merge_alike(alike[:2])) == 2


def test_census_yml_keeps_codes_as_typed_and_numbers_as_numbers(tmp_path):
    settings = typed_settings(
        tmp_path,
        """
        title: 2023
        inputs:
          persons: &shared
            columns: {age: 1.10, department: {value: ON}}
            codes: {department: {1: NO, 010: 0x1F, 1:30: 2023-01-01, 9: null}}
            missing: {answer: [NO, NULL], income: 999.90}
          benchmarks: {<<: *shared, check_totals: no, scale: 1e3}
        indicators: {off: {sql: true}}
        domains: [NO]
        calibration: {g_bounds: [0.5, 2]}
        """,
    )
    table = settings.inputs.benchmarks
    assert table.codes == {
        "department": {"1": "NO", "010": "0x1F", "1:30": "2023-01-01", "9": None}
    }
    assert table.missing == {"answer": ["NO", "NULL"], "income": ["999.90"]}
    assert (table.columns["age"].column, table.columns["department"].value) == (["1.10"], "ON")
    assert (table.check_totals, table.scale, settings.calibration.g_bounds) == (
        False,
        1000,
        (0.5, 2),
    )
    assert (settings.title, settings.domains, list(settings.indicators)) == (
        "2023",
        ["NO"],
        ["off"],
    )


def test_a_mistake_in_many_entries_is_one_line_and_the_rest_is_salvaged(tmp_path):
    wrong = "".join(f"  {name}: {{sql: x, unit: home}}\n" for name in "abcdefghijklmn")
    text = f"indicators:\n{wrong}  fine: {{sql: x}}\ncalibration: {{distance: raking, bound: 1}}"
    with pytest.raises(CensusError) as error:
        typed_settings(tmp_path, text)
    assert len(str(error.value).splitlines()) == 2 and "`indicators.n.unit`" in str(error.value)
    settings, problem = salvage_settings(tmp_path)
    assert (list(settings.indicators), settings.calibration.distance) == (["fine"], "raking")
    assert problem == str(error.value)
    assert salvage_settings(tmp_path, {"inputs.persons.paht": "x"})[0] is None
