"""The macro calls that match the cases of fixtures/estimation/estimates.R."""

import pytest

CALLS = {
    "total": "estimate_total({y})",
    "mean": "estimate_mean({y})",
    "ratio": "estimate_ratio({y}, {x})",
    "subset_mean": "estimate_mean({y}, subset := ({x})::int = 1)",
    "total_by_sex": "estimate_total({y}, domain := sex)",
    "mean_by_sex": "estimate_mean({y}, domain := sex)",
    "mean_by_area": "estimate_mean({y}, domain := {area})",
    "total_by_department": "estimate_total({y}, domain := department)",
    "household_total": "estimate_household_total(household_size)",
    "household_mean_by_area": "estimate_household_mean(household_size, domain := {area})",
    "household_ratio": "estimate_household_ratio(household_size > 2, household_size)",
}


def assert_equals_r(built, expected, **columns):
    assert set(expected.case) == set(CALLS)
    for case, rows in expected.groupby("case"):
        found = built.query("from " + CALLS[case].format(**columns))
        assert list(found.domain_value) == list(rows.domain_value), case
        for name in ("estimate", "se_design"):
            assert list(found[name]) == pytest.approx(list(rows[name]), rel=1e-8), (case, name)
