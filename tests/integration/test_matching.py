"""`census-weights match` on a simulated census with names, and on cases planted in it."""

import json
import shutil
import subprocess

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml

from census_weights import CensusError, load_settings
from census_weights.cli import main
from census_weights.inputs.matched import matching_record
from census_weights.matching import match
from census_weights.matching.decisions import read_decisions
from census_weights.simulate import simulate
from harness import build, write_census
from releases import command

PLACE = {"department": "01", "segment_id": "001"}
KEYS = ["source_household_id", "source_person_id", "household_id", "person_id"]
# The census's household, name, sex, age and date of birth; then the survey's name and date.
PLANTED = [
    (
        "accents",
        "José María",
        "Núñez",
        "male",
        40,
        "1982-03-04",
        "JOSE MARIA",
        "NUNEZ",
        "1982-03-04",
    ),
    (
        "two",
        "Quiteria",
        "de la Oz Wanko",
        "female",
        31,
        "1991-05-06",
        "Quiteria",
        "Oz",
        "1991-05-06",
    ),
    ("swapped", "Xerxes", "Kwiatek", "male", 52, "1970-07-08", "Kwiatek", "Xerxes", "1970-07-08"),
    ("dates", "Ysolde", "Quirk", "female", 63, "1959-02-11", "Ysolde", "Quirk", "1959-11-02"),
    ("script", "Ольга", "Щукина", "female", 22, "2000-09-10", "ольга", "ЩУКИНА", "2000-09-10"),
    ("=1+1", "=cmd()", "Wyvern", "male", 71, "1951-01-12", "=cmd()", "Wyvern", "1951-01-12"),
    ("twins", "Daniela", "Yqwe", "female", 8, "2014-04-14", "Daniela", "Yqwe", "2014-04-14"),
    ("twins", "Daniele", "Yqwe", "female", 8, "2014-04-14", "Daniele", "Yqwe", "2014-04-14"),
    ("junior", "Ulysses", "Wexford", "male", 55, "1967-06-16", "Ulysses", "Wexford", "1967-06-16"),
    ("junior", "Ulysses", "Wexford", "male", 25, "1997-06-16", "Ulysses", "Wexford", "1997-06-16"),
]
COLUMNS = {"given_name": "NOMBRE", "surname": ["APELLIDO1", "APELLIDO2"]}


def plant(folder):
    """The census gets its own headings, the cases above, and 300 persons without a name."""
    names = ["household_id", "given_name", "surname", "sex", "age", "birth_date"]
    cases = pd.DataFrame([row[:6] for row in PLANTED], columns=names)
    cases["person_id"] = cases.groupby("household_id").cumcount() + 1
    cases["address"] = "Plaza " + (cases.groupby("household_id").ngroup() * 111).astype(str)
    nobody = pd.DataFrame({"household_id": [f"n{n}" for n in range(300)], "person_id": 1})
    nobody = nobody.assign(
        given_name="Unknown", surname="?", sex="male", age=30, birth_date="1992-01-01"
    )
    persons = pd.concat([pd.read_parquet(folder / "persons.parquet"), cases, nobody])
    persons = persons.rename(columns={"given_name": "NOMBRE", "surname": "APELLIDO1"})
    persons.assign(APELLIDO2=None, phone="0").astype({"sex": str}).to_parquet(
        folder / "persons.parquet"
    )
    added = pd.concat([cases, nobody])[["household_id"]].drop_duplicates()
    homes = [
        pd.read_parquet(folder / "households.parquet"),
        added.assign(**PLACE, segment_type="urban"),
    ]
    pd.concat(homes).to_parquet(folder / "households.parquet")
    cases[["given_name", "surname", "birth_date"]] = [row[6:] for row in PLANTED]
    cases = cases.assign(
        **PLACE, cluster="planted", stratum="01 urban", weight=1, segment_type="urban"
    )
    pd.concat([pd.read_parquet(folder / "pes_records.parquet"), cases]).to_parquet(
        folder / "pes_records.parquet"
    )
    settings = yaml.safe_load((folder / "census.yml").read_text("utf-8"))
    write_census(folder, settings | {"inputs": {"persons": {"columns": COLUMNS}}})


