"""The record of a build's graph, and the page that is made from it."""

import json
import re
import shutil
from collections import Counter

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from browsing import SCRIPT, browser_tab, overflowing, read, text_of
from census_weights.common.files import file_sha256
from census_weights.release.lineage import LINEAGE, Lineage, describe_project, without_folders
from census_weights.release.manifest import read_manifest
from census_weights.report.facts import Audit, examine
from census_weights.report.lineage import origin, render_lineage
from census_weights.report.lineage.arcs import essential
from census_weights.report.lineage.graph import Graph
from census_weights.report.lineage.listing import listing
from census_weights.report.wording import Wording
from census_weights.verify import Check
from harness import ROOT, parsed_project
from releases import command

HOSTILE = f"</pre>{SCRIPT}<img src=x> {{{{ 7*7 }}}}"


@pytest.fixture(scope="module")
def record(example):
    return Lineage.model_validate_json(read(example.folder.release / LINEAGE))


@pytest.fixture(scope="module")
def audit(example):
    return examine(example.folder.release, read_manifest(example.folder.release))


@pytest.fixture(scope="module")
def pages(example, audit, tmp_path_factory):
    """In each language, from the record alone, moved and with markup in its text."""
    folder = tmp_path_factory.mktemp("lineage")
    record = json.loads(read(example.folder.release / LINEAGE))
    (node,) = (node for node in record["nodes"] if node["name"] == "outlier_segments")
    node["description"] = f"`{HOSTILE}`"
    node["compiled"] += f"\n-- {HOSTILE}\n'{HOSTILE}' \"{HOSTILE}\" {HOSTILE}"
    (folder / LINEAGE).write_text(json.dumps(record))
    manifest = read_manifest(example.folder.release)
    manifest.lineage_sha256, manifest.settings["title"] = file_sha256(folder / LINEAGE), SCRIPT
    for language in ("en", "es"):
        page = render_lineage(folder, manifest, Wording(language), audit)
        (folder / f"{language}.html").write_text(page, encoding="utf-8")
    return folder


def stages_of(page):
    found = re.findall(r'<a class="flow" href="#stage\.(\w+)">(.*?)</a>', page, re.DOTALL)
    return {name: text_of(row) for name, row in found}


def test_the_record_holds_every_node_with_the_sql_that_ran(example, record):
    project = parsed_project()
    nodes = {node.id: node for node in record.nodes}
    for key, built in project.nodes.items():
        if built.resource_type in ("model", "test", "seed"):
            assert set(nodes[key].parents) == set(built.depends_on_nodes), key
    models = [node for node in record.nodes if node.kind == "model"]
    assert all(node.compiled or node.modules for node in models)
    assert "census_weights.methods.calibration" in record.modules
    node = nodes["model.census_weights.outlier_segments"]
    assert "{{" in node.source
    published = example.query("from outlier_segments")
    pd.testing.assert_frame_equal(example.work(node.compiled), published)
    assert node.rows == len(published) > 0
    assert str(example.folder.root) not in record.model_dump_json()


@pytest.mark.parametrize(
    ("sql", "shown"),
    [
        ("select '/srv/ine/censo 2023' as d", "select '…/censo 2023' as d"),
        ("""'{"path": "/srv/ine/p.csv"}'""", """'{"path": "…/p.csv"}'"""),
        (r"'C:\Censo\2023\p.csv', 'C:\\Censo\\p.csv'", "'…/p.csv', '…/p.csv'"),
        (r"'\\server\share\p.csv'", "'…/p.csv'"),
        ("a || '/' || b / c || '/'", "a || '/' || b / c || '/'"),
        ('"a"/b/"c", \'raw/p.csv\'', '"a"/b/"c", \'raw/p.csv\''),
    ],
)
def test_only_absolute_folders_are_cut_from_the_sql(sql, shown):
    assert without_folders(sql) == shown


