"""Places, and what the intervals and marks of small domains allow for the missed."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from direct_variance import dual_system_se, household_totals
from harness import build
from small_census import F, M, SmallCensus
from test_analyses import entry, one

Z = 1.959964
# The upper limit of a count of 0, in households. The product's quantile is an approximation.
UNSEEN = stats.gamma(0.5).ppf(0.975)
INDICATORS = {
    "water": {"unit": "household", "sql": "water = 1"},
    "rooms": {"unit": "household", "sql": "rooms"},
}


@pytest.fixture(scope="module")
def places(tmp_path_factory):
    """Two departments number their segments and localities alike, and their sections apart.

    Segments 1 to 6 have too few web households for a rate of their own, and share a pool with 7.
    """
    census, rng = SmallCensus(), np.random.default_rng(5)
    for department in ("9", "10"):
        for segment, size in enumerate([4, 10, 12, 9, 15, 20, 300], 1):
            for home in range(size):
                is_web = home % 2 == 0
                census.add(
                    department,
                    *([M], [F], [M, F])[home % 3],
                    segment_id=str(segment),
                    section_id=f"s{department}{segment % 2}",
                    locality_id=str(segment % 2) if segment > 1 else None,
                    mode="CAWI" if is_web else "CAPI",
                    linked=str(home % 10 != 2).lower() if is_web else None,
                    water={1: 1, 2: 0}.get(segment, rng.integers(2)),
                    rooms=3 if segment == 1 else home + 1,
                )
        census.benchmark(department, {M: 275, F: 272})
    settings = {"indicators": INDICATORS, "domains": ["segment_id", "section_id", "locality_id"]}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CENSUS_SLICE_HOUSEHOLDS", "300")
        built = build(census.write(tmp_path_factory.mktemp("places"), settings))
    assert built.ok, built.output
    return built


def homes_of(built, segment):
    return built.query(f"from weighted_households where {within(segment)}")


def within(segment):
    return f"department = '9' and segment_id = '{segment}'"


def unseen(weights, household_size=1):
    return UNSEEN * household_size / (UNSEEN * household_size + weights.sum())


@pytest.mark.parametrize(
    ("domain", "name"),
    [
        ("segment_id", "department || '/' || segment_id"),
        ("locality_id", "department || '/' || locality_id"),
        ("section_id", "section_id"),
    ],
)
def test_a_place_is_its_department_and_its_code(places, domain, name):
    expected = places.query(
        f"select {name} as domain_value, sum(weight * rooms) as estimate, "
        f"min(if({domain} is null, null, department)) as department "
        "from weighted_households group by 1 order by 1"
    )
    found = places.query(
        "select domain_value, estimate, department from indicator_estimates where "
        f"(indicator, statistic, domain) = ('rooms', 'total', '{domain}') order by 1"
    )
    pd.testing.assert_frame_equal(found, expected)
    assert len(found) == {"segment_id": 14, "locality_id": 5, "section_id": 4}[domain]


@pytest.mark.parametrize("indicator", INDICATORS)
@pytest.mark.parametrize("statistic", ["total", "mean"])
def test_estimates_by_place_equal_the_macros(places, indicator, statistic):
    expected = places.query(
        f"from estimate_household_{statistic}({INDICATORS[indicator]['sql']}, "
        "domain := department || '/' || segment_id)"
    )
    found = places.query(
        "from indicator_estimates where (indicator, statistic, domain) = "
        f"('{indicator}', '{statistic}', 'segment_id') order by domain_value"
    )
    pd.testing.assert_frame_equal(found[expected.columns], expected, rtol=1e-8)


@pytest.mark.parametrize("segments", ["'3'", "'3', '7'", "'2', '3', '4', '7'"])
def test_the_errors_of_overlapping_pools_equal_their_definition(places, segments):
    assert len(places.query("from variance_rate_covariances where rate_key != other_key"))
    condition = f"department = '9' and segment_id in ({segments}) and water = 1"
    expected = dual_system_se(places, household_totals(places, condition))
    assert one(places, f"estimate_total({condition})").se == pytest.approx(expected, rel=1e-8)


def test_a_share_of_all_or_none_allows_for_the_missed(places):
    table = "estimate_household_table(segment_id, water, subset := department = '9')"
    for segment, share in ((1, 1), (2, 0)):
        reach = unseen(homes_of(places, segment).weight)
        for call in (
            f"estimate_household_mean(water, subset := {within(segment)})",
            f"estimate_household_ratio(water = 1 and {within(segment)}, {within(segment)})",
            entry(segment, 1, "row_share", table),
        ):
            row = one(places, call)
            expected = [1 - reach, 1] if share else [0, reach]
            assert [row.ci_low, row.ci_high] == pytest.approx(expected, abs=0.006), call
            assert row.quality == ("very_good" if share else "do_not_publish"), call


def test_a_share_of_persons_allows_for_whole_households(places):
    size = places.query("from weighted_households").household_size.mean()
    homes = homes_of(places, 2)
    row = one(places, f"estimate_mean(water, subset := {within(2)})")
    assert row.ci_high == pytest.approx(unseen(homes.weight * homes.household_size, size), abs=5e-3)


@pytest.mark.parametrize("column", ["water", "rooms"])
def test_a_small_mean_adds_the_move_of_the_unseen_to_its_error(places, column):
    homes = homes_of(places, 5)
    row = one(places, f"estimate_household_mean({column}, subset := {within(5)})")
    deviation = np.sqrt(np.cov(homes[column], aweights=homes.weight, ddof=0))
    room = [row.estimate, 1 - row.estimate] if column == "water" else [2 * deviation] * 2
    margins = np.hypot(Z * row.se, unseen(homes.weight) * np.array(room))
    assert [row.estimate - row.ci_low, row.ci_high - row.estimate] == pytest.approx(margins, 0.02)


def test_a_difference_allows_for_the_missed_of_both_groups(places):
    reach = np.hypot(*(unseen(homes_of(places, segment).weight) for segment in (1, 2)))
    for sign, groups in ((1, (1, 2)), (-1, (2, 1))):
        row = one(places, f"estimate_household_difference(water, {', '.join(map(within, groups))})")
        expected = sorted([sign, sign * (1 - reach)])
        assert [row.ci_low, row.ci_high] == pytest.approx(expected, abs=0.008)
        assert row.quality == "good"


def test_the_missed_may_lie_beyond_every_record(places):
    call = "estimate_household_quantile(rooms + {}, probability := {}, subset := " + within(2) + ")"
    step = np.std(np.arange(1, 11))
    top, bottom = one(places, call.format(0, 0.95)), one(places, call.format(10, 0.05))
    assert (top.estimate, top.ci_high) == (10, pytest.approx(10 + step))
    assert top.quality == "very_good"
    assert (bottom.estimate, bottom.ci_low) == (11, pytest.approx(11 - step))
    assert one(places, call.format(0, 0.05)).ci_low == 0


def test_a_small_quantile_moves_by_the_odds_of_the_unseen(places):
    homes, subset = homes_of(places, 6), f"subset := {within(6)}"
    row = one(places, f"estimate_household_quantile(rooms, probability := 0.7, {subset})")
    error = one(places, f"estimate_household_mean(rooms <= {row.estimate}, {subset})").se
    margins = np.hypot(Z * error, UNSEEN / homes.weight.sum() * np.array([0.3, 0.7]))
    shares = 0.7 + margins * [-1, 1]
    expected = np.quantile(homes.rooms, shares, weights=homes.weight, method="inverted_cdf")
    assert [row.ci_low, row.ci_high] == list(expected)


def test_no_spread_is_not_excellent_unless_the_benchmarks_fix_it(places, small):
    for call in (
        f"estimate_household_mean(rooms, subset := {within(1)})",
        f"estimate_household_quantile(rooms, subset := {within(1)})",
        "estimate_household_mean(rooms > 0)",
        "estimate_household_quantile(household_size, probability := 0.2)",
    ):
        row = one(places, call)
        assert (row.se, row.quality) == (0, "very_good"), call
    for built, call in ((places, "estimate_mean(sex = 'male')"), (small, "estimate_quantile(age)")):
        row = one(built, call)
        assert (row.ci_high - row.ci_low, row.quality) == (0, "excellent"), call
