"""A count of households, a continuous total and a national one together, against R's survey."""

import shutil

import numpy as np
import pandas as pd
import pytest

from census_weights.methods.calibration import Block, Totals, calibrate_country
from direct_variance import external_se, household_totals
from harness import ROOT, build

FIXTURE = ROOT / "tests" / "fixtures" / "controls"


def read(name):
    return pd.read_csv(FIXTURE / f"{name}.csv", index_col=0)


def blocks_and_spanning(omitted, g_bounds):
    households, persons = read("households"), read("persons")
    start = 1 / (1 - read("omission_rates").omission_rate)
    cells = pd.crosstab(persons.index, [persons.sex, persons.age])
    sums = persons.groupby("household_id")[["profit", "is_immigrant"]].sum()
    blocks = []
    for name, own in households.groupby("department"):
        benchmarks = read("benchmarks").loc[name].set_index(["sex", "age"]).population
        columns, totals = [cells, np.ones(len(cells))], [*benchmarks[cells.columns]]
        totals.append(read("homes").total[name])
        if name in read("profits").index:
            columns.append(sums.profit)
            totals.append(read("profits").total[name])
        x = pd.DataFrame(np.column_stack([*columns, sums.is_immigrant]), cells.index)
        free, fixed = own.index[~own.is_certainty], x.loc[own.index[own.is_certainty]].sum()
        movable = start[free] - 1 if omitted else None
        sizes = cells.loc[free].sum(axis=1)
        totals = Totals(totals, fixed=fixed.iloc[:-1])
        blocks.append(Block(x.loc[free].to_numpy(), start[free], sizes, totals, movable, g_bounds))
    return blocks, Totals(
        read("immigrants").index, fixed=sums.is_immigrant[households.is_certainty].sum()
    )


@pytest.mark.parametrize("case", read("survey_weights").columns)
def test_the_library_gives_the_weights_of_r(case):
    distance, _, variant = case.partition("_")
    g_bounds = (0.96, 1.22) if variant == "bounds" or distance == "logit" else None
    blocks, spanning = blocks_and_spanning(variant == "omitted", g_bounds)
    results = list(calibrate_country(blocks, spanning, distance=distance))
    expected = read("survey_weights")[case][~read("households").is_certainty]
    np.testing.assert_allclose(np.concatenate([r.weights for r in results]), expected, rtol=1e-8)
    assert any(result.at_bound.any() for result in results) == (variant == "bounds")


def built_with(directory, overrides, select=None):
    built = build(shutil.copytree(FIXTURE, directory / "census"), select, overrides)
    assert built.ok, built.output
    return built


def assert_weights_of_r(built, case):
    weights = built.work(
        "select coalesce(weight, 1) as weight from stg_households "
        "left join calibration_solution using (household_key) order by household_id"
    )
    np.testing.assert_allclose(weights.weight, read("survey_weights")[case], rtol=1e-8)


@pytest.fixture(scope="module")
def raked(tmp_path_factory):
    overrides = {"calibration.distance": "raking", "calibration.g_bounds": [0.96, 1.22]}
    return built_with(tmp_path_factory.mktemp("raked"), overrides)


def test_the_pipeline_moves_the_omitted_part_as_r_does(tmp_path):
    built = built_with(tmp_path, {"calibration.adjust": "omitted"}, "+calibration_solution")
    assert_weights_of_r(built, "linear_omitted")


def test_the_pipeline_rakes_within_bounds_as_r_does(raked):
    assert_weights_of_r(raked, "raking_bounds")


def test_se_equals_its_definition_under_controls_of_very_different_sizes(raked):
    expression = "segment_id = (select min(segment_id) from weighted_persons) and sex = 'male'"
    expected = external_se(raked, household_totals(raked, expression), {})
    assert raked.query(f"from estimate_total({expression})").se[0] == pytest.approx(expected, 1e-8)
