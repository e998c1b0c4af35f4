"""Each dbt test of the weighting passes on the example and fails once its tables are spoilt."""

import shutil

import duckdb
import pytest

FREE = "household_key = (select min(household_key) from household_weights where not is_certainty)"


def weights(change, where=FREE):
    return f"update household_weights set {change} where {where}"


SPOILT = [
    ("weights_reproduce_benchmarks", weights("weight = weight * 1.0001"), "Department"),
    ("weights_reproduce_benchmarks", weights("weight = null"), "The country"),
    ("weights_reproduce_benchmarks", weights("weight = 'nan'"), "The country"),
    ("weights_reproduce_benchmarks", f"delete from household_weights where {FREE}", "The country"),
    (
        "weights_reproduce_benchmarks",
        "update population_benchmarks set population = population + 1 where age_from = 30",
        "against a benchmark",
    ),
    ("weights_are_within_bounds", weights("weight = 0"), "not positive"),
    ("weights_are_within_bounds", weights("weight = null"), "not positive"),
    ("weights_are_within_bounds", weights("weight = 'nan'"), "not positive"),
    ("weights_are_within_bounds", weights("weight = 6.001"), "weight_bounds"),
    ("weights_are_within_bounds", weights("g_factor = 0.299"), "g_bounds"),
    ("weights_are_within_bounds", weights("locality_factor = 1.5"), "product"),
    ("weights_are_within_bounds", weights("integer_weight = integer_weight + 2"), "floor"),
    ("weights_are_within_bounds", weights("integer_weight = null"), "floor"),
    ("certainty_units_have_weight_one", weights("weight = 1 + 1e-15", "is_certainty"), "exactly"),
    ("certainty_units_have_weight_one", weights("weight = null", "is_certainty"), "exactly"),
    ("every_record_has_one_weight", f"delete from household_weights where {FREE}", "persons"),
    (
        "every_record_has_one_weight",
        f"insert into household_weights from household_weights where {FREE}",
        "household_weights",
    ),
    ("every_record_has_one_weight", weights("household_key = household_key + 1"), "persons"),
    ("integer_weights_reproduce_benchmarks", weights("integer_weight = 7"), "miss"),
    *(
        (
            "stage_one_weights_are_within_bounds",
            f"update stage_one_weights set nonresponse_weight = {value} where {FREE}",
            "weight_cap",
        )
        for value in ("2.51", "0.99", "null")
    ),
    (
        "stage_one_weights_are_within_bounds",
        "update locality_factors set locality_factor = 1.26",
        "factor_bounds",
    ),
    ("linkage_rates_can_be_estimated", "update segment_pools set is_stable = false", "Department"),
    (
        "linkage_rates_can_be_estimated",
        "update segment_linkage set field_households = -1",
        "exceeds",
    ),
    (
        "benchmarks_cover_everybody",
        "delete from population_benchmarks where age_from = 3",
        "aged 3",
    ),
    ("calibration_is_solved", "update calibration_fits set problem = 'Unreachable'", "Unreach"),
    ("few_cells_are_merged", "update calibration_cells set is_merged = true", "100.0%"),
    ("no_segment_is_capped", "update segment_propensities set is_capped = true", "weight_cap"),
    ("no_calibration_bound_binds", "update calibration_convergence set at_upper_bound = 1", "held"),
    ("localities_meet_their_targets", "update locality_factors set is_bounded = true", "held"),
    ("localities_meet_their_targets", "update locality_factors set enumerated = 0", "ignored"),
    ("kish_effect_is_low", "update weight_summary set kish_deff = 1.51", "Kish"),
    (
        "lonely_segments_are_allowed",
        "update settings set variance_lonely_segment = 'fail';"
        "update variance_strata set households = 1",
        "single household",
    ),
    ("indicators_can_be_computed", "update indicator_plan set problem = 'Wrong'", "Wrong"),
    *(
        (
            "doubly_robust_equals_calibrated",
            f"update estimator_comparison set total = {value} where estimator = 'doubly_robust'",
            "differs",
        )
        for value in ("total * 1.000001", "null", "'nan'")
    ),
    *(
        ("hot_deck_keeps_its_rules", spoil, expected)
        for spoil, expected in [
            ("update settings set hot_deck_max_uses = 1", "max_uses"),
            ("update stg_households set is_certainty = true", "certainty"),
            ("update hot_deck_donations set household_key = null where draw = 9", "certainty"),
            ("update hot_deck_donations set segment_id = '001'", "more households than"),
        ]
    ),
    *(
        ("omission_agrees_with_survey", f"update pes_comparison set {change}", expected)
        for change, expected in [
            ("stage_one_omission = 0.99", "stage one"),
            ("final_omission = null", "final weights"),
            ("administrative_omission = 'nan'", "administrative rows"),
        ]
    ),
    (
        "diagnosis_uses_all_its_inputs",
        "update pes_comparison set enumerated = null",
        "match nobody",
    ),
    ("diagnosis_uses_all_its_inputs", "update poverty_fit set problem = 'Wrong'", "Wrong"),
    ("diagnosis_uses_all_its_inputs", "delete from hot_deck_donations where draw = 9", "no donor"),
    *(
        (f"{test}_keep_their_grain", f"insert into {model} from {model} limit 1", f"`{model}` has")
        for test, model in [
            ("inputs", "stg_benchmarks"),
            ("inputs", "stg_households"),
            ("published_households", "household_controls"),
            ("published_summaries", "variance_settings"),
            ("published_summaries", "indicator_estimates"),
        ]
    ),
    ("settings_are_valid", "update settings set problem = 'Wrong'", "Wrong"),
]
# The example has all of these, so that its report shows them.
CLEAN = """
    update calibration_cells set is_merged = false;
    update segment_propensities set is_capped = false;
    update calibration_convergence set at_lower_bound = 0, at_upper_bound = 0;
    update locality_factors set is_bounded = false;
    update pes_comparison set ci_low = 0, ci_high = 0.5;
"""


@pytest.fixture(scope="module")
def database(example, tmp_path_factory):
    path = shutil.copy(example.folder.work_database, tmp_path_factory.mktemp("spoilt"))
    with duckdb.connect(path) as connection:
        connection.execute("set search_path = 'census';" + CLEAN)
        yield connection


@pytest.mark.parametrize(("test", "spoil", "expected"), SPOILT)
def test_fails_on_bad_data(example, database, test, spoil, expected):
    (compiled,) = (example.folder.work / "target" / "compiled").rglob(f"{test}.sql")
    query = compiled.read_text()
    assert database.sql(query).fetchall() == []
    database.begin()
    try:
        database.execute(spoil)
        messages = database.sql(query).df().message
    finally:
        database.rollback()
    assert messages.notna().all()
    assert expected in " ".join(messages)
