"""The country's regression on the answers, and the departments' that take it as an offset."""

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, sparse
from scipy.special import expit, log_expit

from census_weights.methods.propensity import Captures, Term, fit_answers, fit_captures
from census_weights.methods.propensity.mixed_logistic import Design
from census_weights.pipeline.propensity import answer_plan, plan_answers
from census_weights.settings import Settings
from simulated_captures import enumerated, population


@pytest.mark.parametrize("reference", [0, 2])
def test_it_is_the_ridge_on_every_answer_whichever_is_the_reference(reference):
    rng = np.random.default_rng(reference)
    given = rng.integers(3, size=(2, 300))
    every = np.hstack([np.eye(3)[given[0]], np.eye(3)[given[1]], np.eye(3)[given[1]]])
    y = rng.random(300) < expit(given[0] - 0.7 * given[1])

    def loss(b):
        fit = log_expit(np.where(y, 1, -1) * (b[0] + every @ b[1:])).sum()
        return (b[1:] ** 2).sum() / (2 * 0.5**2) - fit

    expected = optimize.minimize(loss, np.zeros(10), tol=1e-9).x[1:].reshape(3, 3)
    expected = np.delete(expected - expected[:, [reference]], reference, axis=1)
    x = sparse.csr_array(every[:, np.arange(9) % 3 != reference])
    found = fit_answers(x, np.repeat([0, 1, 2], 2), np.zeros(300, int), y).coefficients[1:]
    assert found == pytest.approx(expected.ravel(), abs=1e-3)


def test_an_answer_that_is_only_common_in_hard_segments_gets_no_effect():
    rng, segment = np.random.default_rng(1), np.arange(20_000) // 200
    hardship = rng.normal(0, 1, 100)[segment]
    has, y = rng.random((2, 20_000)) < expit([hardship, 1 - hardship])
    x = sparse.csr_array(has[:, None].astype(float))
    assert fit_answers(x, np.zeros(1), 0 * segment, y).coefficients[1] < -0.5
    assert abs(fit_answers(x, np.zeros(1), segment, y).coefficients[1]) < 0.12


def test_each_regression_takes_its_own_offset_as_it_is():
    rows = enumerated(population(1, households=30_000, effect=-1, segment_sd=0))
    trait = rows.trait.to_numpy(float)
    x = sparse.csr_array(np.column_stack([np.ones(len(rows)), 3 - trait, -2 - trait]))
    terms = [Term(kind, kind, False) for kind in ("intercept", "contact_offset", "web_offset")]
    web = rows.web.to_numpy()
    captures = Captures(
        x, terms, rows.segment.to_numpy(), web, web & rows.contact.to_numpy(), np.zeros(25, int)
    )
    contact, answer = fit_captures(captures, 30, 0.75)
    assert contact.coefficients[:3] == pytest.approx([1.1 - 3, 1, 0], abs=0.05)
    assert answer.coefficients[:3] == pytest.approx([0.4 + 2, 0, 1], abs=0.05)


def planned(columns, **settings):
    db, keys = duckdb.connect(), np.arange(1, 1001)
    db.from_df(pd.DataFrame({"household_key": keys} | columns)).create("households")
    db.from_df(pd.DataFrame({"household_key": keys, "segment_key": keys // 100})).create("sampled")
    return plan_answers(
        db,
        {"household": db.table("households")},
        db.table("sampled"),
        db.sql("select '' as column_name, '' as label, false as is_missing limit 0"),
        Settings.model_validate({"propensity": {"model": "fitted", "columns": "all"}} | settings),
    ).to_pandas()


def test_a_common_amount_stands_apart_and_the_rest_is_cut():
    plan = planned({"rent": np.where(np.arange(1000) % 2, np.arange(1000) // 2 + 1, 0)})
    assert plan.answer[plan.is_reference].tolist() == ["= 0"]
    assert plan.up_to.dropna().tolist() == [100, 200, 300, 400]


def test_rare_values_are_joined_and_labelled_numbers_are_codes():
    country = np.where(np.arange(1000) % 10, np.arange(1000) % 9, 100 + np.arange(1000) // 30)
    assert "range" in set(planned({"country": country}).kind)
    labels = {"country": {"values": {str(code): "A country" for code in country}}}
    plan = planned({"country": country}, labels=labels)
    assert sorted(plan.answer) == ["(missing)", "(other)", *(f"= {n}" for n in range(9))]


def test_more_answers_than_can_be_fitted_are_refused(monkeypatch):
    monkeypatch.setattr(answer_plan, "MOST_ANSWERS", 5)
    [problem] = planned({"rooms": np.arange(1000) % 7}).problem
    assert "gives 9 answers" in problem and "exclude_columns" in problem


def test_a_column_that_is_read_as_paradata_is_left_out_under_its_own_name():
    inputs = {"households": {"columns": {"visits": "Tries"}}}
    assert planned({"TRIES": np.arange(1000) % 3}, inputs=inputs).reason.tolist() == ["paradata"]


def test_full_rows_have_the_cross_products_of_sparse_ones():
    rng = np.random.default_rng(1)
    x, factors = rng.random((5000, 40)) * (rng.random((5000, 40)) < 0.7), rng.random(5000)
    design = Design(sparse.csr_array(x), np.ones((1, 1)), np.zeros(5000, int))
    assert design.household_products(factors, design)[:40, :40] == pytest.approx(x.T * factors @ x)


@pytest.mark.parametrize("suffix", ["", "_input", "_input_input", "_input_missing_code"])
def test_what_the_release_withholds_gives_no_answers(suffix):
    plan = planned({f"name{suffix}": np.arange(1000) % 3}, personal_columns=["NAME"])
    assert plan.reason.tolist() == ["personal"]