@pytest.fixture(scope="module")
def matched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("matched") / "census"
    simulate(folder, 12_000, 1, layout="unmatched")
    plant(folder)
    (folder / "persons.parquet").chmod(0o600)
    match(folder)
    return folder


@pytest.fixture
def copy(matched, tmp_path):
    return shutil.copytree(
        matched, tmp_path / "copy", ignore=shutil.ignore_patterns(".work", "release")
    )


def links(folder, source):
    rows = pd.read_parquet(folder / "matching" / "links.parquet")
    return rows[rows.source == source]


def problems(folder):
    return " ".join(matching_record(folder, load_settings(folder))["problems"][0].as_py())


def test_the_survey_is_linked_and_no_spelling_loses_a_link(matched):
    found = links(matched, "survey")
    found = found.assign(household_id=found.household_id.str.removesuffix(" again"))
    truth = pd.read_parquet(matched / "truth" / "links.parquet").astype(str)
    true = set(
        zip(
            truth.source_household_id,
            truth.person_id,
            truth.household_id,
            truth.person_id,
            strict=True,
        )
    )
    planted = {(name, number, name, number) for name, *_ in PLANTED for number in "1"}
    planted |= {(name, "2", name, "2") for name in ("twins", "junior")}
    found = set(map(tuple, found[KEYS].to_numpy()))
    assert planted <= found <= true | planted
    assert len(true - found) <= 0.003 * len(true)
    assert (matched / "matching").stat().st_mode & 0o077 == 0


def test_second_questionnaires_are_duplicates_and_relatives_are_not(matched):
    found, persons = links(matched, "census"), pd.read_parquet(matched / "persons.parquet")
    is_true = found.source_household_id == found.household_id + " again"
    assert is_true.mean() > 0.99 and (found.decided_by[~is_true] == "pending").all()
    assert not found.household_id.isin(["twins", "junior"]).any()
    found = found[is_true]
    assert (found.source_person_id == found.person_id).all()
    assert len(found) >= 0.97 * persons.household_id.str.endswith(" again").sum() > 100
    checked = pd.read_parquet(matched / "matching" / "pes_person_enumerations.parquet")
    is_again = checked.household_id.str.endswith(" again")
    assert checked.correct[is_again].mean() < 0.05 and checked.correct[~is_again].mean() > 0.999
    assert not {"NOMBRE", "APELLIDO1", "birth_date", "address"} & set(checked)


def test_a_build_takes_the_matched_inputs_and_publishes_no_name(matched, capsys):
    built = build(matched, overrides={"calibration": {"cells": "sex", "missed_members": None}})
    assert built.ok, built.output
    whole = built.query("from coverage_estimates").iloc[0]
    assert whole.population_ci_low < 12_310 < whole.population_ci_high and whole.duplicates > 50
    for arguments in (["report"], ["export", "--format", "csv"]):
        assert command(capsys, arguments[0], matched, *arguments[1:])[0] == 0
    tables = "".join(
        built.query(f"from {name}").to_csv() for name in built.query("show tables").name
    )
    files = [*matched.glob("release/*.*"), *matched.glob("export/*"), *matched.glob(".work/logs/*")]
    text = tables + built.output + "".join(path.read_text("utf-8", "ignore") for path in files)
    assert not [word for word in ("Kwiatek", "Wexford", "Plaza 111", "1967-06-16") if word in text]
    page = (built.folder.release / "lineage.html").read_text("utf-8")
    assert page.index('id="stage.matching"') < page.index('id="stage.staging"')
    assert "Each list against the census" in (built.folder.release / "report.html").read_text(
        "utf-8"
    )
    manifest = json.loads((built.folder.release / "manifest.json").read_text("utf-8"))
    paths = {item["path"] for item in manifest["inputs"] if item["sha256"]}
    assert {"pes_records.parquet", "matching/decisions.csv", "matching/links.parquet"} <= paths
    with duckdb.connect(built.folder.work_database) as db:
        test = next(built.folder.work.rglob("compiled/**/matching_is_settled.sql")).read_text()
        db.execute("""update census.settings set benchmarks_is_estimated = false;
            update census.matching_summary set value = 2 where figure = 'pending'""")
        messages = " ".join(db.sql(test).df().message)
    assert "4 pair(s) await review" in messages and "are weighted twice" in messages


