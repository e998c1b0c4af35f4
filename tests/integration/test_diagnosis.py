"""The diagnosis of a census small enough to work out by hand."""

import duckdb
import jinja2
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from census_weights.methods.line import fit_line
from harness import ROOT, UNBOUNDED, build
from small_census import F, M, SmallCensus

CHILD = ("female", 5)
HOSTILE = 'it\'s {{ 1 / 0 }} "x"'
RATES = {"1": 0.5, "2": 0.2, "3": 0.0}
FIXTURE = ROOT / "tests" / "fixtures" / "fay_herriot"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """18 men and 4 girls are enumerated; stage one makes 23 and 8; the benchmarks are 24 and 8."""
    census = SmallCensus()
    common = {"visits": 1, "is_certainty": False}
    census.add("01", M, CHILD, times=4, segment_id="1", poor=1, **common, **{HOSTILE: "a"})
    census.add("01", M, times=4, segment_id="2", poor=1, **common, **{HOSTILE: "b"})
    census.add("01", M, times=9, segment_id="3", poor=0, **common, **{HOSTILE: "b"})
    census.add("01", M, segment_id="3", poor=1, visits=9, is_certainty=True, **{HOSTILE: "b"})
    census.households[4]["visits"] = 5
    census.benchmark("01", {M: 24, CHILD: 8})
    for person in census.persons:
        person |= {"source": "enumerated", "school": "yes" if person["age"] == 5 else "no"}
    census.persons += [
        {"sex": "male", "age": 30, "source": "administrative", "department": "01", HOSTILE: "a"}
    ] * 2
    pes = [
        ("all", None, 0.3, 0.01),
        ("Department", "1", 0.3, 0.05),
        ("sex", "Hombre", 0.1, 0.01),
        ("age_group", "0 a 14", 0.5, 0.01),
        ("age_group", "15 y más", 0.25, 0.01),
        ("age_group", "the old", 0.1, 0.01),
        ("school", "YES", 0.5, 0.01),
        (HOSTILE, "a", 0.5, 0.01),
        ("no_such_column", "x", 0.1, 0.01),
    ]
    areas = pd.read_csv(FIXTURE / "areas.csv").assign(department="01")
    areas["segment_id"] = areas.index + 1
    areas["absent_households"] = [3, 0, 10, *[0] * 37]
    direct = areas.dropna().rename(columns={"direct": "estimate"})
    direct = pd.concat([direct, areas.tail(1).assign(estimate=0, variance=0)])
    directory = census.write(
        tmp_path_factory.mktemp("diagnosis"),
        UNBOUNDED
        | {
            "propensity": {"model": "external"},
            "indicators": {
                "poor": {"sql": "poor"},
                "poor_homes": {"sql": "poor", "unit": "household"},
                "nobody": {"sql": "false"},
            },
        },
        omission_rates={"segment_id": list(RATES), "omission_rate": list(RATES.values())},
        pes=pd.DataFrame(pes, columns=["domain", "domain_value", "omission_rate", "se"]),
        segments=areas[["department", "segment_id", "absent_households", "share", "income"]],
        direct_estimates=direct[["department", "segment_id", "estimate", "variance"]],
        segment_neighbours={"department": ["01"], "segment_id": ["1"], "neighbour_id": ["2"]},
    )
    result = build(directory)
    assert result.ok, result.output
    return result


def test_implied_omission_by_any_domain(built):
    found = built.query("from pes_comparison").dropna(subset="enumerated")
    assert found.domain_value.tolist() == ["all", "01", "male", "0-14", "15+", "yes", "a"]
    everyone, men, girls = (9 / 31, 10 / 32), (5 / 23, 6 / 24), (0.5, 0.5)
    np.testing.assert_allclose(
        found[["stage_one_omission", "final_omission"]],
        [everyone, everyone, men, girls, men, girls, girls],
    )
    np.testing.assert_allclose(
        found.administrative_omission, [2 / 24, 2 / 24, 0.1, 0, 0.1, np.nan, 0.2]
    )
    assert found.stage_one_agrees.tolist() == [True, True, False, True, False, True, True]
    assert found.ci_high.iloc[0] == pytest.approx(0.3 + 1.959964 * 0.01)


