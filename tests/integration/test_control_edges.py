"""Totals on the edge of a tolerance or of nobody, and benchmarks that are far above the count."""

import duckdb
import numpy as np
import pytest

from census_weights.export.replicates.reading import read_design
from census_weights.methods.replicates import draw_replicates
from census_weights.release.reading import reading
from harness import UNBOUNDED, build
from small_census import F, M, SmallCensus

CHILD = ("female", 5)
# The root mean square of a distance that is uniform between 0 and twice the margin of 3.3.
ON_EDGE = np.sqrt(np.mean(np.linspace(0, 6.6, 100_001) ** 2))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    census = SmallCensus()
    # The benchmarks alone make 220 homes in each of these.
    for name in ("edge", "both", "inside"):
        census.add(name, M, times=100, locality_id="town")
        census.add(name, M, M, M, times=100, locality_id="town")
        census.benchmark(name, {M: 440})
    census.add("families", F, times=30, locality_id="town")
    census.add("families", CHILD, times=10, locality_id="07")
    census.benchmark("families", {F: 36, CHILD: 14})
    census.benchmark("desert", {F: 0, M: 0})
    meters = {"edge": (330, None), "both": (330, 4), "inside": (221, 4), "desert": (0, None)}
    settings = UNBOUNDED | {
        "controls": {
            "meters": {
                "unit": "household",
                "by": ["department", "segment_id"],
                "totals": "meters.csv",
                "tolerance": 0.01,
            },
            "towns": {"by": "LOCALITY_ID", "totals": "towns.csv", "tolerance": 0.5},
        },
        "indicators": {
            "homes": {"unit": "household", "sql": "true"},
            "women": {"sql": "case when age >= 15 then sex = 'female' end"},
        },
        "domains": ["department"],
    }
    directory = census.write(
        tmp_path_factory.mktemp("edges"),
        settings,
        meters=[
            {"department": name, "segment_id": "1", "total": total, "se": se}
            for name, (total, se) in meters.items()
        ]
        + [{"department": "edge", "segment_id": "park", "total": 0}],
        towns=[{"LOCALITY_ID": "town", "total": 1356}],
        pes=[
            {"domain": "locality_id", "domain_value": place, "omission_rate": 0.1, "se": 0.1}
            for place in ("edge/town", "families/town", "town", "7")
        ],
        locality_benchmarks=[
            {"department": "families", "locality_id": "town", "households": 30},
            {"department": "families", "locality_id": "ruins", "households": 0},
        ],
    )
    result = build(directory)
    assert result.ok, result.output
    return result


@pytest.mark.parametrize(("department", "se"), [("edge", ON_EDGE), ("both", np.hypot(ON_EDGE, 4))])
def test_a_total_on_an_edge_shows_its_tolerance(built, department, se):
    found = built.query(
        f"""select estimate, se, ci_high from indicator_estimates
        where (indicator, statistic, domain_value) = ('homes', 'total', '{department}')
        union all
        select estimate, se, ci_high
        from estimate_total(1 / household_size, subset := department = '{department}')"""
    )
    assert list(found.estimate) == pytest.approx([326.7] * 2)
    assert list(found.se) == pytest.approx([se] * 2, rel=1e-4)
    assert (found.ci_high > 333.3).all()


def test_only_totals_that_bind_have_an_error_and_the_cells_stay_exact(built):
    totals = built.query("from control_totals where control = 'meters'").set_index("department")
    assert totals.calibrated_se.isna().to_dict() == {"both": False, "edge": False, "inside": True}
    assert totals.se["both"] == 4
    assert built.query("from estimate_total(sex = 'male')").se[0] == 0


def test_replicates_show_the_tolerance(built):
    with reading(built.folder.release) as database:
        design, names = read_design(database)
    homes = design.departments[names.index("edge")]
    totals = np.array([one.weights[homes].sum() for one in draw_replicates(design, 8, 1)])
    assert np.sqrt(4 * np.mean((totals - 326.7) ** 2)) == pytest.approx(ON_EDGE, rel=1e-4)


