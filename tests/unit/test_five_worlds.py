"""A small run of benchmarks/five_worlds.py, in the fieldwork that the response model fits."""

import runpy

import numpy as np

from census_weights.simulate import make_segments
from harness import ROOT


def test_a_right_response_model_removes_the_bias_that_the_outcome_model_leaves(tmp_path):
    study = runpy.run_path(str(ROOT / "benchmarks" / "five_worlds.py"))
    segments = make_segments(25_000, np.random.default_rng(1), segment_size=study["SEGMENT_SIZE"])
    scored = study["errors"](tmp_path, segments, study["FIELDWORKS"]["by_segment"], 12, 1)
    errors = scored[scored.indicator == "housing"].groupby("estimator").error
    z = errors.mean() / errors.sem()
    assert z["unweighted"] < -4 and z["model_based"] < -4
    assert abs(z["doubly_robust"]) < 3
