"""Linkage rates, the pooling ladder and the cap, against arithmetic."""

import pytest

from harness import build
from small_census import SmallCensus

URBAN = {"section_id": "99", "segment_type": "urban"}


@pytest.fixture(scope="module")
def ladder(tmp_path_factory):
    census = SmallCensus()
    census.add_segment("own", "001", 60, 45, 30, **URBAN)
    census.add_segment("own", "01", 40, 4, 40, **URBAN)
    census.add_segment("own", "no_web", 0, 0, 10, **URBAN)
    census.add_segment("own", "no_link", 40, 0, 10, **URBAN)

    # a - b - c - d - e in a line. The rural r touches a and e, but is no short cut.
    for name, web, linked in [("a", 5, 5), ("b", 5, 4), ("c", 5, 3), ("d", 10, 5), ("e", 40, 10)]:
        census.add_segment("rings", name, web, linked, 10, **URBAN)
    census.add_segment("rings", "r", 10, 10, 10, section_id="99", segment_type="rural")
    census.add_segment("rings", "001", 10, 1, 10, section_id="2", segment_type="urban")
    pairs = ["ab", "cb", "cd", "de", "ar", "re"]
    neighbours = [{"department": "rings", "segment_id": a, "neighbour_id": b} for a, b in pairs]
    for department in ("own", "rings"):
        census.benchmark(department, {("male", 30): 300})
    directory = census.write(tmp_path_factory.mktemp("ladder"), {}, segment_neighbours=neighbours)
    built = build(directory, "+segment_propensities +pool_members")
    assert built.ok, built.output
    return built


def segment(built, department, name):
    where = f"department = '{department}' and segment_id = '{name}'"
    return built.work(f"from segment_propensities where {where}").iloc[0]


def test_dual_system(ladder):
    row = segment(ladder, "own", "001")
    assert (row.linkage_rate, row.propensity) == pytest.approx((0.75, 0.9))
    assert (row.nonresponse_weight, row.is_capped) == (pytest.approx(10 / 9), False)


def test_cap(ladder):
    row = segment(ladder, "own", "01")
    assert (1 / row.propensity, row.nonresponse_weight) == pytest.approx((5.5, 2.5))
    assert row.is_capped
    assert "own/01" in ladder.output


@pytest.mark.parametrize(
    ("department", "name", "level", "members", "rate"),
    [
        ("own", "no_web", "section", "001 01 no_link no_web", 49 / 140),
        ("own", "no_link", "section", "001 01 no_link no_web", 49 / 140),
        ("rings", "e", "segment", "e", 10 / 40),
        ("rings", "d", "ring_1", "c d e", 18 / 55),
        ("rings", "c", "ring_2", "a b c d e", 27 / 65),
        ("rings", "b", "ring_3", "a b c d e", 27 / 65),
        ("rings", "a", "section", "a b c d e", 27 / 65),
        ("rings", "001", "segment_type", "001 a b c d e", 28 / 75),
        ("rings", "r", "department", "001 a b c d e r", 38 / 85),
    ],
)
def test_ladder(ladder, department, name, level, members, rate):
    row = segment(ladder, department, name)
    assert (row.pool_level, row.linkage_rate) == (level, pytest.approx(rate))
    found = ladder.work(f"select segment_id from pool_members where pool_id = {row.pool_id}")
    assert sorted(found.segment_id) == members.split()


def test_a_pooled_segment_keeps_its_own_counts(ladder):
    assert segment(ladder, "own", "no_link").propensity == pytest.approx(50 / (40 + 10 * 140 / 49))


@pytest.mark.parametrize(("model", "propensity"), [("linkage_rate", 0.75), ("dual_system", 0.9)])
@pytest.mark.slow
def test_counts_from_the_segments_file(tmp_path, model, propensity):
    census = SmallCensus()
    census.add("1", ("male", 30), times=90)
    census.benchmark("1", {("male", 30): 100})
    counts = {"department": "1", "segment_id": "1", "web_households": 60, "linked_households": 45}
    census.write(tmp_path, {"propensity": {"model": model}}, segments=[counts])
    built = build(tmp_path, "+segment_propensities")
    assert built.ok, built.output
    assert segment(built, "1", "1").propensity == pytest.approx(propensity)


def test_a_department_without_a_stable_rate_stops_the_build(tmp_path):
    census = SmallCensus()
    census.add_segment("thin", "1", 29, 20, 5)
    census.benchmark("thin", {("male", 30): 40})
    built = build(census.write(tmp_path, {}), "+segment_propensities")
    assert not built.ok
    assert "PROBLEM: Department thin has 29 web households" in built.output
    assert "propensity.min_web_households" in built.output
