"""Each dbt test of the benchmarks fails on bad data, with a sentence that says what to do.

The inputs are read once. Each case then edits the staged tables and rebuilds only the benchmarks.
"""

import shutil

import duckdb
import pytest

from census_weights.common.paths import CensusFolder
from harness import build, choosing, write_census

NATIONAL = "delete from stg_benchmarks where department = 'B';" + (
    "update stg_benchmarks set department = null;"
)
TOTALS = "insert into stg_department_totals values ('A', {0}), ('B', {0});"
BASE = "insert into stg_base_population by name from stg_benchmarks;"


def components(*rows):
    columns = "department, sex, year, age, births, deaths, net_migration"
    values = ", ".join(map(str, rows)).replace("None", "null")
    return f"insert into stg_demographic_components ({columns}) values {values};"


CASES = {
    "no table": ("delete from stg_benchmarks", ["The input benchmarks is missing or empty"]),
    "national table alone": (NATIONAL, ["add the input department_totals"]),
    "margins not asked for": (NATIONAL + TOTALS.format(250), ["Set benchmarks.source to margins"]),
    "margins by department": (choosing(source="margins") + TOTALS.format(500), ["has departments"]),
    "margins far apart": (
        choosing(source="margins") + NATIONAL + TOTALS.format(260),
        ["sums to 500.00 and department_totals to 520.00", "benchmarks.margin_tolerance"],
    ),
    "no administrative rows": (choosing(source="combined_census"), ["only repeat the enumeration"]),
    "no projection inputs": (
        choosing(source="projection"),
        ["base_population is missing", "demographic_components is missing"],
    ),
    "overlap": (
        "update stg_benchmarks set age_to = 10 where age_from = 5 and department = 'A';"
        "update stg_benchmarks set age_to = null where age_from = 15 and department = 'B'",
        [
            "Ages overlap",
            "A male aged 5-10 and male aged 10-14",
            "B male aged 15+ and male aged 20+",
        ],
    ),
    "gap, few groups and odd widths": (
        "delete from stg_benchmarks where age_from in (5, 20) and department = 'A';"
        "update stg_benchmarks set age_to = 3 where age_from = 0 and department = 'B';"
        "update stg_benchmarks set age_from = 4 where age_from = 5",
        [
            "Ages are missing from the input benchmarks (department A male aged 5-9)",
            "has fewer (department A male has 3)",
            "has others (department B male aged 4-9)",
        ],
    ),
    "incomplete components": (
        choosing(source="projection")
        + BASE
        + components(
            ("A", "male", 2021, None, 20, 1, 0),
            ("A", "male", 2023, None, 20, 0, 0),
            ("Z", "male", 2021, None, 20, 0, 0),
        ),
        [
            "department A male in 2022, department B male in 2021",
            "of base_population (department Z male)",
            "with no age (department A male in 2021)",
        ],
    ),
    "more deaths than people": (
        choosing(source="projection")
        + BASE
        + components(("A", "male", 2021, 7, 0, 23, 0), ("B", "male", 2021, None, 20, 0, 0)),
        ["department A male aged 7 (-3.0)", "More people die or leave"],
    ),
    "null and NaN": (
        "update stg_benchmarks set population = if(department = 'A', null, 'nan'::double) "
        "where age_from = 20",
        ["aged 20+ (null)", "aged 20+ (nan)"],
    ),
}


@pytest.fixture(scope="module")
def staged(tmp_path_factory):
    """Two departments of men, with 100 in each of five age groups."""
    directory = write_census(
        tmp_path_factory.mktemp("staged"),
        {"propensity": {"model": "none"}},
        persons={
            "household_id": [1, 2],
            "department": ["A", "B"],
            "segment_id": 1,
            "sex": "male",
            "age": 7,
        },
        benchmarks=[
            {"department": department, "sex": "male", "age": age, "population": 100}
            for department in "AB"
            for age in ("0-4", "5-9", "10-14", "15-19", "20+")
        ],
    )
    built = build(directory, "+population_benchmarks")
    assert built.ok, built.output
    return directory


@pytest.mark.parametrize("case", CASES)
def test_a_bad_source_stops_the_build_with_its_cause(staged, tmp_path, case):
    edit, phrases = CASES[case]
    shutil.copytree(staged, tmp_path, dirs_exist_ok=True)
    with duckdb.connect(CensusFolder(tmp_path).work_database) as work:
        work.execute("use census")
        views = "select view_name from duckdb_views() where view_name like 'stg_%'"
        for (view,) in work.sql(views).fetchall():
            work.execute(f"create table copy as from {view}; drop view {view}")
            work.execute(f"alter table copy rename to {view}")
        work.execute(edit)
    built = build(tmp_path, "path:models/benchmarks")
    assert not built.ok
    assert "error" not in built.statuses.values(), built.output
    for phrase in phrases:
        assert phrase in built.output


def test_benchmarks_that_lose_people_stop_the_build(staged, tmp_path):
    shutil.copytree(staged, tmp_path, dirs_exist_ok=True)
    with duckdb.connect(CensusFolder(tmp_path).work_database) as work:
        work.execute("delete from census.population_benchmarks where age_from between 5 and 9")
    built = build(tmp_path, "benchmarks_keep_their_totals", command="test")
    assert not built.ok
    assert "department A male aged 5-9 has 0.0 for 100.0" in built.output