def test_the_stages_give_the_censuss_numbers(pages, example):
    stages = stages_of(read(pages / "en.html"))
    folders = {path.name for path in (ROOT / "models").iterdir() if path.is_dir()}
    assert set(stages) == folders - {"audit"}
    assert [*stages][:5] == ["matching", "staging", "coverage", "benchmarks", "propensity"]
    rows = pd.read_parquet(example.folder.root / "persons.parquet")
    persons = example.query("from weighted_persons")
    weights = example.query("from household_weights")
    start = (weights.nonresponse_weight * weights.locality_factor * weights.household_size).sum()
    population = pd.read_csv(example.folder.root / "benchmarks.csv").population.sum()
    by_type = example.query("from weighted_households").groupby("dwelling_type").weight.sum()
    expected = {
        "staging": [
            f"{len(rows):,} rows of persons",
            f"{len(rows) - len(persons):,} administrative rows",
            f"{len(persons):,} persons {persons.household_id.nunique():,} households",
        ],
        "benchmarks": [
            f"{population - len(persons):,} persons more",
            f"{population:,} inhabitants",
        ],
        "propensity": [f"{start:,.0f} weighted persons", "1 warning"],
        "calibration": [
            f"{abs(start - population):,.0f} persons {'added' if start < population else 'taken'}",
            f"{(weights.weight < 1).sum():,} weights under 1",
            f"{by_type['private']:,.0f} private households",
            f"{by_type.drop('private').sum():,.0f} collective or homeless",
        ],
    }
    for stage, figures in expected.items():
        assert [figure for figure in figures if figure not in stages[stage]] == [], stages[stage]
    spanish = stages_of(read(pages / "es.html"))
    assert f"{len(persons):,} personas".replace(",", ".") in spanish["staging"]
    assert not [name for name, text in spanish.items() if f". {name} " in text]


def test_every_test_is_counted_in_one_stage(record, audit, example):
    graph = Graph(record, audit.facts["tests"])
    recorded = example.query("select status, is_applicable from quality_checks")
    statuses = recorded.status.where(recorded.is_applicable, "not_applicable")
    assert sum((stage.tally for stage in graph.stages), Counter()) == Counter(statuses)
    assert graph.stage_of["test.census_weights.weights_reproduce_benchmarks"] == "calibration"
    assert graph.stage_of["seed.census_weights.sprague_multipliers"] == "benchmarks"
    for stage in graph.stages:
        assert all(parent < child for parent, child in graph.node_edges(stage.nodes))


def test_every_link_leads_somewhere(pages, record):
    page = read(pages / "en.html")
    views = re.findall(r'<section[^>]* id="([^"]+)"', page)
    assert len(views) == len(set(views)) > len(record.nodes)
    assert set(re.findall(r'href="#([^"]+)"', page)) == set(views)
    assert "installed version" not in page
    assert len(page.encode()) < 4_500_000


@pytest.mark.parametrize(
    ("case", "sentence"),
    [("older", "built before"), ("missing", "is missing or"), ("edited", "has been changed")],
)
def test_a_release_without_its_sql_says_what_is_shown(
    example, audit, tmp_path, monkeypatch, case, sentence
):
    monkeypatch.setattr(origin, "_installed", lambda: describe_project(parsed_project()))
    manifest = read_manifest(example.folder.release)
    if case == "older":
        manifest.lineage_sha256 = None
    if case == "edited":
        copy = shutil.copy(example.folder.release / LINEAGE, tmp_path / LINEAGE)
        copy.write_text(read(copy).replace("select", "SELECT"), encoding="utf-8")
    page = render_lineage(tmp_path, manifest, audit=audit)
    overview = text_of(page[page.index('id="overview"') :])
    assert sentence in overview and "installed version" in overview
    assert "<h2>The SQL that ran" not in page and "<h2>The Python that ran" not in page


@given(st.sets(st.tuples(st.integers(0, 7), st.integers(0, 7)).filter(lambda e: e[0] < e[1])))
def test_the_lines_drawn_are_the_fewest_that_join_the_same_rows(edges):
    def closure(pairs):
        pairs = set(pairs)
        for middle in range(8):
            pairs |= {(a, d) for a, b in pairs for c, d in pairs if b == c == middle}
        return pairs

    kept = essential(edges)
    assert closure(kept) == closure(edges)
    assert all(closure(kept - {edge}) != closure(edges) for edge in kept)


@given(st.text("<>&'\"-#{}/* ab\\"), st.sampled_from(["sql", "py"]))
def test_a_listing_is_its_code_and_no_more(code, language):
    marked = listing(code, language, {'"a"': "a"})
    bare = re.sub(r'</?(?:i|b|span|a)>|<a href="#a">', "", str(marked))
    assert "<" not in bare
    assert type(marked)(bare).unescape().strip() == code.strip()


