"""The dbt tests of stage one pass on the example, and fail once its tables are spoilt."""

import shutil

import duckdb
import pytest

from harness import choosing

FITTED, SURVEY = choosing("fitted"), choosing("survey")
COVARIATES = """update settings set settings_json = '{"propensity": {"covariates": {"a": 1}}}';"""
DRIFT = "update locality_totals set calibrated = target * {} where locality_key = {};"
LOW = "update stage_one_weights set nonresponse_weight = 0.9, correct_probability = {};"

CASES = [
    ("covariates_are_used", COVARIATES, "(a) change no weight, because propensity.model is dual"),
    ("covariates_are_used", COVARIATES + FITTED, None),
    ("linkage_rates_can_be_estimated", FITTED, None),
    (
        "linkage_rates_can_be_estimated",
        FITTED + "update paradata_totals set linked = 0",
        "no web household of the country is linked",
    ),
    ("stage_one_weights_are_within_bounds", SURVEY + LOW.format(0.89), None),
    ("stage_one_weights_are_within_bounds", SURVEY + LOW.format(0.91), "below the chance"),
    ("localities_stay_near_their_targets", DRIFT.format(1.04, 1), None),
    ("localities_stay_near_their_targets", DRIFT.format(1.06, 1), "01/001 ends at"),
    ("localities_stay_near_their_targets", DRIFT.format(0.94, 1), "01/001 ends at"),
]


@pytest.fixture(scope="module")
def database(example, tmp_path_factory):
    path = shutil.copy(example.folder.work_database, tmp_path_factory.mktemp("stage_one"))
    with duckdb.connect(path) as connection:
        connection.execute("set search_path = 'census'")
        yield connection


@pytest.mark.parametrize(("test", "change", "expected"), CASES)
def test_fails_on_bad_data_only(example, database, test, change, expected):
    (compiled,) = (example.folder.work / "target" / "compiled").rglob(f"{test}.sql")
    query = compiled.read_text()
    assert database.sql(query).fetchall() == []
    database.begin()
    try:
        database.execute(change)
        messages = [message for (message,) in database.sql(query).fetchall()]
    finally:
        database.rollback()
    assert expected in " ".join(messages) if expected else messages == []


def test_localities_show_their_targets_against_the_final_weights(example):
    keys = ["department", "locality_id"]
    totals = example.query("from locality_totals").set_index(keys)
    weights = example.query("from household_weights").groupby(keys)
    calibrated = weights.weight.sum()[totals.index].to_numpy()
    assert totals.calibrated.to_numpy() == pytest.approx(calibrated)
    assert totals.rounded.tolist() == weights.integer_weight.sum()[totals.index].tolist()
    assert totals.adjusted.to_numpy() == pytest.approx(totals.target.to_numpy())
    assert totals.relative_gap.to_numpy() == pytest.approx(
        calibrated / totals.target.to_numpy() - 1
    )
    assert totals.relative_gap.abs().max() > 0.01