def test_a_total_of_0_for_nobody_is_met(built):
    assert "desert" not in set(built.query("from control_totals").department)
    assert built.statuses["localities_meet_their_targets"] == "pass"


def test_the_share_among_the_omitted_is_of_those_who_have_a_value(built):
    # 120 men, 6 women and 4 children were missed.
    impact = built.query("from indicator_impact where indicator = 'women'")
    assert impact.omitted_share[0] == pytest.approx(6 / 126)
    rivals = built.query(
        """from estimator_comparison
        where (indicator, domain, estimator) = ('women', 'all', 'calibrated')"""
    )
    assert rivals.omitted_mean[0] == pytest.approx(6 / 126)


def test_the_survey_names_a_place_by_its_department_and_code(built):
    rows = built.query("from pes_comparison").set_index("domain_value").final_omission
    assert rows.dropna().to_dict() == pytest.approx(
        {"edge/town": 40 / 440, "families/town": 6 / 36, "07": 4 / 14}
    )
    (warning,) = built.work("from census_checks.diagnosis_uses_all_its_inputs").message
    assert "locality_id town." in warning and "department/code" in warning


def test_a_control_that_adds_up_the_places_of_several_departments_is_warned_of(built):
    # `meters` has `department` beside its places.
    (warning,) = built.work("from census_checks.controls_name_their_places").message
    assert warning.startswith("`controls.towns`: 1 code(s)")


def excess_warning(built, departments, source="table", unexplained=0.15, omitted=0.35):
    """The message where each department has these counted, stage-one and benchmark persons."""
    name = "benchmarks_are_near_the_count.sql"
    (compiled,) = (built.folder.work / "target" / "compiled").rglob(name)
    rows = [(name, *persons) for name, persons in departments.items()]
    with duckdb.connect() as database:
        database.execute(
            f"""attach ':memory:' as {built.folder.work_database.stem};
            use {built.folder.work_database.stem}; create schema census; set search_path = census;
            create table age_totals (department text, enumerated bigint, start_total double,
                benchmark double, certainty_members bigint);
            create table settings as select
                {source == "combined_census"} as benchmarks_counts_registers,
                {unexplained} as warnings_unexplained_share, {omitted} as warnings_omitted_share"""
        )
        database.executemany("insert into age_totals values (?, ?, ?, ?, 0)", rows)
        return " ".join(message for (message,) in database.sql(compiled.read_text()).fetchall())


@pytest.mark.parametrize(
    ("departments", "named"),
    [
        ({"a": (9000, 9000, 10_000), "b": (800, 800, 1000)}, []),
        ({"a": (7500, 9500, 10_000)}, []),
        ({"a": (9000, 9000, 10_000), "tiny": (10, 10, 20)}, []),
        ({"a": (8000, 8000, 10_000)}, ["the country"]),
        ({"a": (9000, 10_000, 13_700)}, ["the country", "department a"]),
        ({"a": (9000, 9900, 10_000), "b": (900, 990, 1400)}, ["department b"]),
        ({"a": (6000, 10_000, 10_000)}, ["the country"]),
    ],
)
def test_benchmarks_far_above_the_count_are_named(built, departments, named):
    message = excess_warning(built, departments)
    places = ["the country", *(f"department {name}" for name in departments)]
    assert [place for place in places if f"{place} has" in message] == named
    assert not excess_warning(built, departments, unexplained=0.3, omitted=0.5)


def test_the_remedy_follows_the_source_of_the_benchmarks(built):
    assert built.statuses["benchmarks_are_near_the_count"] == "pass"
    doubled = {"a": (9000, 10_000, 13_500)}
    assert "13,500, which is 50% over the 9,000 counted" in excess_warning(built, doubled)
    assert "not matched to the census" in excess_warning(built, doubled, "combined_census")
    assert "subtotal" in excess_warning(built, doubled, "projection")
