"""Which values look like codes for no answer."""

import duckdb
import pytest

from census_weights.inputs.wording.usual_codes import possible_codes, usual_codes
from census_weights.pipeline.missing_codes import find_missing_codes


@pytest.mark.parametrize(
    ("column", "values", "codes"),
    [
        ("school", [0, 12, 21, 99], [99]),
        ("rooms", [1, 2, 9, 98, 99], [98, 99]),
        ("year", [1950, 2023, 7777, 8888, 9898], [7777, 8888, 9898]),
        ("weight_kg", [3.5, 80.2, 999.9], [999.9]),
        ("income", [-9, 0, 1500], [-9]),
        ("hours", [0, 40, 84, 99], []),
        ("income", [999, 1500, 20000], []),
        ("balance", [-9, -3, 5], []),
        ("opinion", [-1, 0, 1], []),
        ("age", [3, 40, 99], []),
        ("constant", [99], []),
        ("empty", [], []),
    ],
)
def test_codes_stand_far_from_the_other_values(column, values, codes):
    session = duckdb.connect()
    persons = session.sql(f"select unnest({values}::double[]) as {column}")
    found = find_missing_codes(persons, session.sql("select '99' as section_id"))
    assert found["codes"].to_pylist() == ([codes] if codes else [])


@pytest.mark.parametrize(
    ("values", "found"),
    [
        ("[0, 12, 99, 'nan'::double]", [([99], 1, 0, 12)]),
        ("[-9, 0, 12, 'nan'::double]", [([-9], 1, 0, 12)]),
        ("[0, 12, 'nan'::double]", []),
        ("['nan'::double]", []),
    ],
)
def test_nan_is_no_value_and_hides_no_code(values, found):
    session = duckdb.connect()
    persons = session.sql(f"select unnest({values}::double[]) as school")
    rows = find_missing_codes(persons, session.sql("select '99' as section_id")).to_pylist()
    assert [tuple(row.values())[2:] for row in rows] == found


@pytest.mark.parametrize(
    ("digits", "drafted", "only_warned_of"),
    [
        (1, "-1 -8 -9", "-7"),
        (2, "97 98 99 -88 -99", "77 88 96 99.9 99.99 -77 -98"),
        (4, "7777 8888 9898 9997 9998 9999 -8888 -9999", "9996 9999.9 9999.99 -7777"),
    ],
)
def test_a_build_warns_of_more_codes_than_init_drafts(digits, drafted, only_warned_of):
    assert usual_codes(digits) == set(drafted.split())
    assert possible_codes(digits) == {*drafted.split(), *only_warned_of.split()}
