"""What the report says of controls, means, labels, the response model and the survey."""

import numpy as np
import pytest

from browsing import SCRIPT, browser_tab, read, table_of, text_of
from census_weights.report.names import group_name, term_name
from census_weights.report.pages import write_pages
from census_weights.report.survey import beyond_chance
from census_weights.report.wording import Wording
from harness import build
from small_census import F, M, SmallCensus

SETTINGS = {
    "propensity": {
        "model": "fitted",
        "covariates": {"tenure": {"unit": "household", "sql": "tenure"}},
    },
    "calibration": {"adjust": "omitted"},
    "controls": {
        "dwellings": {"unit": "household", "by": ["department"], "totals": "dwellings.csv"},
        "villas": {
            "unit": "household",
            "sql": "rooms = 9",
            "totals": "villas.csv",
            "tolerance": 0.9,
        },
    },
    "labels": {
        "department": {"label": "Región", "values": {"A": "Aysén", "B": SCRIPT}},
        "tenure": {"label": "Tenencia", "values": {"r": "{rented}"}},
    },
    "indicators": {
        "rents": {"unit": "household", "sql": "tenure = 'r'"},
        "hides": {"unit": "household", "sql": "hides = 1"},
        "rooms": {"unit": "household", "sql": "case when tenure = 'r' then rooms end"},
        "index": {"unit": "household", "sql": "sqrt(rooms) / 3"},
    },
    "domains": ["department"],
}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Tenants are hard to reach, and so are those who hide. The model knows only the first."""
    census, truth = SmallCensus(), {}
    random = np.random.default_rng(5)
    for department, size in (("A", 5000), ("B", 3000)):
        rents, hides, couple = (random.random(size) < share for share in (0.3, 0.2, 0.5))
        reached = random.random(size) < 1 / (1 + np.exp(-2 + 1.2 * rents + 1.5 * hides))
        by_web = random.random(size) < 0.5
        for i in np.flatnonzero(reached | by_web):
            census.add(
                department,
                *[M, F][: 1 + couple[i]],
                segment_id=str(i % 10),
                locality_id=str(i % 2),
                mode="CAWI" if by_web[i] else "CAPI",
                linked=str(reached[i]).lower() if by_web[i] else None,
                tenure="r" if rents[i] else "o",
                hides=int(hides[i]),
                rooms=1 + i % 4,
            )
        census.benchmark(department, {M: size, F: int(couple.sum())})
        truth[department] = size
    census.households[0]["rooms"] = census.households[1]["rooms"] = 9
    folder = census.write(
        tmp_path_factory.mktemp("findings"),
        SETTINGS,
        dwellings={"department": list(truth), "total": list(truth.values())},
        villas={"total": [2.71]},
        locality_benchmarks={"department": ["A"], "locality_id": ["0"], "households": [2700]},
    )
    result = build(folder)
    assert result.ok, result.output
    for language in ("en", "es"):
        write_pages(result.folder.release, language, folder / language)
    return result


@pytest.fixture(scope="module")
def page(built):
    return read(built.folder.root / "en" / "report.html")


def test_a_mean_is_shown_as_a_mean(built, page):
    households = built.query("from weighted_households")
    tenants = households[households.tenure == "r"]
    rooms, index = table_of(page, "impact_means")
    assert [row["Indicator"] for row in table_of(page, "impact")] == ["rents", "hides"]
    assert rooms["Enumerated mean"] == f"{tenants.rooms.mean():.4g}"
    assert rooms["Weighted mean"] == f"{np.average(tenants.rooms, weights=tenants.weight):.4g}"
    among_omitted = np.average(tenants.rooms, weights=tenants.weight - 1)
    assert rooms["Mean among the omitted"] == f"{among_omitted:.4g}"
    assert index["Enumerated mean"] == f"{np.sqrt(households.rooms).mean() / 3:.4g}"
    national = {row["Indicator"]: row["Estimate"] for row in table_of(page, "national")}
    assert "%" in national["rents"] and "%" not in national["index"]


def test_controls_are_shown_by_label_unless_few_households_make_them(built, page):
    households = built.query("from household_weights")
    start = (
        (households.nonresponse_weight * households.locality_factor)
        .groupby(households.department)
        .sum()
    )
    _, dwellings, villas = table_of(page, "controls")
    gap = (abs(start["A"] - 5000) + abs(start["B"] - 3000)) / 8000
    assert (dwellings["Gap before calibration"], dwellings["Gap of the weights"]) == (
        f"{gap:.2%}",
        "0.00%",
    )
    assert (villas["Tolerance"], villas["Not binding"]) == ("90.0%", "1")
    assert villas["Gap of the weights"] == "–"
    groups = {row["Group"]: row for row in table_of(page, "control_groups")}
    assert set(groups) == {"Región Aysén", f"Región {SCRIPT}"}
    assert groups["Región Aysén"]["Enumerated"] == f"{(households.department == 'A').sum():,}"
    assert groups["Región Aysén"]["Calibrated"] == "5,000"
    assert "Only the part of a weight that stands for omitted" in text_of(page)


def test_localities_and_weights_under_one_are_counted_from_the_final_weights(built, page):
    households = built.query("from weighted_households")
    final = households.query("department == 'A' and locality_id == '0'").weight.sum()
    (row,) = table_of(page, "localities")
    assert (row["Región"], row["Target"]) == ("Aysén", "2,700")
    assert row["By the final weights"] == f"{final:,.0f}"
    assert row["Gap"] == f"{final / 2700 - 1:+.1%}".replace("-", "−")
    under = households.weight < 1
    assert f"final weight under 1: {under.sum():,} (" in text_of(page)


def test_the_response_model_and_the_trait_that_it_lacks(page):
    terms = {row["Term"]: row for row in table_of(page, "coefficients")}
    assert terms["Tenencia: o"]["Note"] == "Reference"
    assert -1.4 < float(terms["Tenencia: {rented}"]["Contact"].replace("−", "-")) < -0.8
    opening = text_of(page[: page.index("<main>")])
    assert "a bias in the totals of: hides (−" in opening
    assert "Add these traits to propensity.covariates: hides." in opening
    assert "Do not publish yet" in opening
    assert "The settings in force reduce the bias of: rents (−" in text_of(page)
    assert "department stands for “Región”" in opening


def test_labels_stay_text_in_a_browser(built):
    with browser_tab() as tab:
        for language in ("en", "es"):
            tab.goto((built.folder.root / language / "report.html").as_uri())
            assert tab.locator("script").count() == 0
            for place in ("#table-departments td", "#figure-domain-1 text"):
                assert [
                    text for text in tab.locator(place).all_text_contents() if "<script>" in text
                ]
            drawn = tab.locator("#figure-coefficients text").all_text_contents()
            assert {"Tenencia: {rented}", "Región Aysén"} <= set(drawn)
            assert "hides" in tab.locator("#figure-traits text").all_text_contents()


def comparisons(*distances):
    """Rows of an older release, each so many standard errors from the survey."""
    return [
        {
            "omission_rate": 0.1,
            "se": 0.01,
            "final_omission": 0.1 + z / 100,
            "final_agrees": abs(z) < 1.96,
        }
        for z in distances
    ]


@pytest.mark.parametrize(
    ("distances", "flagged"),
    [
        # Of 36 domains, 5 or more miss by chance with probability 0.032, and 6 or more 0.008.
        ([0] * 31 + [2.5] * 5, 0),
        ([0] * 30 + [2.5] * 6, 6),
        # R: qnorm(1 - 0.025 / 2 / 36) is 3.392.
        ([0] * 34 + [2.5, -3.37], 0),
        ([0] * 34 + [2.5, -3.41], 1),
        ([], 0),
    ],
)
def test_only_misses_beyond_chance_are_flagged(distances, flagged):
    assert len(beyond_chance(comparisons(*distances), "final", 0.95)) == flagged


@pytest.mark.parametrize("source", ["final", "administrative"])
def test_older_releases_are_judged_as_the_build_judges(example, source):
    rows = example.query("from pes_comparison").astype(object)
    rows = rows.where(rows.notna(), None)
    older = rows.drop(columns=f"{source}_beyond_chance").to_dict("records")
    flagged = [row["domain_value"] for row in beyond_chance(older, source, 0.95)]
    assert flagged == [
        row.domain_value for _, row in rows.iterrows() if row[f"{source}_beyond_chance"]
    ]


def test_terms_and_groups_are_named_in_spanish():
    say = Wording("es").labelled(
        [{"column_name": "Tenure", "label": "Tenencia"}],
        [{"column_name": "segment_id", "value": "11/7", "label": "Timaukel"}],
    )
    assert (
        term_name("(household size) = 5+ (segment mean)", say)
        == "Tamaño del hogar: 5+ (media del segmento)"
    )
    assert term_name("tenure (missing)", say) == "Tenencia: (sin dato)"
    assert term_name("tenure = a = b", say) == "Tenencia: a = b"
    by = ["department", "segment_id"]
    assert (
        group_name("department 11, segment_id 7", by, say) == "Departamento 11; Segmento Timaukel"
    )
    assert group_name("department 12, segment_id 7", by, say) == "Departamento 12; Segmento 7"
    assert group_name("the whole country", [], say) == "Todo el país"
