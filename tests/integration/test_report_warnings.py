"""What a director and a methodologist learn from the report: the verdict, warnings and lists."""

import json
import re
from copy import deepcopy

import duckdb
import pytest

from browsing import attention_of, read, table_of, text_of
from census_weights.release.lineage import LINEAGE
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading, rows
from census_weights.report import document, facts
from census_weights.report.attention import discreet
from census_weights.report.facts import Audit, gather
from census_weights.report.names import totals_met
from census_weights.report.response import remedies
from census_weights.report.wording import Wording
from census_weights.verify import Check
from harness import UNBOUNDED, build
from releases import altered
from small_census import F, M, SmallCensus

OLD = ("male", 70)
SETTINGS = {
    "propensity": {
        "model": "external",
        "covariates": {"roomy": {"unit": "household", "sql": "rooms > 2"}},
    },
    "calibration": UNBOUNDED["calibration"] | {"cells": "sex"},
    "labels": {"roms": {"label": "Rooms"}, "segment_id": {"values": {"B/1": "Harbour"}}},
    "indicators": {"aged": {"sql": "age > 60"}, "centenarian": {"sql": "age > 99"}},
    "domains": ["department", "segment_id"],
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Both departments have a segment 1. In A, 40 segments are capped, and 10 of them are tiny."""
    census, rates = SmallCensus(), []
    sizes = [("A", 1, 60), ("B", 1, 40), *(("A", n, 6 if n < 32 else 2) for n in range(2, 42))]
    for department, segment, size in sizes:
        common = {"segment_id": str(segment), "locality_id": "7", "dwelling_type": "private"}
        census.add(department, M, F, times=size // 2, rooms=3, **common)
        census.add(department, OLD, F, times=size // 2, rooms=2, **common)
        rate = 0.1 if segment == 1 else 0.7
        rates.append({"department": department, "segment_id": segment, "omission_rate": rate})
    census.add("B", *[M] * 50, times=5, locality_id="7", dwelling_type="collective", rooms=99)
    census.benchmark("A", {M: 270, OLD: 280, F: 550})
    census.benchmark("B", {M: 272, OLD: 22, F: 44})
    localities = {"department": ["B", "A"], "locality_id": ["7", "8"], "households": [90, 5]}
    folder = tmp_path_factory.mktemp("warnings")
    result = build(
        census.write(folder, SETTINGS, omission_rates=rates, locality_benchmarks=localities)
    )
    assert result.ok, result.output
    return result


def report(release, language="en", checks=(), change=lambda found: None):
    """The page without its figures, and with these results of `verify`."""
    manifest = read_manifest(release)
    with reading(release) as database:
        found = gather(database, manifest.settings)
    change(found)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("census_weights.report.figures.as_svg", lambda figure: "(a figure)")
        audit = Audit(list(checks), found)
        return document.render_report(release, manifest, Wording(language), audit)[0]


def opening_of(page):
    return text_of(page[page.index("<header") : page.index("<main>")])


@pytest.fixture(scope="module")
def page(built):
    return report(built.folder.release)


def test_the_first_screen_has_the_persons_added_and_private_households_apart(page):
    # 300 couples and 5 barracks of 50 were counted. The benchmarks have 594 couples.
    opening = opening_of(page)
    assert "Persons enumerated 850 Persons added by weighting 588 Weighted population" in opening
    assert "Private households, weighted 594 Persons per private household 2.00" in opening
    assert "Collective dwellings are counted apart: 5, with 250 persons." in opening


def test_the_verdict_says_whether_to_publish(built, page):
    def only_the_cap(found):
        found["tests"] = [row for row in found["tests"] if row["test"] == "no_segment_is_capped"]
        found["weak_estimates"] = []

    told = attention_of(page)
    to_settle = [name for name, text in told.items() if text.startswith("Settle first")]
    assert to_settle == list(told)[: len(to_settle)]
    assert "indicators_have_values" in to_settle and "no_segment_is_capped" not in to_settle
    assert f"yet: a methodologist must first settle or accept {len(to_settle)}" in page
    skipped = Check("lineage_checksum", "skipped", ["It is not in /srv/office/release."])
    sound = report(built.folder.release, checks=[skipped], change=only_the_cap)
    assert "The release may be published." in opening_of(sound)
    assert "State its limitation, below" in sound and "could not be made: 1." in opening_of(sound)
    (row,) = table_of(sound, "verify")
    assert row["Result"] == "Not checked" and "not in …/release." in row["What is checked"]


@pytest.mark.parametrize("language", ["en", "es"])
def test_each_warning_names_what_where_and_the_remedy(built, page, language):
    told = attention_of(page if language == "en" else report(built.folder.release, language))
    for test, names in {
        "covariates_are_used": ["roomy", "external", "fitted"],
        "indicators_have_values": ["centenarian", "sql"],
        "labels_name_columns": ["roms", "rooms", "census.yml"],
        "localities_meet_their_targets": ["B/7", "A/8", "locality.factor_bounds"],
        "no_missing_code_is_read_as_a_value": ["rooms", "99", " 5 ", "missing: {"],
        "no_segment_is_capped": ["40", "A/", " 35 ", "propensity.weight_cap"],
        "weak_estimates": ["centenarian", "A, B"],
    }.items():
        assert [name for name in names if name not in told[test]] == [], told[test]
    warned = built.query("from quality_checks where status = 'warn'")
    assert set(warned.test) <= set(told)
    assert not [claim for claim in warned.description if claim in " ".join(told.values())]


def test_a_warning_without_wording_is_quoted_as_text(built):
    def unknown(found):
        message = "\n".join(f"<b>File {n}</b> is odd. Mend `it`." for n in range(7))
        found["tests"][0] |= {"test": "new", "status": "warn", "message": message, "findings": 9}

    page = report(built.folder.release, change=unknown)
    told = attention_of(page)["new"]
    assert told.startswith("Settle first") and "does not keep: 2." in told
    assert re.findall(r"<b>File (\d)</b> is odd", told) == list("0123456")
    assert "<b>File" not in page


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        ("/srv/my office/p.csv: it is short", "…/p.csv: it is short"),
        (r"see `C:\ine\2023\q.csv`", "see `…/q.csv`"),
        ("as in `12345678901234500000`", "as in `…`"),
        ("raw/p.csv has 01/077 and 1/2", "raw/p.csv has 01/077 and 1/2"),
    ],
)
def test_a_quoted_message_has_no_folder_or_household(built, message, shown):
    manifest = read_manifest(built.folder.release)
    manifest.inputs[0]["path"] = "/srv/my office/p.csv"
    assert discreet(message, manifest) == shown


def test_lists_are_whole_and_folded(page):
    capped = table_of(page, "capped")
    assert sorted(int(row["Segment"]) for row in capped) == list(range(2, 42))
    assert "held at the cap: 40 of 42." in page and "Show the other 20 of 40 rows" in page
    tiny = [(row["Households"], row["Mean weight"]) for row in capped if int(row["Segment"]) >= 32]
    assert tiny == [("< 5", "–")] * 10


def test_a_list_that_is_cut_says_so(built, monkeypatch):
    monkeypatch.setattr(facts, "MAX_ROWS", 3)
    page = report(built.folder.release)
    assert len(table_of(page, "capped")) == len(table_of(page, "domain-2")) == 3
    assert "The first 3 of 40 rows are listed." in page and "cap: 40 of 42." in page
    assert "too small to name are left out: 80. The first 3 of 4 rows" in text_of(page)


def test_estimates_are_tables_with_a_row_per_place(page):
    aged = [row for row in table_of(page, "domain-2") if row["Indicator"] == "aged"]
    # A quarter of each segment's couples are old men. B's 22 of them live beside the barracks.
    assert [(row["Department"], row["Segment"], row["Estimate"]) for row in aged] == [
        ("A", "1", "25.00%"),
        ("B", "Harbour", f"{22 / 338:.2%}"),
    ]
    never = [row for row in table_of(page, "domain-1") if row["Indicator"] == "centenarian"]
    assert [(row["Department"], row["Estimate"], row["Quality"]) for row in never] == [
        (department, "–", "Do not publish") for department in "AB"
    ]


def test_places_that_an_older_release_added_up_are_not_shown(built, tmp_path):
    sql = "alter table indicator_estimates drop department"
    page = report(altered(built.folder.release, tmp_path / "older", sql))
    assert "by Segment add up places" in attention_of(page)["mixed_places"]
    assert 'id="table-domain-1"' in page and "Estimates by domain: Segment" not in page


def test_the_report_describes_this_builds_cells(built):
    def add_ages(found):  # The figure of ages needs two closed ones.
        ages = [{"age_from": age, "age_to": age} for age in (28, 29)]
        found["ages"] += [row | age for row in found["ages"] for age in ages]

    page = report(built.folder.release, change=add_ages)
    text = text_of(page[: page.index('<section id="checks">')])
    assert "benchmarks by department and sex." in text and "sex and age" not in text
    assert "calibration does not close it" in text
    assert "V(w) = Σ N (1/φ − 1) / Σ N" in text
    kinds = [{"kind": "sex_age", "departments": 9}, {"kind": "total", "departments": 2}]
    assert totals_met({"cell_kinds": kinds}, Wording("en")) == (
        "department, sex and age (in 2 of them, by department)"
    )


@pytest.mark.parametrize(
    ("model", "trait", "advice"),
    [
        ("dual_system", "oldest_age 65+", {"fitted"}),
        ("dual_system", "poor", {"fitted", "add"}),
        ("fitted", "oldest_age 65+", {"already"}),
        ("fitted", "roomy", {"already"}),
        ("fitted", "large", {"already"}),
        ("fitted", "poor", {"add"}),
    ],
)
def test_no_advice_is_to_add_a_covariate_that_the_model_has(built, model, trait, advice):
    settings = deepcopy(read_manifest(built.folder.release).settings)
    settings["propensity"]["model"] = model
    settings["indicators"] = {"large": {"sql": "rooms > 2"}, "poor": {"sql": "rooms = 1"}}
    nodes = json.loads(read(built.folder.release / LINEAGE))["nodes"]
    (sql,) = (node["compiled"] for node in nodes if node["name"] == "response_model_fits_the_data")
    with duckdb.connect() as database:
        database.execute(
            "create table given_settings as select ? as settings_json, "
            "? as propensity_takes_covariates, 'omitted' as calibration_adjust",
            [json.dumps(settings), model == "fitted"],
        )
        database.execute(
            "create table given_response_diagnostics as select ? trait, ? kind, '65+' as label, "
            "true as is_flagged, 0.1 remaining_bias, 0.1 implied_bias, 0.1 dependence_bias, "
            "1.0 odds_ratio, 50 web_households, null::integer answer_key",
            [trait, "oldest_age" if "age " in trait else "indicator"],
        )
        database.execute("create table given_answer_screening (answer_key int, is_fitted boolean)")
        (found,) = rows(database, re.sub(r'"\w+"\."\w+"\."(\w+)"', r"given_\1", sql))
        traits = rows(database, "from given_response_diagnostics")
    in_report = " ".join(remedies({"traits": traits}, settings, Wording("en")))
    words = {"fitted": "fitted", "add": "propensity.covariates", "already": "already allows"}
    for text in (found["message"], in_report):
        assert "propensity.columns" in text
        assert {name for name, word in words.items() if word in text} == advice


def test_repeated_answers_take_none_of_the_five_places(built):
    nodes = json.loads(read(built.folder.release / LINEAGE))["nodes"]
    (sql,) = (node["compiled"] for node in nodes if node["name"] == "response_model_fits_the_data")
    with duckdb.connect() as database:
        database.execute("""
            create table given_settings as select '{}' as settings_json,
                false as propensity_takes_covariates, 'all' as calibration_adjust;
            create table given_answer_screening (answer_key int, is_fitted boolean);
            create table given_response_diagnostics as
            select 'q' || n as trait, 'answer' as kind, true as is_flagged, n as answer_key,
                (0.5 - greatest(n, 3) / 100)::double as remaining_bias, 0.1 implied_bias,
                0.1 dependence_bias, 1.0 odds_ratio, 50 web_households
            from range(1, 10) as numbers (n)""")
        (found,) = rows(database, re.sub(r'"\w+"\."\w+"\."(\w+)"', r"given_\1", sql))
    assert re.findall(r"q\d", found["message"]) == ["q1", "q4", "q5", "q6", "q7"]
    assert "and 2 more answers" in found["message"]
