"""Cross-tables, differences, quantiles, sensitivity, small counts and quality marks."""

import shutil

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy import stats

from harness import ROOT, build

FIXTURE = ROOT / "tests" / "fixtures" / "estimation"


def entry(row, column, measure, table="estimate_table(area, sex)"):
    return f"{table} where (row_value, column_value, measure) = ('{row}', '{column}', '{measure}')"


CALLS = {
    "total": "estimate_total(income)",
    "mean": "estimate_mean(income)",
    "median": "estimate_quantile(income)",
    "decile_of_women": "estimate_quantile(income, probability := 0.9, domain := sex) limit 1",
    "tied_median": "estimate_quantile(age, probability := 0.5)",
    "household_quartile": "estimate_household_quantile(household_size, probability := 0.25)",
    "difference": "estimate_difference(income, sex = 'male', sex = 'female')",
    "overlapping_difference": "estimate_difference(income, employed = 1, age > 30)",
    "cell": entry("rural", "male", "count"),
    "row_share": entry("rural", "male", "row_share"),
    "column_share": entry("rural", "male", "column_share"),
    "margin": entry("rural", "all", "count"),
    "margin_share": entry("rural", "all", "column_share"),
    "household_cell": entry("rural", 2, "count", "estimate_household_table(area, household_size)"),
}


def one(built, call):
    (row,) = built.query(f"from {call}").itertuples()
    return row


@pytest.mark.parametrize("case", CALLS)
def test_equals_r_survey(small, case):
    expected = pd.read_csv(FIXTURE / "expected_analyses.csv", index_col="case").loc[case].dropna()
    found = one(small, CALLS[case])._asdict()
    assert {name: found[name] for name in expected.index} == pytest.approx(dict(expected), rel=1e-8)


def test_woodruffs_interval_is_that_of_the_share_read_back(small):
    median = one(small, "estimate_quantile(income)")
    error = one(small, f"estimate_mean(income <= {median.estimate})").se
    people = small.query("from weighted_persons where income is not null")
    shares = 0.5 + 1.959964 * error * np.array([-1, 0, 1])
    expected = np.quantile(people.income, shares, weights=people.weight, method="inverted_cdf")
    assert [median.ci_low, median.estimate, median.ci_high] == list(expected)
    assert median.se == pytest.approx((expected[2] - expected[0]) / 2 / 1.959964)


def test_a_table_has_every_cell_and_adds_up(small):
    table = small.query("from estimate_table(income > 1000, segment_id, domain := department)")
    table = table.fillna({"row_value": "null"}).set_index(["measure", "domain_value"]).sort_index()
    for department in ("01", "02"):
        counts, row_shares = (
            table.loc[measure, department].pivot(
                index="row_value", columns="column_value", values="estimate"
            )
            for measure in ("count", "row_share")
        )
        assert counts.notna().all().all() and (counts == 0).any().any() and "null" in counts.index
        assert list(counts.drop("all").sum()) == pytest.approx(list(counts.loc["all"]))
        assert list(counts.T.drop("all").sum()) == pytest.approx(list(counts["all"]))
        pd.testing.assert_frame_equal(row_shares, counts.div(counts["all"], axis=0))


def test_a_value_called_all_is_not_a_margin(small):
    rows = small.query("from estimate_table(if(sex = 'male', 'all', 'some'), area)").row_value
    assert set(rows) == {'"all"', "some", "all"}


def test_sensitivity_shifts_the_odds_of_the_omitted(small):
    people = small.query("from weighted_persons")
    omitted = (people.weight - 1).sum()
    share = ((people.weight - 1) * people.employed).sum() / omitted
    odds = share / (1 - share) * np.array([0.5, 1, 2])
    expected = (people.employed.sum() + omitted * odds / (1 + odds)) / people.weight.sum()
    row = one(small, "estimate_sensitivity(employed, odds_ratio := 2)")
    assert [row.low, row.estimate, row.high, row.omitted_share] == pytest.approx([*expected, share])
    rows = small.query("from estimate_sensitivity(employed, domain := household_id)")
    assert ((rows.low <= rows.estimate + 1e-12) & (rows.estimate <= rows.high + 1e-12)).all()


@pytest.mark.parametrize(
    ("call", "remedy"),
    [
        ("estimate_quantile(income, probability := 50)", "between 0 and 1"),
        ("estimate_quantile(income, probability := 0)", "between 0 and 1"),
        ("estimate_quantile(income, probability := null)", "between 0 and 1"),
        ("estimate_quantile(income, subset := age > 90)", "widen `subset`"),
        ("estimate_difference(income, sex = 'Male', sex = 'female')", "first group"),
        ("estimate_difference(income, sex = 'male', income is null)", "second group"),
        ("estimate_table(sex, area, subset := false)", "widen `subset`"),
        ("estimate_table(sex, aera)", "area"),
        ("estimate_sensitivity(income)", "must be a condition"),
        ("estimate_sensitivity(employed, odds_ratio := -1)", "above 0"),
    ],
)
def test_a_wrong_call_says_what_to_change(small, call, remedy):
    with pytest.raises(duckdb.Error, match=remedy):
        small.query(f"from {call}")


@pytest.mark.slow
def test_a_table_of_millions_of_cells_is_refused(example):
    with pytest.raises(duckdb.Error, match="100,000 cells"):
        example.query("from estimate_table(household_id, age)")