def test_disagreement_and_unused_rows_are_warned_of(built):
    assert "2 of 7 domain(s), where chance alone would put 0.4: age_group 15+" in built.output
    assert "were not compared: age_group the old, no_such_column x." in built.output
    assert "1 row(s) were left out of the Fay-Herriot model, such as 01/40" in built.output


def beyond_chance(z_scores, stage_one_se=0.0):
    """Which rows the survey's rule flags, when the census is so many of its errors away."""
    macros = jinja2.Environment(extensions=["jinja2.ext.do"]).from_string(
        (ROOT / "macros" / "diagnosis.sql").read_text("utf-8")
    )
    rate = 0.1 + 0.01 * np.array(z_scores)
    rows = pd.DataFrame(
        {f"{name}_omission": rate for name in ("stage_one", "final", "administrative")}
    )
    rows = rows.assign(domain="sex", omission_rate=0.1, se=0.01, stage_one_se=stage_one_se)
    with duckdb.connect() as connection:
        connection.register(
            "given", rows.assign(ci_low=0.0804, ci_high=0.1196, judges_stage_one=True)
        )
        judged = connection.sql(
            "with settings (variance_confidence, variance_critical_value) as (values (0.95, 1.96)) "
            + macros.module.judged_against_survey("given")
        )
        return int(judged.df().stage_one_beyond_chance.sum())


def test_misses_against_the_survey_count_only_beyond_chance():
    usual = int(stats.binom.isf(0.025, 40, 0.05))
    assert beyond_chance([2.2] * usual + [0] * (40 - usual)) == 0
    assert beyond_chance([2.2] * (usual + 1) + [0] * (39 - usual)) == usual + 1
    farthest = stats.norm.isf(0.025 / 40 / 2)
    assert beyond_chance([farthest - 0.01, 2.2] + [0] * 38) == 0
    assert beyond_chance([-farthest - 0.01, 2.2] + [0] * 38) == 1
    assert beyond_chance([farthest + 0.5] + [0] * 39, stage_one_se=0.01) == 0


def test_distribution_and_weight_variance(built):
    country = built.query("from omission_distribution where department = 'all'").iloc[0]
    assert (country.segments, country.minimum, country.maximum) == (3, 0, 0.5)
    assert (country.p50, country.omission_rate) == pytest.approx((0.2, 5 / 22))
    assert country.weight_variance == pytest.approx((8 * 1 + 5 * 0.25) / 22)


def test_age_profile_by_source(built):
    profile = built.query(
        "select sex, enumerated, administrative, adjusted, benchmark from age_profile"
    )
    assert profile.to_numpy().tolist() == [["female", 4, 0, 8, 8], ["male", 18, 2, 23, 24]]


def test_poverty_equals_metafor_and_is_regressed_on(built):
    areas, terms = pd.read_csv(FIXTURE / "areas.csv"), pd.read_csv(FIXTURE / "terms.csv")
    found = built.query("from segment_poverty order by segment_id::int")
    np.testing.assert_allclose(found[["poverty", "mse"]], areas[["eblup", "mse"]], 1e-8)
    np.testing.assert_allclose(built.query("from poverty_model").estimate, terms.estimate, 1e-8)
    lines = built.query("from omission_covariates").set_index("covariate")
    assert lines.index.tolist() == ["fay_herriot", "income", "share"]
    for name, x in (("fay_herriot", areas.eblup[:3]), ("share", areas.share[:3])):
        line = stats.linregress(x, list(RATES.values()))
        expected = [3, line.rvalue, line.pvalue, line.slope, line.stderr, line.intercept]
        assert lines.loc[name].tolist() == pytest.approx(expected)


def test_a_line_through_many_points_follows_the_textbook():
    x, noise = np.random.default_rng(1).normal(size=(2, 500))
    y = x + noise
    slope, intercept = np.polyfit(x, y, 1)
    se = np.sqrt(np.sum((y - intercept - slope * x) ** 2) / 498 / np.sum((x - x.mean()) ** 2))
    expected = {
        "correlation": np.corrcoef(x, y)[0, 1],
        "p_value": 2 * stats.t.sf(slope / se, 498),
        "slope": slope,
        "slope_se": se,
        "intercept": intercept,
    }
    assert fit_line(x, y) == pytest.approx(expected, rel=1e-9, abs=0)


