"""Real people of Chile's 2017 census, with simulated fieldwork that omits a tenth of them."""

import runpy
import shutil
import subprocess

import pandas as pd
import pytest

from direct_variance import dual_system_se, household_totals
from harness import REAL_DATA, ROOT, build, needs_real_data, write_census
from r_cases import assert_equals_r

pytestmark = needs_real_data
SOURCE = REAL_DATA / "chile-2017-fieldwork"


@pytest.fixture(scope="module")
def chile(tmp_path_factory):
    files = ["persons.parquet", "households.parquet", "benchmarks.csv"]
    inputs = {name.split(".")[0]: {"path": str(SOURCE / name)} for name in files}
    built = build(write_census(tmp_path_factory.mktemp("chile"), {"inputs": inputs}))
    assert built.ok, built.output
    return built


@pytest.mark.parametrize(
    ("figure", "call"),
    [
        ("persons", "estimate_total(1)"),
        ("rural_share", "estimate_mean(segment_type = 'rural')"),
        ("indigenous_share", "estimate_mean(is_indigenous)"),
        ("mean_schooling_25_plus", "estimate_mean(years_of_schooling, subset := age >= 25)"),
    ],
)
def test_reference_figures(chile, figure, call):
    expected = pd.read_csv(SOURCE / "expected_figures.csv", index_col="figure").reference_weighted
    assert chile.query(f"from {call}").estimate[0] == pytest.approx(expected[figure], abs=1e-6)


def test_pooled_and_lonely_segments(chile):
    segments = chile.query("from segment_propensities")
    pooled, lonely = (segments.pool_level != "segment").sum(), (segments.households == 1).sum()
    assert (len(segments), pooled) == (463, 329)
    # Of the 58 segments with one household, 4 hold a certainty unit and have no propensity.
    assert lonely == 58 - 4


def test_integer_weights_meet_every_cell(chile):
    assert chile.query("from calibration_cells where rounded != benchmark").empty


def test_se_equals_its_definition(chile):
    expected = dual_system_se(chile, household_totals(chile, "is_indigenous"))
    assert chile.query("from estimate_total(is_indigenous)").se[0] == pytest.approx(expected, 1e-8)


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs R with the survey package")
def test_design_errors_equal_r_survey(chile, tmp_path):
    chile.query(
        "select *, is_indigenous::int as x from weighted_persons order by household_key"
    ).to_csv(tmp_path / "persons.csv", index=False)
    script = (
        f"source('{ROOT}/tests/fixtures/estimation/estimates.R'); p <- read.csv('persons.csv');"
        "write.csv(estimates(p, p$years_of_schooling, p$x, p$segment_type), 'r.csv')"
    )
    subprocess.run(["Rscript", "-e", script], cwd=tmp_path, check=True)
    expected = pd.read_csv(tmp_path / "r.csv", dtype={"domain_value": str})
    assert_equals_r(chile, expected, y="years_of_schooling", x="is_indigenous", area="segment_type")


def test_few_segments_are_marked_two_bands_too_good_in_tables(chile):
    study = runpy.run_path(str(ROOT / "benchmarks" / "table_marks.py"))
    steps = study["steps_too_good"](chile.folder.root, *study["TABLES"]["Segments"])
    assert len(steps) > 450
    assert (steps >= 2).mean() < 0.01
    assert (steps == 0).mean() > 0.7
