"""The regressions of `fitted`, against R, arithmetic and a known truth."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from harness import ROOT
from simulated_captures import Fitted, enumerated, population

FIXTURES = ROOT / "tests" / "fixtures" / "propensity"
FREE = {"segment_variances": (1e8, 1e8)}


def counts(rows):
    """m, W, L and P of each segment."""
    flags = {"m": 1, "W": rows.web, "L": rows.web & rows.contact, "P": ~rows.web}
    return pd.DataFrame(flags).groupby(rows.segment).sum()


@pytest.mark.parametrize(("position", "model"), [(0, "contact"), (1, "web")])
def test_agrees_with_mgcv_and_lme4(position, model):
    rows = pd.read_csv(FIXTURES / "households.csv")
    fit = Fitted(rows, ["immigrant", "rooms", "tenure"]).fits[position]
    expected = pd.read_csv(FIXTURES / "mixed.csv").query("model == @model")
    terms = [0, 1, 3, 5, 7]
    found = [*fit.coefficients[terms], *(fit.segment_effects - fit.coefficients[0]), fit.segment_sd]
    assert found == pytest.approx(expected.mgcv.tolist(), abs=1e-4)
    errors = np.linalg.norm(fit.deviations[terms], axis=1)
    assert errors == pytest.approx(expected.lme4_se[:5].to_numpy(), rel=0.03)


def test_free_segment_effects_give_the_dual_system_and_petersens_variance():
    rows = enumerated(population(1))
    fitted, n = Fitted(rows, **FREE), counts(rows)
    expected = n.m / (n.W + n.P * n.W / n.L)
    assert fitted.propensity == pytest.approx(expected[rows.segment].to_numpy(), rel=1e-6)
    petersen = n.W * (n.L + n.P) * (n.W - n.L) * n.P / n.L**3
    assert fitted.total(np.ones(len(rows)))[1] == pytest.approx(petersen.sum(), rel=1e-3)
    assert fitted.total(rows.segment == 3)[1] == pytest.approx(petersen[3], rel=1e-3)


def test_the_joint_covariance_is_the_dense_sandwich():
    rows = enumerated(population(2, households=1500, segments=40))
    fitted = Fitted(rows, ["trait"])
    z = np.column_stack([np.ones(len(rows)), rows.trait, np.eye(40)[rows.segment]])
    folded = np.delete(np.eye(42), 0, axis=0)
    folded[1:, 0] = 1
    inverses = []
    for fit, chance, used in zip(
        fitted.fits, (fitted.r, fitted.q), ("web", "contact"), strict=True
    ):
        prior = np.diag([1e-4, 1, *[fit.segment_sd**-2] * 40])
        inverses.append(
            folded @ np.linalg.inv((z.T * (rows[used] * chance * (1 - chance)).values) @ z + prior)
        )
    both = (rows.web & rows.contact).to_numpy() * (1 - fitted.r) * (1 - fitted.q)
    across = inverses[0] @ (z.T * both) @ z @ inverses[1].T

    roots = []
    for fit in fitted.fits:
        own = np.hstack([np.diag(fit.own_deviations[:, k]) for k in (0, 1)])
        roots.append(np.block([[fit.deviations[1], np.zeros(80)], [fit.segment_deviations, own]]))
    for found, expected in [
        (roots[0] @ roots[0].T, inverses[0] @ folded.T),
        (roots[1] @ roots[1].T, inverses[1] @ folded.T),
        (roots[0] @ roots[1].T, across),
    ]:
        assert np.abs(found - expected).max() < 0.01 * np.abs(expected).max()
        assert found[0, 0] == pytest.approx(expected[0, 0], rel=2e-3)
        assert found.sum() == pytest.approx(expected.sum(), rel=0.05)


def test_a_traits_bias_is_removed_and_its_intervals_cover():
    errors, papers, covered = [], [], []
    for seed in range(60):
        people = population(seed)
        rows = enumerated(people)
        total, variance = Fitted(rows, ["trait"], has_segment_mean=True).total(rows.trait)
        errors.append(total - people.trait.sum())
        n = counts(rows)
        paper = rows.trait @ ((n.W + n.P * n.W / n.L) / n.m)[rows.segment].to_numpy()
        papers.append(paper - people.trait.sum())
        covered.append(errors[-1] ** 2 < 1.96**2 * variance)
    assert abs(np.mean(errors)) < 0.1 * abs(np.mean(papers))
    assert np.mean(covered) >= 0.88


def test_a_trait_that_does_not_matter_is_mostly_shrunk_away():
    ratios = []
    for seed in range(30):
        fit = Fitted(enumerated(population(seed, effect=0)), ["trait"]).fits[0]
        ratios.append(fit.coefficients[1] / np.linalg.norm(fit.deviations[1]))
    assert np.median(np.abs(ratios)) < 0.05


@pytest.mark.parametrize(
    ("values", "note"),
    [
        (lambda rows: 7.5, "constant"),
        (lambda rows: "same", "constant"),
        (lambda rows: np.nan, "constant"),
        (lambda rows: 3 - 2 * rows.trait, "collinear"),
        (lambda rows: np.where(rows.trait, "yes", "no"), "collinear"),
        (lambda rows: rows.web & rows.contact, "separated"),
        (lambda rows: np.where(rows.web & rows.contact, "linked", "other"), "separated"),
        (lambda rows: rows.index % 9 + 10.0 * (rows.web & rows.contact), "separated"),
        (lambda rows: rows.index % 500 == 0, "few_households"),
        (lambda rows: np.where(rows.index % 500, "house", "boat"), "few_households"),
    ],
)
def test_a_covariate_that_cannot_be_estimated_changes_nothing(values, note):
    rows = enumerated(population(3))
    rows["odd"] = values(rows)
    with_it = Fitted(rows, ["trait", "odd"], has_segment_mean=True)
    assert with_it.notes("odd") == {note}
    without = Fitted(rows, ["trait"], has_segment_mean=True)
    assert with_it.propensity == pytest.approx(without.propensity, rel=1e-9)


def test_the_origin_and_unit_of_a_number_do_not_matter_even_with_a_few_nulls():
    rows = enumerated(population(4))
    rows["size"] = np.where(rows.index % 700, rows.trait + rows.index % 3, np.nan)
    rows["date"] = 2e7 + 1e-1 * rows["size"]
    small, large = (Fitted(rows, [name], has_segment_mean=True) for name in ("size", "date"))
    assert large.propensity == pytest.approx(small.propensity, rel=1e-5)
    assert small.fits[0].coefficients[1] < -0.05


def test_a_segment_without_web_households_borrows_its_chance_of_contact():
    people = population(5, households=10_000)
    people.loc[people.segment == 0, "web"] = False
    rows = enumerated(people)
    fitted, own = Fitted(rows), rows.segment == 0
    assert fitted.fits[0].segment_effects[0] == fitted.fits[0].coefficients[0]
    assert fitted.propensity[own] == pytest.approx(fitted.r[own], abs=0.02)


def test_a_segment_whose_links_were_not_recorded_is_left_out():
    rows = enumerated(population(6))
    rows.loc[(rows.segment == 2) & rows.web, "contact"] = False
    fitted = Fitted(rows)
    assert np.flatnonzero(fitted.fits[0].is_left_out).tolist() == [2]
    assert fitted.propensity[rows.segment == 2].min() > 0.8


@pytest.mark.parametrize(
    ("web", "linked", "field", "rate"),
    [(10, 5, 20, (5 + 30 * 0.75) / 40), (200, 0, 100, 0.75), (0, 0, 500, 0.75)],
)
def test_a_thin_department_is_a_dual_system_with_a_borrowed_rate(web, linked, field, rate):
    rows = pd.DataFrame({"segment": 0, "web": [True] * web + [False] * field})
    rows["contact"] = (rows.index < linked) | ~rows.web
    fitted = Fitted(rows)
    assert fitted.fits[0].notes[0] == "thin_department"
    assert fitted.propensity == pytest.approx((web + field) / (web + field / rate), rel=1e-3)


@pytest.mark.parametrize("channel", ["web", "contact"])
def test_a_channel_that_reached_everybody_leaves_nothing_to_correct(channel):
    rows = enumerated(population(7).assign(**{channel: True}))
    fitted = Fitted(rows, ["trait"], has_segment_mean=True)
    total, variance = fitted.total(np.ones(len(rows)))
    assert total == pytest.approx(len(rows), abs=0.1) and variance < 1


@given(st.integers(0, 10_000), st.integers(40, 400), st.integers(1, 60), st.floats(0, 3))
def test_any_small_department_gets_finite_chances_and_errors(seed, households, segments, spread):
    rows = enumerated(population(seed, households, segments, -spread, spread))
    rng = np.random.default_rng(seed)
    rows["skewed"] = np.where(rng.random(len(rows)) < 0.1, np.nan, rng.lognormal(0, 2, len(rows)))
    rows["kind"] = rng.geometric(0.4, len(rows)).astype(str)
    fitted = Fitted(rows, ["trait", "skewed", "kind"], has_segment_mean=True)
    assert fitted.propensity.min() > 0.01
    assert np.isfinite(fitted.total(np.ones(len(rows)))).all()
