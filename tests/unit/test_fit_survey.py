"""The regression of `survey`, against R's svyglm."""

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit

from census_weights.methods.propensity import Sample, fit_survey
from harness import ROOT
from simulated_captures import matrix

FIXTURES = ROOT / "tests" / "fixtures" / "propensity"
COVARIATES = ["immigrant", "rooms", "tenure"]


@pytest.fixture
def survey():
    return pd.read_csv(FIXTURES / "survey.csv")


def fit(rows, covariates, response="matched"):
    """The fit, each row's chance, and the notes of the last covariate."""
    x, terms = matrix(rows, covariates)
    columns = (rows[name].to_numpy() for name in ("weight", "cluster", "stratum"))
    result = fit_survey(x, terms, rows[response].to_numpy(bool), Sample(*columns))
    last = zip(terms, result.notes, strict=True)
    notes = {note for term, note in last if term.covariate == terms[-1].covariate}
    return result, expit(x @ result.coefficients), notes - {None, "reference", "absent"}


@pytest.mark.parametrize("response", ["matched", "correct"])
def test_agrees_with_svyglm(survey, response):
    result, _, notes = fit(survey, COVARIATES, response)
    expected = pd.read_csv(FIXTURES / "svyglm.csv").query("model == @response")
    terms = [0, 1, 3, 6, 7]
    assert not notes
    assert result.coefficients[terms] == pytest.approx(expected.coefficient.to_numpy(), rel=1e-8)
    covariance = result.deviations[terms] @ result.deviations[terms].T
    assert covariance == pytest.approx(expected.iloc[:, 3:].to_numpy(), rel=1e-6)


def test_without_covariates_it_is_the_weighted_match_rate(survey):
    assert fit(survey, [])[1] == pytest.approx(np.average(survey.matched, weights=survey.weight))


@pytest.mark.parametrize(
    ("values", "note"),
    [
        (lambda rows: 2, "constant"),
        (lambda rows: 1 - rows.immigrant, "collinear"),
        (lambda rows: rows.matched, "separated"),
        (lambda rows: np.where(rows.matched | (rows.rooms > 3), "found", "lost"), "separated"),
    ],
)
def test_a_covariate_that_cannot_be_estimated_changes_nothing(survey, values, note):
    _, chances, notes = fit(survey.assign(odd=values(survey)), [*COVARIATES, "odd"])
    assert notes == {note}
    assert chances == pytest.approx(fit(survey, COVARIATES)[1], rel=1e-9)


def test_a_class_that_is_always_matched_stays_near_1_and_keeps_an_error(survey):
    is_safe = survey.index % 4 == 0
    survey = survey.assign(matched=survey.matched | is_safe, area=np.where(is_safe, "z", "a"))
    result, chances, notes = fit(survey, ["area"])
    assert notes == {"separated"}
    assert 0.97 < chances[is_safe].min() < 1
    assert np.linalg.norm(result.deviations[2]) > 0.2


def test_a_handful_of_households_is_shrunk(survey):
    few = [*survey.query("matched == 0 and weight > 0").index[:3], survey.matched.idxmax()]
    _, chances, notes = fit(survey.assign(boat=survey.index.isin(few)), ["boat"])
    assert notes == {"few_households"}
    assert 0.45 < chances[few[0]] < chances.max() - 0.1


def test_terms_that_separate_only_together_are_shrunk(survey):
    survey["other"] = survey.index % 6
    survey["matched"] = survey.rooms + survey.other > 3
    result, chances, notes = fit(survey, ["rooms", "other"])
    assert notes == {"separated"}
    assert chances.min() > 0.01 and np.isfinite(result.deviations).all()


def test_a_survey_that_matched_everybody_corrects_nothing(survey):
    result, chances, _ = fit(survey.assign(matched=1), COVARIATES)
    assert result.notes[0] == "separated"
    assert chances == pytest.approx(1, abs=1e-4)


def test_a_mean_agrees_with_svymean(survey):
    sample = Sample(*(survey[name].to_numpy() for name in ("weight", "cluster", "stratum")))
    x, _ = matrix(survey, ["rooms"])
    means, errors = sample.ratios(
        x, np.outer([1, 0, -1], np.ones(3)), np.flatnonzero(survey.matched)
    )
    expected = pd.read_csv(FIXTURES / "svymean.csv").iloc[0]
    assert (means[1], errors[1]) == pytest.approx((expected["mean"], expected.se))