def test_each_estimator_by_hand(built):
    found = built.query("from estimator_comparison where domain = 'all'")
    totals = found.set_index(["indicator", "estimator"]).total
    # Men alone are poor in 4 of 13 homes, or 5 of 14 after stage one; a girl's home has 2 poor.
    residual_form = 1 + 16 + 15 * 5 / 14
    assert totals["poor"].to_dict() == pytest.approx(
        {
            "unweighted": 13,
            "inverse_probability": 1 + 16 + 5,
            "model_based": 13 + 4 * 2 + 2 * 4 / 13,
            "doubly_robust": residual_form,
            "calibrated": residual_form,
            "hot_deck": 13 + 3 * 2,
            "localized_hot_deck": totals["poor", "localized_hot_deck"],
        }
    )
    assert totals["poor", "localized_hot_deck"] in (13 + 2 + 1, 13 + 2 + 2)
    assert totals["poor_homes", "doubly_robust"] == pytest.approx(1 + 8 + 15 * 5 / 14)
    assert totals["nobody"].tolist() == [0] * 7
    row = found.query("indicator == 'poor' and estimator == 'calibrated'").iloc[0]
    assert (row.omission_rate, row.omitted_mean, row.unweighted_bias) == pytest.approx(
        (10 / 32, (residual_form - 13) / 10, 13 / 22 - residual_form / 32)
    )


def test_donor_log(built):
    log = built.query("from hot_deck_donations")
    assert "h00017" not in set(log.household_id)
    classic, localized = (log[log.method == name] for name in ("hot_deck", "localized_hot_deck"))
    assert classic.draw.tolist() == [1, 2, 3, *range(1, 11)]
    assert (classic.segment_id == classic.donor_segment_id).all()
    assert localized[localized.household_id == "h00004"].segment_id.tolist() == ["1", "1"]


def hot_deck_census(directory, settings, **inputs):
    census = SmallCensus()
    census.add("01", M, F, times=2)
    census.benchmark("01", {M: 6, F: 6})
    return census.write(directory, UNBOUNDED | settings, **inputs)


def test_hot_deck_as_stage_one_without_its_inputs_says_what_to_add(tmp_path):
    hot_deck_census(tmp_path, {"propensity": {"model": "hot_deck"}})
    result = build(tmp_path, select="+household_propensities")
    assert not result.ok and result.statuses["household_propensities"] == "skipped"
    assert "gives no `absent_households`" in result.output


@pytest.mark.slow
def test_shortfalls_warn_and_absent_inputs_publish_nothing(tmp_path):
    hot_deck_census(
        tmp_path,
        {"propensity": {"model": "hot_deck"}, "diagnosis": {"poverty_predictors": ["povrty_rate"]}},
        segments=[
            {"department": "01", "segment_id": "1", "absent_households": 5, "poverty_rate": 0.2}
        ],
        direct_estimates=[
            {"department": "01", "segment_id": "1", "estimate": 0.1, "variance": 0.1}
        ],
        pes=[
            {"domain": "age_group", "domain_value": ages, "omission_rate": 0.6, "se": 0.1}
            for ages in ("0-30", "30-40", "25+")
        ],
    )
    result = build(tmp_path)
    assert result.ok, result.output
    assert "no donor for 1 absent household(s) in department(s) 01" in result.output
    assert "shared ages count in both: 0-30 and 25+, 0-30 and 30-40. " in result.output
    assert "Did you mean `poverty_rate`?" in result.output
    assert result.query("from household_weights").nonresponse_weight.tolist() == [3, 3]
    poverty = result.query("select source, poverty from segment_poverty")
    assert poverty.to_numpy().tolist() == [["poverty_rate", 0.2]]
    absent = {"poverty_model", "omission_covariates", "estimator_comparison"}
    assert not absent & set(result.query("show tables").name)