def test_a_small_count_is_what_was_seen_and_a_gamma(small):
    call = "area = 'rural' and department = '02'"
    row = one(small, f"estimate_total({call})")
    homes = small.query(
        f"from weighted_households join variance_strata using (stratum, department) where {call}"
    )
    sizes = homes.household_size
    typical = np.average(sizes, weights=homes.square_factor * homes.weight**2 * sizes)
    mean, variance = row.estimate - sizes.sum() + typical / 2, row.se**2 + typical**2 / 2
    missed = stats.gamma(mean**2 / variance, scale=variance / mean)
    assert row.ci_high == np.ceil(sizes.sum() + missed.ppf(0.975))
    assert row.ci_low == np.floor(sizes.sum() + max(missed.ppf(0.025) - typical / 2, 0))


def test_a_count_of_zero_has_an_upper_limit(small):
    row = one(small, "estimate_household_total(household_size > 9)")
    assert (row.ci_low, row.ci_high) == (0, np.ceil(stats.gamma(0.5).ppf(0.975)))
    sizes = small.query("from household_weights where not is_certainty").household_size
    assert one(small, "estimate_total(age > 90)").ci_high == np.ceil(2.5 * sizes.mean())


def test_a_large_certainty_unit_does_not_widen_a_count(example):
    largest = one(example, "household_weights order by household_size desc limit 1")
    assert largest.is_certainty and largest.household_size >= 50
    few = "household_key between 1000 and 1020"
    alone, both = (
        one(example, f"estimate_total({condition})")
        for condition in (few, f"{few} or household_key = {largest.household_key}")
    )
    assert both.ci_high - both.ci_low == alone.ci_high - alone.ci_low


def test_large_counts_amounts_and_benchmarks_keep_the_normal_interval(small, example):
    for row in (
        one(example, "estimate_total(employed)"),
        one(small, "estimate_total(income)"),
        one(small, "estimate_total(sex = 'male')"),
    ):
        expected = row.estimate + 1.959964 * row.se * np.array([-1, 1])
        assert [row.ci_low, row.ci_high] == pytest.approx(list(expected))


@pytest.mark.parametrize("households", [1, 2, 3])
def test_quality_counts_the_households_that_contribute(small, households):
    condition = f"household_key between 10 and {9 + households}"
    for call in (
        f"estimate_total({condition})",
        f"estimate_mean({condition})",
        f"estimate_ratio(age, {condition})",
        f"estimate_household_total({condition})",
        entry("true", "all", "count", f"estimate_table({condition}, sex)"),
    ):
        row = one(small, call)
        assert (row.quality == "do_not_publish") == (households < 3 or row.cv >= 35), call
    assert one(small, f"estimate_household_total({condition})").cv < 35 or households < 3


@pytest.fixture(scope="module")
def doubtful(tmp_path_factory):
    """The small census with a missing code, a value that one household lacks, and other rules."""
    directory = shutil.copytree(FIXTURE, tmp_path_factory.mktemp("doubtful") / "census")
    persons = pd.read_csv(directory / "persons.csv")
    persons["school"] = np.where(persons.index % 50 == 0, 99, persons.index % 17)
    persons["hours"] = persons.index % 100
    persons.assign(unasked=None).to_csv(directory / "persons.csv", index=False)
    indicators = {
        "school": {"sql": "if(household_id = 'h002' and income = 292, null, school)"},
        "owns": {"sql": "if(household_id = 'h002', null, true)"},
        "unasked": {"sql": "unasked::int"},
        "few": {"sql": "household_key < 20", "unit": "household"},
    }
    settings = {"variance": {"lonely_segment": "grand_mean", "min_households": 20}}
    built = build(directory, overrides=settings | {"indicators": indicators, "domains": []})
    assert built.ok, built.output
    return built


def test_indicators_share_a_denominator_only_if_it_is_the_same(doubtful):
    row = one(doubtful, "indicator_estimates where indicator = 'owns' and statistic = 'mean'")
    others = doubtful.query("from weighted_persons where household_id != 'h002'")
    assert (row.estimate, row.records) == (pytest.approx(1), len(others))


def test_empty_indicators_and_missing_codes_are_warned_of(doubtful):
    assert "`indicators.nobody.sql` is never true" in doubtful.output
    assert "`indicators.unasked.sql` is null for every person" in doubtful.output
    assert "`school` has 99 in 10 records, and otherwise 0 to 16" in doubtful.output
    assert "`missing: {school: [99]}`" in doubtful.output
    assert "`hours`" not in doubtful.output


def test_a_setting_raises_the_households_that_a_figure_needs(doubtful):
    row = one(doubtful, "indicator_estimates where indicator = 'few' and statistic = 'total'")
    assert row.cv < 25 and row.quality == "do_not_publish"
    assert one(doubtful, "estimate_household_total(household_key <= 20)").quality != row.quality


def test_lone_households_can_be_centred_on_the_grand_mean(doubtful):
    homes = doubtful.query(
        "select stratum, min(sampling_fraction) as phi, sum(weight * employed) as z "
        "from weighted_persons group by stratum, household_key"
    )
    m = homes.groupby("stratum").z.transform("size")
    centre = homes.groupby("stratum").z.transform("mean").where(m > 1, homes.z.mean())
    expected = np.sqrt(((1 - homes.phi) * m / (m - 1).clip(1) * (homes.z - centre) ** 2).sum())
    for call in (
        "estimate_total(employed)",
        entry(1, "all", "count", "estimate_table(employed, sex)"),
        "indicator_estimates where indicator = 'employed' and statistic = 'total'",
    ):
        assert one(doubtful, call).se_design == pytest.approx(expected, rel=1e-10)
