"""Our weights against those of R's survey package. make_fixture.R, beside the data, makes them."""

import shutil

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from census_weights.methods.calibration import calibrate
from harness import ROOT, UNBOUNDED, build, write_census

FIXTURE = ROOT / "tests" / "fixtures" / "calibration"
G_BOUNDS, WEIGHT_BOUNDS = (0.7, 1.5), (1, 2.1)
OPTIONS = {
    "linear": {},
    "raking": {"distance": "raking"},
    "logit": {"distance": "logit", "g_bounds": G_BOUNDS},
    "linear_g_bounds": {"g_bounds": G_BOUNDS},
    "raking_g_bounds": {"distance": "raking", "g_bounds": G_BOUNDS},
    "linear_weight_bounds": {"weight_bounds": WEIGHT_BOUNDS},
    "linear_both_bounds": {"g_bounds": G_BOUNDS, "weight_bounds": WEIGHT_BOUNDS},
}


def read(name):
    return pd.read_csv(FIXTURE / f"{name}.csv")


@pytest.mark.parametrize("case", OPTIONS)
def test_the_library_gives_the_weights_of_r(case):
    persons = read("persons").merge(read("households"))
    x = pd.crosstab(persons.household_id, [persons.department, persons.sex, persons.age])
    totals = read("benchmarks").set_index(["department", "sex", "age"]).population[x.columns]
    start = 1 / (1 - read("omission_rates").omission_rate)
    result = calibrate(sparse.csr_array(x.to_numpy()), start, totals, **OPTIONS[case])
    np.testing.assert_allclose(result.weights, read("survey_weights")[case], rtol=1e-8)
    assert set(result.at_bound) == ({-1, 0, 1} if "bounds" in case else {0})


@pytest.mark.parametrize("case", ["linear", "logit", "linear_both_bounds"])
def test_the_pipeline_gives_the_weights_of_r(tmp_path, case):
    shutil.copytree(FIXTURE, tmp_path, dirs_exist_ok=True)
    calibration = UNBOUNDED["calibration"] | OPTIONS[case]
    write_census(tmp_path, {"propensity": {"model": "external"}, "calibration": calibration})
    built = build(tmp_path, "+household_weights")
    assert built.ok, built.output
    weights = built.work("select weight from household_weights order by household_id").weight
    np.testing.assert_allclose(weights, read("survey_weights")[case], rtol=1e-8)