def test_links_that_are_older_than_their_files_are_refused(copy):
    assert problems(copy) == ""
    for name, expected in [
        ("matching/pes_persons.parquet", "not as it was written"),
        ("matching/review.xlsx", "may hold new decisions"),
        ("pes_records.parquet", "older than pes_records.parquet"),
    ]:
        with (copy / name).open("ab") as file:
            file.write(b" ")
        assert expected in problems(copy)
    built = build(copy, "+stg_households")
    assert not built.ok and "the links are older than" in built.output


def decide(folder, decisions, name="review.xlsx"):
    """Fills in the first rows of each sheet, and saves them sorted the other way round."""
    book, keys = openpyxl.load_workbook(folder / "matching" / "review.xlsx"), {}
    for sheet_name, chosen in decisions.items():
        sheet = book[sheet_name]
        headings, *rows = sheet.values
        rows = [dict(zip(headings, row, strict=True)) for row in rows]
        for wanted, decision in chosen:
            row = next(r for r in rows if not r["decision"] and wanted.items() <= r.items())
            row["decision"], keys[decision] = decision, row
        for number, row in enumerate(reversed(rows), 2):
            for column, heading in enumerate(headings, 1):
                cell = sheet.cell(number, column)
                cell.value = row[heading]
                cell.data_type = "s" if isinstance(row[heading], str) else cell.data_type
    book.save(folder / "matching" / name)
    return keys


def test_decisions_are_used_and_outlive_the_workbook_and_the_order_of_rows_is_nothing(
    matched, copy
):
    pairs = [
        ({"source": "survey", "reason": "check link"}, " No "),
        ({"source": "survey", "reason": "check link"}, "same"),
        ({"source": "survey", "reason": "check non-link"}, "different"),
    ]
    rows = decide(copy, {"Pairs": pairs, "Follow-up": [({}, "erroneous")]})
    for name in ("persons", "households", "pes_records"):
        path = copy / f"{name}.parquet"
        pd.read_parquet(path).sample(frac=1, random_state=1).to_parquet(path)
    figures = {(own.source, own.figure): own for own in match(copy).figures}
    before, after = (links(folder, "survey").set_index(KEYS) for folder in (matched, copy))
    refused, accepted = (tuple(rows[name][key] for key in KEYS) for name in (" No ", "same"))
    assert set(before.index) - set(after.index) == {refused} and len(after) == len(before) - 1
    assert after.decided_by[accepted] == "clerk"
    assert links(copy, "census").values.tolist() == links(matched, "census").values.tolist()
    precision = figures["survey", "precision"]
    assert precision.ci_low < precision.value == pytest.approx(0.5, abs=0.01)
    checked = pd.read_parquet(copy / "matching" / "pes_person_enumerations.parquet")
    checked = checked.set_index(KEYS[2:]).correct
    assert checked[tuple(rows["erroneous"][key] for key in KEYS[2:])] == 0
    assert problems(copy) == ""
    kept = read_decisions(copy / "matching", {})
    (copy / "matching" / "review.xlsx").unlink()
    assert len(kept) == 4 and read_decisions(copy / "matching", {}) == kept


def test_a_decision_that_is_unclear_stops_the_run_and_changes_nothing(copy):
    decide(copy, {"Pairs": [({}, "maybe Wexford")]})
    before = (copy / "matching" / "review.xlsx").read_bytes()
    with pytest.raises(CensusError, match=r"sheet Pairs, row \d+: write same, different") as error:
        match(copy)
    assert "Wexford" not in str(error.value)
    assert (copy / "matching" / "review.xlsx").read_bytes() == before


def test_two_clerks_copies_must_agree(copy):
    decide(copy, {"Pairs": [({}, "same")]}, "review-a.xlsx")
    decide(copy, {"Pairs": [({}, "different")]}, "Review b.xlsx")
    with pytest.raises(CensusError, match="decide the same case differently"):
        match(copy)


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("kind", ["xlsx", "ods"])
@pytest.mark.slow
def test_libreoffice_keeps_the_decisions(copy, tmp_path, kind):
    decide(copy, {"Pairs": [({}, "same"), ({}, "no")]})
    folder = copy / "matching"
    expected = read_decisions(folder, {})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    source = shutil.move(folder / "review.xlsx", tmp_path)
    subprocess.run(
        ["soffice", profile, "--convert-to", kind, "--outdir", folder, source], check=True
    )
    assert len(expected) == 2 and read_decisions(folder, {}) == expected


