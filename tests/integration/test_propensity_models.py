"""`fitted` and `survey` through dbt, from the input files to the weights."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from harness import ROOT, build, write_census
from simulated_captures import Fitted, enumerated, population

FIXTURES = ROOT / "tests" / "fixtures" / "propensity"
STAGE_ONE = "+segment_propensities +coefficient_sources +propensity_coefficients"
HOSTILE = "it's {{ 1 }}"
COVARIATES = {
    "immigrant": {"sql": "born_abroad -- anywhere", "summary": "max"},
    "rooms": {"unit": "household", "sql": "rooms"},
    "tenure": {"sql": "tenure"},
}


def households_of(department, rows):
    rng = np.random.default_rng(len(rows))
    return pd.DataFrame(
        {
            "household_id": [f"{department}-{number:05}" for number in range(len(rows))],
            "department": department,
            "segment_id": rows.segment.map("{:02}".format),
            "mode": np.where(rows.web, "CAWI", "CAPI"),
            "linked": np.where(rows.web, rows.contact.astype(str), None),
            "dwelling_type": "private",
            "immigrant": rows.trait,
            "rooms": rng.integers(1, 7, len(rows)).astype(float),
            "tenure": rng.choice(["lent", "owned", "rented"], len(rows)),
        }
    )


def write(directory, households, propensity, **inputs):
    """Every household is a couple, of whom only the man can be born abroad."""
    people = households[["household_id"]].assign(age=40)
    persons = pd.concat(
        [
            people.assign(sex="male", born_abroad=households.immigrant, wage=0.1, speaks="es"),
            people.assign(
                sex="female", born_abroad=False, wage=0.2, speaks=households.get("speaks")
            ),
        ]
    )
    benchmarks = [
        {"department": name, "sex": sex, "age": 40, "population": round(1.17 * count)}
        for name, count in households.department.value_counts().items()
        for sex in ("male", "female")
    ]
    return write_census(
        directory,
        {"propensity": propensity},
        households=households.drop(columns=["immigrant", "speaks"], errors="ignore"),
        persons=persons,
        benchmarks=benchmarks,
        **inputs,
    )


@pytest.fixture(scope="module")
def regular():
    rows = enumerated(population(1, households=2000, segments=12))
    households = households_of("regular", rows)
    households["speaks"] = np.where(households.index % 3, None, HOSTILE)
    return rows.join(households[["rooms", "tenure"]]), households


@pytest.fixture(scope="module")
def awkward(regular):
    hard = households_of("hard", enumerated(population(2, households=2000, segments=12)))
    hard["speaks"] = None
    hard["immigrant"] = hard.linked == "True"
    hard.loc[::7, "rooms"] = np.nan
    hard.loc[:2, "tenure"] = "boat"
    hard.loc[3, "dwelling_type"] = "homeless"
    hard.loc[hard.segment_id == "05", ["mode", "linked"]] = ["CAPI", None]
    hard.loc[(hard.segment_id == "06") & (hard["mode"] == "CAWI"), "linked"] = "False"
    thin = households_of("thin", enumerated(population(3, households=30, segments=2)))
    covariates = COVARIATES | {
        "wages": {"sql": "wage", "summary": "sum"},
        "speaks": {"sql": "speaks"},
    }
    settings = {"model": "fitted", "covariates": covariates, "weight_cap": 1.4}
    return pd.concat([regular[1], hard, thin]), settings


@pytest.fixture(scope="module")
def fitted(tmp_path_factory, awkward):
    built = build(write(tmp_path_factory.mktemp("fitted"), *awkward))
    assert built.ok, built.output
    return built


def stage_one(built, department):
    return built.work(f"from stage_one_weights where department = '{department}' order by 1")


def test_sql_builds_the_covariates(fitted):
    found = fitted.query(
        "select term, value from household_terms join term_coefficients using (term_key) "
        "join household_weights using (household_key) where household_id = 'regular-00000'"
    )
    own = fitted.query("from weighted_households where household_id = 'regular-00000'").iloc[0]
    found = dict(found.query("term != 'immigrant'").to_numpy())
    assert found == {
        "(segment) = 00": 1,
        "(household size) = 2": 1,
        "(oldest age) = 35-49": 1,
        "rooms": own.rooms,
        f"tenure = {own.tenure}": 1,
        "wages": 0.3,
        "speaks = es": 0.5,
        f"speaks = {HOSTILE}": 0.5,
    }


def test_sql_applies_the_coefficients_and_gives_the_slopes(fitted, regular):
    rows = regular[0].assign(speaks=0.5 * regular[1].speaks.notna())
    direct = Fitted(rows, ["trait", "rooms", "tenure", "speaks"], has_segment_mean=True)
    found = stage_one(fitted, "regular")
    # A share of a category and a number have different scales, so their priors differ a little.
    assert found.propensity.to_numpy() == pytest.approx(direct.propensity, rel=2e-4)

    def log_weight(contact=0, web=0):
        r, q = expit(logit(direct.r) + contact), expit(logit(direct.q) + web)
        return np.log(np.minimum(1 / (1 - (1 - r) * (1 - q)), 1.4))

    assert np.log(found.nonresponse_weight.to_numpy()) == pytest.approx(log_weight(), abs=2e-4)
    assert found.is_capped.any()
    for column, name in [("first_slope", "contact"), ("second_slope", "web")]:
        slope = (log_weight(**{name: 1e-7}) - log_weight()) / 1e-7
        assert found[column].to_numpy() == pytest.approx(slope, abs=2e-4)


def test_the_published_sources_give_the_variance_of_the_fit(fitted, regular):
    added = fitted.work("""
        with gradients as (
            select term_key, regression,
                sum(value * if(regression = 1, first_slope, second_slope) / propensity) as gradient
            from stage_one_weights join household_terms using (household_key),
                (values (1), (2)) as both_fits (regression)
            where department = 'regular' group by all
        )
        select sum(shift * shift) as variance from (
            select sum(deviation * gradient) as shift
            from coefficient_sources join gradients using (term_key, regression) group by source_key
        )""").variance[0]
    rows = regular[0].assign(speaks=0.5 * regular[1].speaks.notna())
    direct = Fitted(rows, ["trait", "rooms", "tenure", "speaks"], has_segment_mean=True)
    is_free = ~stage_one(fitted, "regular").is_capped.to_numpy()
    own = ((1 - direct.propensity) / direct.propensity**2)[is_free].sum()
    assert added == pytest.approx(direct.total(is_free)[1] - own, rel=2e-3)
    sources = fitted.query(
        "select count(distinct department) as n from coefficient_sources "
        "join term_coefficients using (term_key) group by source_key"
    )
    assert (sources.n == 1).all()


def test_segments_and_strata_have_the_harmonic_mean(fitted):
    households = stage_one(fitted, "regular")
    expected = 1 / (1 / households.propensity).groupby(households.segment_key).mean()
    for table in ("segment_propensities", "response_classes"):
        found = fitted.work(f"from {table} where department = 'regular' order by segment_key")
        assert found.propensity.to_numpy() == pytest.approx(expected.to_numpy())
    assert (
        f"have {fitted.work('from stage_one_weights').is_capped.sum()} households" in fitted.output
    )


@pytest.mark.parametrize(
    "warning",
    [
        "immigrant: the model was simplified in 1 department(s) (hard), because `immigrant` pre",
        "`tenure = boat` has too few households",
        "in 2 department(s) (hard, regular), because `wages` is constant",
        "propensity.covariates.rooms is null for",
        "1 department(s) are too thin to fit",
        "not one link: hard/06.",
    ],
)
def test_what_was_simplified_is_a_warning(fitted, warning):
    assert warning in fitted.output


def test_the_release_lists_the_coefficients(fitted):
    table = fitted.query("from propensity_coefficients").set_index(["department", "model", "term"])
    trait = table.loc["regular", "contact", "immigrant"]
    assert abs(trait.coefficient + 0.7) < 2 * trait.se < 0.4
    dropped = table.loc["hard", "web", "immigrant"]
    assert (dropped.coefficient, dropped.note) == (0, "separated") and np.isnan(dropped.se)
    assert table.loc["thin"].note.tolist() == ["thin_department"] * 2
    assert stage_one(fitted, "hard").query("is_certainty").start_weight.tolist() == [1]


def test_the_order_of_rows_threads_and_slices_change_no_bit(fitted, awkward, tmp_path, monkeypatch):
    monkeypatch.setenv("CENSUS_SLICE_HOUSEHOLDS", "1000")
    directory = write(tmp_path, awkward[0].sample(frac=1, random_state=1), awkward[1])
    again = build(directory, STAGE_ONE, {"threads": 1})
    for table in ("stage_one_weights", "coefficient_sources", "propensity_coefficients"):
        query = f"from {table} order by all"
        pd.testing.assert_frame_equal(again.work(query), fitted.work(query), check_exact=True)


@pytest.fixture(scope="module")
def surveyed(tmp_path_factory, regular):
    survey = pd.read_csv(FIXTURES / "survey.csv")
    survey["tenure"] = survey.tenure.str.upper()
    households = regular[1].drop(columns=["mode", "linked"])
    households.loc[0, ["dwelling_type", "tenure"]] = ["homeless", "street"]
    households.loc[1, ["rooms", "tenure"]] = [np.nan, None]
    directory = write(
        tmp_path_factory.mktemp("survey"),
        households,
        {"model": "survey", "covariates": COVARIATES},
        pes_households=survey.drop(columns="correct"),
        pes_enumerations=survey.drop(columns="matched"),
    )
    built = build(directory)
    assert built.ok, built.output
    return built


@pytest.mark.parametrize(("regression", "model"), [(1, "matched"), (2, "correct")])
def test_the_release_agrees_with_svyglm(surveyed, regression, model):
    expected = pd.read_csv(FIXTURES / "svyglm.csv").query("model == @model")
    table = surveyed.query(f"from propensity_coefficients where model = '{model}' and note is null")
    assert table.term.tolist()[-2:] == ["tenure = owned", "tenure = rented"]
    assert table.coefficient.to_numpy() == pytest.approx(expected.coefficient.to_numpy(), rel=1e-6)
    sources = surveyed.query(f"from coefficient_sources where regression = {regression}")
    root = sources.pivot_table("deviation", "term_key", "source_key", fill_value=0)
    root = root.loc[table.term_key].to_numpy()
    assert root @ root.T == pytest.approx(expected.iloc[:, 3:].to_numpy(), rel=1e-6)
    assert table.se.to_numpy() ** 2 == pytest.approx(np.diag(expected.iloc[:, 3:]), rel=1e-6)
    assert sources.is_shared.all()


def test_the_survey_weight_is_correct_over_matched(surveyed, regular):
    rows = regular[1]
    z = np.column_stack(
        [
            rows.index >= 0,
            rows.immigrant,
            rows.rooms,
            rows.tenure == "owned",
            rows.tenure == "rented",
        ]
    )
    coefficients = pd.read_csv(FIXTURES / "svyglm.csv").coefficient.to_numpy().reshape(2, 5)
    matched, correct = expit(coefficients @ z[2:].T)
    found = stage_one(surveyed, "regular")
    assert found.nonresponse_weight[2:].to_numpy() == pytest.approx(correct / matched)
    assert found.first_slope[2:].to_numpy() == pytest.approx(matched - 1)
    assert found.second_slope[2:].to_numpy() == pytest.approx(1 - correct)
    assert found.nonresponse_weight.min() < 1
    assert found.propensity[2:].min() < found.propensity[1] < found.propensity[2:].max()
    assert "rooms is null for 1 household(s)" in surveyed.output
    assert "`tenure = lent` averages 0.15" in surveyed.output
    assert "`immigrant` averages" not in surveyed.output
    assert "pes_households: 1 of its strata have a single cluster" in surveyed.output


@pytest.mark.slow
def test_a_survey_that_differs_from_the_census_is_a_warning(tmp_path, regular):
    survey = pd.read_csv(FIXTURES / "survey.csv")
    is_blank = (survey.index % 2 == 0) & (survey.matched == 0) | (survey.index % 40 == 0)
    survey["rooms"] = survey.rooms.mask(is_blank)
    # The survey says whether any member is an immigrant, and this gives their share.
    covariates = {"immigrant": {"sql": "born_abroad"}, "rooms": COVARIATES["rooms"]}
    settings = {"model": "survey", "covariates": covariates}
    built = build(write(tmp_path, regular[1], settings, pes_households=survey), STAGE_ONE)
    assert "pes_households: `immigrant` averages 0.2" in built.output
    assert f"`rooms` is empty in {is_blank.sum()} row(s). They count as the mean" in built.output
    assert "`rooms` averages" not in built.output
    found = stage_one(built, "regular")
    match_rate = np.average(survey.matched, weights=survey.weight)
    assert found.propensity.mean() == pytest.approx(match_rate, abs=0.03)
    assert (found.correct_probability == 1).all() and (found.second_slope == 0).all()


def test_faulty_covariates_stop_the_build_before_any_fit(tmp_path, regular):
    faults = {
        "misspelt": ({"sql": "born_abrod"}, "misspelt.sql` cannot be computed for each person"),
        "of_persons": ({"unit": "household", "sql": "age"}, "of_persons.sql` cannot be computed"),
        "late": ({"sql": "cast(tenure as integer)"}, "late.sql` cannot be computed"),
        "window": ({"sql": "rank() over (order by age)"}, "window.sql` cannot be computed"),
        "summed": ({"sql": "sum(age)"}, "summed.sql` cannot be computed"),
        "infinite": ({"sql": "1 / (rooms - 1)"}, "infinite.sql` is infinite"),
        "date": ({"sql": "date '2020-01-01'"}, "date.sql` gives date"),
        "identifier": ({"sql": "household_id"}, "identifier.sql` is text with over 500"),
        "added": ({"sql": "tenure", "summary": "sum"}, "added.sql` is text, which `summary: sum`"),
        "tenure": ({"sql": "replace(tenure, 'lent', 'boat')"}, "in the category `boat`, which"),
        "coded": ({"sql": "born_abroad"}, "`coded` has the value `2`, but"),
        "weight": ({"sql": "age"}, "weight` has the name of a column that the survey needs"),
        "rooms": ({"sql": "rooms"}, "`rooms` has the value `many`"),
    }
    survey = pd.read_csv(FIXTURES / "survey.csv").replace({"rooms": {6: "many"}})
    survey = survey.assign(**dict.fromkeys(faults.keys() - set(survey), 2))
    covariates = {name: covariate for name, (covariate, _) in faults.items()}
    settings = {"model": "survey", "covariates": covariates}
    built = build(write(tmp_path, regular[1], settings, pes_households=survey), STAGE_ONE)
    assert built.statuses["term_values"] == "skipped"
    assert [message for _, message in faults.values() if message not in built.output] == []
