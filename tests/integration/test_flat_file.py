"""Household columns of a census that comes as one person file."""

import pytest

from harness import UNBOUNDED, build, write_census
from input_harness import load

PERSONS = {
    "household_id": ["a", "a", "b"],
    "department": "1",
    "segment_id": "1",
    "sex": "male",
    "age": 30,
    "Heating": ["none", "none", "gas"],
    "rooms": [1, 1, 4],
    "gas": [1, 2, 3],
}
BENCHMARKS = [{"department": "1", "sex": "male", "age": 30, "population": 6}]


@pytest.mark.slow
def test_listed_and_used_columns_reach_the_households(tmp_path):
    settings = UNBOUNDED | {
        "inputs": {"persons": {"household_columns": ["ROOMS"]}},
        "indicators": {"unheated": {"unit": "household", "sql": "heating != 'gas'"}},
    }
    built = build(write_census(tmp_path, settings, persons=PERSONS, benchmarks=BENCHMARKS))
    assert built.ok, built.output
    homes = built.query("select rooms, heating from weighted_households order by household_id")
    assert homes.values.tolist() == [[1, "none"], [4, "gas"]]
    assert list(built.query("select rooms from weighted_persons order by gas").rooms) == [1, 1, 4]
    assert built.query("select round(weighted_count) from indicator_impact").iloc[0, 0] == 2


def test_members_must_agree(tmp_path):
    write_census(tmp_path, persons=PERSONS)
    loaded = load(tmp_path, persons={"household_columns": ["gas", "romos"]}, households=None)
    misspelled, disagreeing = loaded.problems
    assert "household columns differ" in disagreeing
    assert "Did you mean `rooms`?" in misspelled
