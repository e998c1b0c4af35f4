"""`verify` derives the parts of the variance again, and says what it takes as stored."""

import numpy as np
import pytest
from scipy import sparse

from census_weights.verify import verify_release
from census_weights.verify.regression import Regression
from census_weights.verify.sources import one_sided_covariances
from census_weights.verify.variance_parts import variance_parts
from census_weights.verify.weights import bounds
from releases import altered, command
from verifying import findings

ORDINARY = "household_key = (select min(household_key) from household_controls)"
POOL = "pool_id = (select min(rate_key) from variance_sources)"


def test_the_example_passes_every_check(example):
    assert {check.status for check in verify_release(example.folder.release)} == {"ok"}


@pytest.mark.parametrize(
    "changes",
    [
        {
            "variance_strata set count_factor = count_factor * 0.999": "`count_factor`",
            "variance_loadings set loading = -loading where rowid = 5": "`loading`",
            "variance_sources set deviation = deviation / 2 where rowid = 5": "`deviation`",
            f"variance_households set residual_factor = 0 where {ORDINARY}": "`residual_factor`",
            f"household_controls set members = members + 1 where {ORDINARY}": "`members`",
            "variance_settings set min_households = 0": "`min_households`",
            "cv_bands set cv_below = 10 where quality = 'excellent'": "`cv_below`",
        },
        {
            "variance_strata set sampling_fraction = 1": "`sampling_fraction`",
            "variance_loadings set loading = 'nan' where rowid = 5": "`loading`",
            "variance_sources set is_shared = true where rowid = 5": "`deviation`",
            "variance_households set regression_weight = null": "`regression_weight`",
            "variance_settings set critical_value = 1": "`critical_value`",
        },
        {
            "variance_households set locality_control_key = null": "`locality_control_key`",
            "locality_factors set is_bounded = not is_bounded where rowid = 0": "`is_bounded`",
            f"segment_propensities set linkage_rate = 1 where {POOL}": "`linkage_rate`",
            "household_weights set movable_weight = 1": "`movable_weight`",
        },
    ],
    ids=["values", "no values", "what they rest on"],
)
def test_a_changed_part_is_named(example, tmp_path, changes):
    sql = "; ".join(f"update {change}" for change in changes)
    found = findings(variance_parts, altered(example.folder.release, tmp_path / "r", sql))
    for change, column in changes.items():
        table = change.split()[0]
        assert any(table in fault and column in fault for fault in found.split(".")), found


def test_rows_of_the_parts_cannot_be_dropped_or_repeated(example, tmp_path):
    sql = """delete from variance_sources where rowid = 3;
        insert into variance_loadings from variance_loadings limit 1"""
    found = findings(variance_parts, altered(example.folder.release, tmp_path / "r", sql))
    assert "variance_sources: 1 row(s) are missing" in found
    assert "variance_loadings: a row is repeated" in found


def test_a_household_leaves_the_regression_only_at_a_bound(example, tmp_path):
    sql = f"update household_weights set at_bound = 'upper' where {ORDINARY}"
    assert "`at_bound`" in findings(bounds, altered(example.folder.release, tmp_path / "r", sql))


def test_what_was_not_recomputed_is_said(small, tmp_path, capsys):
    release = altered(small.folder.release, tmp_path / "r")
    (release / "lineage.json").unlink()
    status, output = command(capsys, "verify", release, "--inputs", small.folder.root)
    assert status == 0
    assert "lineage.json is missing" in output
    assert "Not recomputed: the `se` of the omission rates" in output
    assert "verified, but for the 2 check(s) marked skipped" in output


@pytest.mark.parametrize("seed", range(5))
def test_groups_solved_one_by_one_give_the_shortest_least_squares_solution(seed):
    """Two controls by zone and four cells. The zones' persons add up to the cells'."""
    random = np.random.default_rng(seed)
    cells = random.integers(0, 3, (200, 4))
    zones = np.eye(40)[random.integers(0, 39, 200)]
    x = np.hstack([cells, zones * cells.sum(axis=1)[:, None], 1000 * zones])
    q, y = random.random(200) * (random.random(200) > 0.2), random.normal(size=(3, 200))
    gram = x.T @ (q[:, None] * x)
    is_by_zone, none = np.arange(84) >= 4, np.zeros(84, bool)
    regression = Regression(sparse.csr_array(gram), is_by_zone, none, none)
    lengths = np.sqrt(np.where(gram.diagonal() > 0, gram.diagonal(), 1))
    root = np.sqrt(q)[:, None]
    expected = np.linalg.lstsq(root * x / lengths, root * y.T, rcond=1e-9)[0].T
    found = regression.coefficients(sparse.csr_array((q * y) @ x))
    assert found * lengths == pytest.approx(expected, abs=1e-7)
    assert regression.basis.shape == (84, 4)

    zones_first = Regression(sparse.csr_array(gram), none, is_by_zone, none)
    other = zones_first.coefficients(sparse.csr_array((q * y) @ x))
    assert root * x @ other.T == pytest.approx(root * x @ found.T, abs=1e-7)
    assert other[:, :4] @ gram.diagonal()[:4] == pytest.approx(0, abs=1e-7)


def test_a_pool_of_the_whole_department_costs_a_segment_one_number():
    random = np.random.default_rng(1)
    effects = np.vstack([np.ones(500), np.eye(500)]) * random.random(500)
    covariances = one_sided_covariances(sparse.csr_array(effects))
    rates = random.normal(size=501)
    assert rates @ covariances @ rates == pytest.approx(((rates @ effects) ** 2).sum())
    assert np.diff(covariances.indptr).max() == 2