def test_every_view_names_the_release_and_what_verify_found(example, audit, tmp_path):
    release, manifest = example.folder.release, read_manifest(example.folder.release)
    checks = [Check("bounds", "failed", ["h-17"]), Check("lineage_checksum", "skipped", [])]
    page = render_lineage(release, manifest, audit=Audit(checks, audit.facts))
    assert "Not checked The record of the SQL that ran" in text_of(page) and "h-17" not in page
    (tmp_path / "lineage.html").write_text(page, encoding="utf-8")
    with browser_tab() as tab:
        for view in ("overview", "stage.quality", "index", "macro.first_few"):
            tab.goto(f"{(tmp_path / 'lineage.html').as_uri()}#{view}")
            for media in ("screen", "print"):
                tab.emulate_media(media=media)
                banner = tab.locator(".banner")
                assert 0 <= banner.bounding_box()["y"] < 100
                for words in (
                    *("Do not publish", "Simulated census", manifest.weights_sha256[:12]),
                    "could not be made: 1",
                ):
                    assert words in banner.inner_text()


def test_the_lineage_in_a_browser(pages):
    with browser_tab() as tab:
        for language, stage, back in (("en", "Quality", "All stages"), ("es", "Calidad", "Todas")):
            tab.set_viewport_size({"width": 1280, "height": 1000})
            tab.goto((pages / f"{language}.html").as_uri())
            assert tab.locator("script, img").count() == 0
            assert tab.locator("h1:visible").inner_text() == SCRIPT
            diagram = tab.locator("#diagram").bounding_box()
            assert diagram["y"] + diagram["height"] < 1080
            for width in (1024, 1366, 1280):
                tab.set_viewport_size({"width": width, "height": 1000})
                assert overflowing(tab, ".flow > div") == []
            tab.locator("#diagram a", has_text=f". {stage}").click()
            assert tab.locator("h1:visible").inner_text() == stage
            tab.locator("a.model:visible", has_text="outlier_segments").click()
            view = tab.locator("section:visible")
            assert view.inner_text().count(HOSTILE) == 5
            assert "upper_fence" in view.locator(".columns").inner_text()
            assert view.locator(".tests .tag.pass").count() >= 1
            view.locator("pre.ran a", has_text="household_weights").click()
            assert tab.locator("h1:visible").inner_text() == "household_weights"
            assert tab.evaluate("scrollY") == 0
            tab.go_back()
            assert tab.locator("h1:visible").inner_text() == "outlier_segments"
            tab.locator("nav a", has_text=back).click()
            tab.set_viewport_size({"width": 400, "height": 800})
            assert tab.locator("#diagram").is_visible()
            assert tab.evaluate("document.documentElement.scrollWidth") <= 400


def test_an_auditor_clicks_from_an_estimate_to_a_files_checksum(example, tmp_path, capsys):
    release = shutil.copytree(example.folder.release, tmp_path / "release")
    assert command(capsys, "report", release)[0] == 0
    name, indicator = next(
        (name, indicator)
        for name, indicator in read_manifest(release).settings["indicators"].items()
        if indicator["unit"] == "person"
    )
    with browser_tab() as tab:
        tab.goto((release / "report.html").as_uri())
        tab.locator("#table-national a", has_text=indicator["label"]).first.click()
        view = tab.locator("section:visible")
        assert view.locator("h1").inner_text() == name
        assert view.locator("pre").inner_text() == indicator["sql"].strip()
        trail = view.locator(".trail a > div:first-child code").all_inner_texts()
        assert trail[0] == "indicator_estimates" and trail[-2:] == ["input_persons", "persons"]
        view.locator(".trail a").first.click()
        for model in trail[1:]:
            view.locator(".neighbours div").first.get_by_text(model, exact=True).click()
            assert view.locator("h1").inner_text() == model
            if model == "input_persons":
                assert "persons.parquet" in view.locator("pre.ran").inner_text()
        assert file_sha256(example.folder.root / "persons.parquet") in view.inner_text()

        tab.goto(f"{(release / 'lineage.html').as_uri()}#stage.propensity")
        marked = view.locator("a.model:visible:has(.formula) > div:first-child code")
        assert marked.all_inner_texts() == ["linkage_propensities", "locality_factors"]
        assert not view.get_by_text("household_predictions", exact=True).first.is_visible()
        view.locator(".empty summary").click()
        assert view.locator(".empty a", has_text="household_predictions").first.is_visible()
