"""Both pages: their text, and what a browser makes of them."""

import re
import string
import tempfile

import duckdb
import pytest
from filelock import FileLock

from browsing import (
    DOLLARS,
    SCRIPT,
    attention_of,
    browser_tab,
    overflowing,
    read,
    table_of,
    text_of,
)
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading
from census_weights.report.document import without_folder
from census_weights.report.facts import gather
from census_weights.report.pages import write_pages
from census_weights.report.wording import Wording
from harness import ROOT, UNBOUNDED, build, parsed_project, snapshot
from releases import altered, command
from small_census import F, M, SmallCensus

FIGURES = [
    *("survey", "segment_omission", "traits", "maps", "poverty", "ages", "g_factors", "g_by_age"),
    *("density", "age_quality", "domain-1", "domain-2", "domain-3", "estimators"),
]


@pytest.fixture(scope="module")
def pages(example, tmp_path_factory):
    """The example's pages in each language, from a moved release with awkward labels.

    Every test that can warn has warned.
    """
    labels = {"rural": SCRIPT, "no_heating": DOLLARS}
    sql = "".join(
        f"update {table} set label = '{label}' where indicator = '{name}';"
        for table in ("indicator_estimates", "indicator_impact")
        for name, label in labels.items()
    )
    given = read_manifest(example.folder.release).settings["indicators"]
    indicators = {name: given[name] | {"label": label} for name, label in labels.items()}
    sql += f"update pes_comparison set domain_value = '{SCRIPT}' where domain_value = 'rural'"
    sql += "; update quality_checks set status = 'warn' where severity = 'warn'"
    root = tmp_path_factory.mktemp("pages")
    secret = {"persons": {"path": "/srv/secret/persons.parquet"}}
    changed = {"title": SCRIPT, "inputs": secret, "indicators": indicators}
    release = altered(example.folder.release, root / "moved", sql, **changed)
    for language in ("en", "es"):
        write_pages(release, language, root / language)
    return root


def test_the_report_has_every_figure_and_the_releases_numbers(pages, example):
    page = read(pages / "en" / "report.html")
    text = text_of(page)
    assert re.findall(r'<figure id="figure-([^"]+)"', page) == FIGURES
    assert len(page.encode()) < 5_000_000
    totals = example.query(
        "select count(*) as n, sum(weight) as w, sum(weight) filter (segment_type = 'rural') as r "
        "from weighted_persons"
    ).iloc[0]
    for figure in (f"{totals.n:,.0f}", f"{totals.w:,.0f}", f"{totals.r:,.0f}"):
        assert figure in text
    assert f"{1 - totals.n / totals.w:.1%}" in text
    assert f"{totals.r / totals.w:.2%}" in text
    tests = example.query("from quality_checks")
    assert all(name in text for name in [*tests.test, *example.query("from input_files").sha256])
    opening = page[: page.index("<main>")]
    warnings = set(tests.test[tests.severity == "warn"]) - {"omission_agrees_with_survey"}
    for language, remedy in (("en", "What to do:"), ("es", "Qué hacer:")):
        told, say = attention_of(read(pages / language / "report.html")), Wording(language)
        assert warnings <= set(told)
        for name in warnings:
            assert remedy in told[name] and say("attention.other.remedy") not in told[name], name
            assert name not in told[name], f"word {name} in report/locales/*/attention.yml"
    capped = example.query("from segment_propensities").is_capped
    assert f"held at the cap: {capped.sum()} of {len(capped)}." in opening


def test_the_bands_of_quality_are_those_of_the_release(pages):
    legend = re.search(r'<p class="bands">.*?</p>', read(pages / "en" / "report.html"), re.S)[0]
    assert re.findall(r"[\d.]+", text_of(legend)) == ["5", "10", "15", "25", "35", "35"]


def test_no_household_or_path_is_shown(pages, example):
    identifiers = set(example.query("select household_id from household_weights").household_id)
    assert not identifiers & set(re.findall(r"[\w-]+", text_of(read(pages / "en" / "report.html"))))
    places = [
        str(ROOT),
        str(pages),
        tempfile.gettempdir() + "/census",
        "/srv/secret",
        "site-packages",
    ]
    for name in ("report.html", "lineage.html"):
        page = read(pages / "en" / name)
        assert not [place for place in places if place in page]
    assert without_folder(r"C:\Censo\personas.csv") == "…/personas.csv"
    assert without_folder("raw/persons.csv") == "raw/persons.csv"


def test_spanish_has_every_phrase_and_every_test():
    def fields(say):
        return {
            key: {field for _, field, _, _ in string.Formatter().parse(phrase) if field}
            for key, phrase in say.phrases.items()
            if not key.startswith("tests.")
        }

    spanish = Wording("es")
    assert fields(spanish) == fields(Wording("en"))
    nodes = parsed_project().nodes.values()
    tests = {"build_is_whole"} | {node.name for node in nodes if node.resource_type == "test"}
    translated = {key.removeprefix("tests.") for key in spanish.phrases if key.startswith("tests.")}
    assert translated == tests, "translate each dbt test in report/locales/es/tests.yml"
    assert (spanish.number(-1234567.891, 2), spanish.general(0.25)) == ("−1.234.567,89", "0,25")