def test_duplicates_are_removed_on_request_and_the_register_adds_the_rest(tmp_path):
    """A flat file without `person_id`, a survey without strata, and personal numbers as keys."""
    rng = np.random.default_rng(1)
    words = ["".join(rng.choice(list("abcdefghijklmnopqrstuvwxyz"), 7)) for _ in range(120)]
    people = pd.DataFrame({"given_name": words[:60], "surname": words[60:], "age": np.arange(60)})
    people = people.assign(household_id=people.age // 3, sex=["male", "female"] * 30, **PLACE)
    people["birth_date"] = [f"{n % 28 + 1}/{n % 12 + 1}/{2020 - n}" for n in range(60)]
    again = people[:3].assign(household_id="web")
    student = people[10:11].assign(household_id="room")
    register = people.drop(columns=["household_id", "segment_id"]).assign(
        person_id=900 + people.age
    )
    settings = {
        "inputs": {"register": {"where": "age != 59"}},
        "matching": {"remove_duplicates": True},
        "benchmarks": {"source": "combined_census"},
        "propensity": {"model": "none"},
    }
    persons = pd.concat([again, people[:54], student])
    survey = people.assign(cluster=people.age % 4, weight=1, person_id=people.age)
    lists = {"register": register.assign(department="1"), "pes_records": survey}
    write_census(tmp_path, settings, persons=persons, **lists)
    assert "nothing is matched" in problems(tmp_path)
    figures = {(own.source, own.figure): own.value for own in match(tmp_path).figures}
    assert figures["census", "removed"] == 4 and figures["register", "linked"] == 54
    built = build(tmp_path, "+population_benchmarks")
    assert built.ok, built.output
    assert built.work("select sum(population) as n from population_benchmarks").n[0] == 59
    assert built.work("select sum(matched) as n from coverage_sample").n[0] == 54
    kept = built.work("from stg_households")
    assert set(kept.household_id) == set(map(str, range(18))) and kept.household_size.sum() == 54


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        (
            lambda rows: rows.drop(columns=["given_name", "surname", "birth_date", "address"]),
            "`given_name`, `surname`, `birth_date`",
        ),
        (
            lambda rows: rows.assign(weight=rows.weight * (np.arange(len(rows)) != 2)),
            "`weight` is empty or cannot be read in 1 row",
        ),
        (lambda rows: rows.assign(department="99"), "a department that the census lacks"),
        (lambda rows: rows.assign(person_id=1), "have the same `household_id` and `person_id`"),
    ],
)
def test_a_survey_that_cannot_be_matched_is_explained(copy, change, expected):
    change(pd.read_parquet(copy / "pes_records.parquet")).to_parquet(copy / "pes_records.parquet")
    with pytest.raises(CensusError, match=f"pes_records.parquet.*{expected}"):
        match(copy)


def test_init_recognises_the_lists_and_their_fields(matched, tmp_path):
    headings = {
        "given_name": "Nombres",
        "surname": "Apellidos",
        "birth_date": "FECHA_NAC",
        "weight": "peso",
        "age": "P09",
    }
    survey = pd.read_parquet(matched / "pes_records.parquet").rename(columns=headings)
    survey.to_csv(tmp_path / "encuesta_2023.csv", index=False)
    longer = (
        pd.concat([survey] * 9)
        .drop(columns=["peso", "cluster"])
        .rename(columns={"address": "cédula"})
    )
    longer.to_csv(tmp_path / "registro.csv", index=False)
    for name, target in (("persons", "censo"), ("households", "households")):
        rows = pd.read_parquet(matched / f"{name}.parquet").rename(columns={"age": "P09"})
        rows.to_parquet(tmp_path / f"{target}.parquet")
    assert main(["init", str(tmp_path)]) == 0
    settings = load_settings(tmp_path)
    inputs = settings.inputs
    assert (inputs.persons.path, inputs.register.path) == ("censo.parquet", "registro.csv")
    assert {name: own.column[0] for name, own in inputs.pes_records.columns.items()} == headings
    assert inputs.persons.columns["surname"].column == COLUMNS["surname"]
    assert inputs.register.columns["id_number"].column == ["cédula"]
    assert settings.benchmarks.source == "survey"
