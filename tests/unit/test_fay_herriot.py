import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from census_weights.common.errors import CensusError
from census_weights.methods.fay_herriot import fit_fay_herriot
from harness import ROOT

FIXTURE = ROOT / "tests" / "fixtures" / "fay_herriot"


def test_fit_equals_metafor():
    areas, terms = pd.read_csv(FIXTURE / "areas.csv"), pd.read_csv(FIXTURE / "terms.csv")
    design = areas.assign(one=1.0)[["one", "share", "income"]].to_numpy()
    fit = fit_fay_herriot(areas["direct"].to_numpy(), areas["variance"].to_numpy(), design)
    np.testing.assert_allclose([*fit.coefficients, fit.area_variance], terms["estimate"], 1e-8)
    np.testing.assert_allclose(fit.coefficient_se, terms["se"][:-1], 1e-8)
    for name in ("synthetic", "eblup", "mse"):
        np.testing.assert_allclose(getattr(fit, name), areas[name], 1e-8)


@given(st.integers(0, 10_000), st.floats(0.01, 100))
def test_equal_variances_give_the_closed_form(seed, variance):
    direct = np.random.default_rng(seed).normal(5, 3, 12)
    fit = fit_fay_herriot(direct, np.full(12, variance), np.ones((12, 1)))
    assert fit.area_variance == pytest.approx(max(direct.var(ddof=1) - variance, 0), abs=1e-9)
    assert fit.coefficients[0] == pytest.approx(direct.mean())


def test_mse_matches_the_errors_against_a_known_truth():
    rng = np.random.default_rng(1)
    design = np.column_stack([np.ones(25), rng.random(25)])
    variance = rng.uniform(0.3, 2, 25)
    errors, claimed = [], []
    for _ in range(400):
        truth = design @ [1, 2] + rng.normal(0, 1, 25)
        fit = fit_fay_herriot(rng.normal(truth, np.sqrt(variance)), variance, design)
        errors.append((fit.eblup - truth) ** 2)
        claimed.append(fit.mse)
    assert np.mean(claimed) == pytest.approx(np.mean(errors), rel=0.04)


@pytest.mark.parametrize(
    ("design", "remedy"),
    [(np.eye(4), "name fewer"), (np.full((4, 2), 3.0), "constant or follows from the others")],
)
def test_a_model_that_cannot_be_fitted_says_why(design, remedy):
    with pytest.raises(CensusError, match=remedy):
        fit_fay_herriot(np.arange(4.0), np.ones(4), design)
