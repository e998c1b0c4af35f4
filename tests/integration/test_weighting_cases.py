"""Small censuses whose weights follow from arithmetic. Departments are independent cases."""

import pytest

from harness import UNBOUNDED, build
from small_census import F, M, SmallCensus


def man(age):
    return ("male", age)


def woman(age):
    return ("female", age)


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    census = SmallCensus()
    census.add("integrated", M)
    census.add("integrated", M, M, M)
    census.benchmark("integrated", {M: 5})

    census.add("unequal", M)
    census.add("unequal", M, segment_id="half_missed")
    census.benchmark("unequal", {M: 6})

    census.add("singular", M, F)
    census.benchmark("singular", {M: 2, F: 2})

    census.add("already_met", M, F)
    census.add("already_met", M, M, segment_id="half_missed")
    census.add("already_met", F, segment_id="half_missed")
    census.benchmark("already_met", {M: 5, F: 3})

    census.add("nobody_aged_104", woman(103), times=2)
    census.add("nobody_aged_104", woman(102))
    census.benchmark("nobody_aged_104", {woman(102): 1, woman(103): 2, woman(104): 3})

    census.add("zero_benchmark", man(30))
    census.add("zero_benchmark", man(31))
    census.benchmark("zero_benchmark", {man(30): 3, man(31): 0})

    census.add("open_ended", man(99))
    census.add("open_ended", man(107))
    census.benchmark("open_ended", {man(99): 1, man(100): 2})

    census.add("collective", *[M] * 49, dwelling_type="collective")
    census.add("collective", *[M] * 50, dwelling_type="collective")
    census.add("collective", M, dwelling_type="homeless")
    census.add("collective", M, is_certainty="true")
    census.benchmark("collective", {M: 150})

    census.add("only_certainty", M, dwelling_type="homeless")
    census.benchmark("only_certainty", {M: 1, F: 0})

    census.add("localities", M, times=10, locality_id="free")
    census.add("localities", M, locality_id="free", dwelling_type="homeless")
    census.add("localities", M, times=10, locality_id="bounded")
    census.add("localities", M, times=10, locality_id="grown")
    census.add("localities", M, times=10, locality_id="unlisted")
    census.benchmark("localities", {M: 1 + 11 + 12.5 + 12 + 10})
    localities = [
        {"locality_id": "free", "households": 12},
        {"locality_id": "bounded", "households": 30},
        {"locality_id": "grown", "households": 30, "previous_census_households": 6},
    ]

    directory = census.write(
        tmp_path_factory.mktemp("solved"),
        UNBOUNDED | {"propensity": {"model": "external"}},
        omission_rates={"segment_id": ["1", "half_missed"], "omission_rate": [0, 0.5]},
        locality_benchmarks=[{"department": "localities"} | row for row in localities],
    )
    built = build(directory)
    assert built.ok, built.output
    return built


def column(built, department, name="weight", table="household_weights"):
    return list(built.query(f"select {name} from {table} where department = '{department}'")[name])


@pytest.mark.parametrize(
    ("department", "weights"),
    [
        ("integrated", [1.25, 1.25]),
        ("unequal", [2, 4]),
        ("singular", [2]),
        ("nobody_aged_104", [2.5, 2.5, 1]),
        ("zero_benchmark", [1.5, 1.5]),
        ("open_ended", [1, 2]),
        ("collective", [2, 1, 1, 1]),
        ("only_certainty", [1]),
    ],
)
def test_weights(solved, department, weights):
    assert column(solved, department) == pytest.approx(weights, rel=1e-12)


@pytest.mark.parametrize("department", ["already_met", "localities"])
def test_benchmarks_that_are_already_met_change_nothing(solved, department):
    assert column(solved, department, "g_factor") == pytest.approx(
        [1] * len(column(solved, department))
    )


def test_merged_cells_are_listed_and_warned_of(solved):
    merged = solved.query(
        "select department, age_from, benchmark from calibration_cells where is_merged order by 1"
    )
    assert merged.values.tolist() == [["nobody_aged_104", 103, 5], ["zero_benchmark", 30, 3]]
    assert "WARNING: Merged age cells" in solved.output


def test_locality_factors(solved):
    factors = solved.query(
        "select distinct locality_id, locality_factor from household_weights "
        "where department = 'localities' and not is_certainty"
    )
    assert dict(factors.values) == pytest.approx(
        {"free": 1.1, "bounded": 1.25, "grown": 1.2, "unlisted": 1}
    )


def test_weight_summary(solved):
    row = solved.query(
        "from weight_summary where department = 'unequal' and stage = 'calibrated'"
    ).iloc[0]
    expected = {"count": 2, "sum": 6, "mean": 3, "sd": 2**0.5, "min": 2, "p25": 2, "p75": 4}
    expected |= {"max": 4, "kish_deff": 2 * 20 / 36, "within_segment_variance": 0}
    assert row[list(expected)].to_dict() == pytest.approx(expected)
    within = solved.query(
        "select within_segment_variance from weight_summary "
        "where department = 'open_ended' and stage = 'calibrated'"
    )
    assert within.iloc[0, 0] == pytest.approx(0.25)


def problems(built):
    assert not built.ok
    assert not built.folder.release.exists()
    assert "Traceback" not in built.output
    return [line for line in built.output.splitlines() if line.startswith("PROBLEM: ")]


def about(lines, department):
    (line,) = (line for line in lines if department in line)
    return line


def test_unreachable_benchmarks_name_their_cells_and_what_can_be_reached(tmp_path):
    census = SmallCensus()
    census.add("clash", M, F)
    census.benchmark("clash", {M: 1, F: 2})
    census.add("negative", M)
    census.add("negative", M, F)
    census.benchmark("negative", {M: 1, F: 2})
    census.add("bounded", M, times=10)
    census.benchmark("bounded", {M: 30})
    rules = {"calibration.by_department": {"bounded": {"g_bounds": [0.3, 2]}}}
    lines = problems(build(census.write(tmp_path, UNBOUNDED), overrides=rules))
    assert "at most 20" in about(lines, "Department bounded")
    assert " male aged 30+" in about(lines, "clash")
    assert "female aged 30+" in about(lines, "clash")
    assert "positive" in about(lines, "Department negative")


def test_benchmarks_and_people_must_match(tmp_path):
    census = SmallCensus()
    census.add("young", M)
    census.add("young", man(5), times=2)
    census.benchmark("young", {M: 1})
    census.add("unlisted", F)
    census.benchmark("deserted", {M: 7})
    lines = problems(build(census.write(tmp_path, UNBOUNDED)))
    assert "male aged 5 (2)" in about(lines, "young")
    assert "female aged 30 (1)" in about(lines, "unlisted")
    assert "nobody was enumerated" in about(lines, "deserted")