def test_older_releases_get_the_same_tests_marked_as_not_applicable(example, tmp_path):
    sql = "alter table quality_checks drop is_applicable"
    release = altered(example.folder.release, tmp_path / "older", sql)
    with reading(release) as database:
        tests = gather(database, read_manifest(release).settings)["tests"]
    idle = {row["test"] for row in tests if row["status"] == "not_applicable"}
    assert idle == set(example.query("from quality_checks where not is_applicable").test)
    assert "projection_components_are_complete" in idle and "no_segment_is_capped" not in idle
    macro = read(ROOT / "macros" / "applicability.sql")
    assert set(re.findall(r"^ +'(\w+)':", macro, re.MULTILINE)) <= {row["test"] for row in tests}


def test_the_spanish_page_has_no_english(pages):
    page = read(pages / "es" / "report.html")
    ours = re.sub(
        r'<dl class="settings">.*?</dl>|<code.*?</code>|<(i|ul) [^>]*lang="en">.*?</\1>',
        "",
        page,
        flags=re.DOTALL,
    )
    words = set(re.findall(r"\w+(?:\.\w+)?", text_of(ours).lower().replace("census-weights", "")))
    assert not words & {
        "the",
        "of",
        "and",
        "households",
        "weights",
        "country",
        "women",
        "excellent",
    }
    assert not words & {"huella", "huellas", "cota", "cotas", "tope"}
    assert {"hogares", "mujeres", "excelente"} <= words


@pytest.mark.slow
def test_a_changed_release_is_not_reported_as_sound(example, tmp_path, capsys):
    sql = "update weighted_persons set weight = 2 where rowid = 0"
    release = altered(example.folder.release, tmp_path / "r", sql)
    assert command(capsys, "report", release)[0] == 1
    opening = text_of(read(release / "report.html").partition("<main>")[0])
    assert "Do not publish" in opening and "may be published" not in opening
    assert "passes" not in opening


@pytest.mark.slow
def test_a_small_census_while_a_build_holds_its_folder(tmp_path, capsys):
    """No optional input, a person of unknown age, and a department of one household."""
    census = SmallCensus()
    census.add("A", M, F, times=30, rare=0)
    census.add("A", M, ("female", None), rare=0)
    census.add("A", M, times=9, rare=0)
    census.add("Alone", M, rare=1)
    census.benchmark("A", {M: 50, F: 40})
    census.benchmark("Alone", {M: 1.4375})
    settings = UNBOUNDED | {
        "inputs": {"persons": {"unknown_age_or_sex": "impute"}},
        "indicators": {"rare": {"sql": "rare = 1"}, "size": {"sql": "household_size"}},
        "domains": ["household_id", "department"],
    }
    built = build(census.write(tmp_path, settings))
    assert built.ok, built.output
    assert "correct only the counts by department and sex. Where" in built.output
    (built.folder.release / "census.duckdb").chmod(0o600)
    assert command(capsys, "verify", tmp_path)[0] == 0
    before = snapshot(built.folder.work)
    with FileLock(built.folder.work / "build.lock"), duckdb.connect(built.folder.work_database):
        assert command(capsys, "report", tmp_path)[0] == 0
    assert snapshot(built.folder.work) == before
    page = read(built.folder.release / "report.html")
    for name in ("report.html", "lineage.html"):
        assert (built.folder.release / name).stat().st_mode & 0o777 == 0o600
    results = {row["What is checked"].split()[-1]: row["Result"] for row in table_of(page, "tests")}
    assert results["nonresponse_is_modelled"] == "Warning"
    assert (
        results["weights_reproduce_benchmarks"] == results["indicators_can_be_computed"] == "Passed"
    )
    for name in (
        *("omission_agrees_with_survey", "no_segment_is_capped", "no_calibration_bound_binds"),
        *("weights_meet_their_controls", "certainty_units_have_weight_one"),
    ):
        assert results[name] == "Not applicable", name
    sections = ["calibration", "impact", "estimates", "estimators", "checks", "settings", "inputs"]
    assert re.findall(r'<section id="(\w+)"', page) == sections
    assert not re.search(r"h0\d{4}|Alone|1\.43[78]|\bNone\b|\bnan\b", text_of(page))


def test_the_report_in_a_browser(pages):
    with browser_tab() as tab:
        for language in ("en", "es"):
            tab.goto((pages / language / "report.html").as_uri())
            assert tab.locator("script").count() == 0
            assert tab.locator("h1").inner_text() == SCRIPT
            for place in ("#table-impact td", "#figure-estimators text", "#figure-domain-1 text"):
                assert {SCRIPT, DOLLARS} <= set(tab.locator(place).all_text_contents()), place
            assert SCRIPT in tab.locator("#figure-survey text").all_text_contents()
            targets = tab.eval_on_selector_all("a[href^='#']", "links => links.map(a => a.hash)")
            assert all(tab.locator(target).count() == 1 for target in targets)
            tab.eval_on_selector_all("details", "all => all.forEach(e => e.open = true)")
            tab.emulate_media(media="screen")
            for width in (1024, 1280, 1366):
                tab.set_viewport_size({"width": width, "height": 600})
                assert overflowing(tab, ".table") == []
                figures = tab.locator(".figures").bounding_box()
                assert figures["y"] + figures["height"] < 600
            tab.set_viewport_size({"width": 680, "height": 900})  # A4 less its margins
            tab.emulate_media(media="print")
            assert tab.evaluate("document.documentElement.scrollWidth") <= 680
