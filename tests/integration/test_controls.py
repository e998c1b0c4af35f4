"""Controls, tolerances and the rules of departments, in censuses whose weights follow from sums."""

import re
import shutil

import duckdb
import pytest

from census_weights.pipeline.controls import control_groups
from census_weights.settings.calibration import Calibration
from census_weights.settings.controls import Control
from harness import UNBOUNDED, build
from rendering import NO_SIZE_CLASSES, run_models
from small_census import F, M, SmallCensus


def man(age):
    return ("male", age)


def homes(**totals):
    return [{"department": name, "total": total} for name, total in totals.items()]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    census = SmallCensus()
    # 7 men in homes of one and of three: 2.5 each and 1.5 make 4 homes, and 1.75 each make 3.5.
    for name in ("exact", "edge", "inside"):
        census.add(name, M)
        census.add(name, M, M, M)
        census.benchmark(name, {M: 7})
    census.add("redundant", M, times=2)
    census.benchmark("redundant", {M: 3})
    for name in ("west", "east"):
        census.add(name, M, cars=1)
        census.add(name, M, cars=0)
        census.benchmark(name, {M: 4})
    census.add("west", F, cars=2, dwelling_type="homeless")
    census.benchmark("west", {F: 1})
    census.add("one_total", M, F)
    census.benchmark("one_total", {M: 1, F: 4})
    census.add("by_sex", man(20), times=2)
    census.add("by_sex", man(21), times=2)
    census.benchmark("by_sex", {man(20): 2, man(21): 4})
    for age, population, se in [(3, 1, 3), (4, 2, 4), (5, 4, None), (6, 1, None)]:
        census.add("by_fives", man(age))
        census.benchmark("by_fives", {man(age): population})
        census.benchmarks[-1]["se"] = se
    census.add("bounded", M, F)
    census.add("bounded", M)
    census.add("bounded", F)
    census.benchmark("bounded", {M: 2, F: 3})
    census.add("barracks", M, times=100)
    census.add("barracks", *[M] * 60, dwelling_type="collective")
    census.benchmark("barracks", {M: 110})
    census.add("overcounted", F, times=100)
    census.benchmark("overcounted", {F: 55})

    rules = {
        "one_total": {"cells": "total"},
        "by_sex": {"cells": "sex"},
        "by_fives": {"age_width": 5},
        "bounded": {"g_bounds": [0.9, 3]},
    }
    by_department = {"unit": "household", "by": "department"}
    settings = UNBOUNDED | {
        "calibration": UNBOUNDED["calibration"] | {"by_department": rules, "adjust": "omitted"},
        "controls": {
            "homes": by_department | {"totals": "homes.csv"},
            "meters": by_department | {"totals": "meters.csv", "tolerance": 0.1},
            "cars": {"unit": "household", "sql": "cars", "totals": "cars.csv"},
        },
    }
    directory = census.write(
        tmp_path_factory.mktemp("controls"),
        settings,
        homes=homes(exact=4, redundant=3),
        meters=homes(edge=5, inside=3.6),
        cars=[{"total": 7, "se": 0.5}],
    )
    built = build(directory)
    assert built.ok, built.output
    return built


@pytest.mark.parametrize(
    ("department", "weights"),
    [
        ("exact", [2.5, 1.5]),
        ("edge", [3.25, 1.25]),
        ("inside", [1.75, 1.75]),
        ("redundant", [1.5, 1.5]),
        ("west", [2.5, 1.5, 1]),
        ("east", [2.5, 1.5]),
        ("one_total", [2.5]),
        ("by_sex", [1.5] * 4),
        ("by_fives", [1.5, 1.5, 2.5, 2.5]),
        ("bounded", [1.1, 0.9, 1.9]),
    ],
)
def test_weights(solved, department, weights):
    found = solved.query(f"from household_weights where department = '{department}'")
    assert list(found.sort_values("household_id").weight) == pytest.approx(weights, rel=1e-10)


def test_control_totals(solved):
    rows = solved.query(
        "select control, coalesce(department, 'several'), group_label, total, enumerated, "
        "round(calibrated, 9), is_binding from control_totals where control != 'benchmarks'"
    )
    assert rows.values.tolist() == [
        ["cars", "several", "the whole country", 7, 4, 7, True],
        ["homes", "exact", "department exact", 4, 2, 4, True],
        ["homes", "redundant", "department redundant", 3, 2, 3, True],
        ["meters", "edge", "department edge", 5, 2, 4.5, True],
        ["meters", "inside", "department inside", 3.6, 2, 3.5, False],
    ]


def test_standard_errors_reach_the_table(solved):
    rows = solved.query("select group_label, se from control_totals where se is not null")
    assert rows.values.tolist() == [["male aged 3-4", 5], ["the whole country", 0.5]]


def test_cells_that_the_rules_ask_for_are_not_called_merged(solved):
    assert solved.query("from calibration_cells where is_merged").empty


def test_a_cell_pulled_below_its_count_is_warned_of_with_its_cause(solved):
    barracks, other = sorted(re.findall("WARNING: Calibration takes 1 group.*", solved.output))
    assert "barracks, male aged 30+, from 100 to 50 beside 60 in certainty units" in barracks
    assert "boarding schools" in barracks
    assert "overcounted, female aged 30+, from 100 to 55." in other
    assert "too low" in other


def test_explain_weight_names_the_controls(solved):
    def story(department):
        key = solved.query(f"from household_weights where department = '{department}'")
        rows = solved.query(f"from explain_weight('{key.household_id.min()}')")
        return " ".join(rows.explanation)

    assert "cars for the whole country: 4.0 before calibration, against a total of 7.0" in story(
        "east"
    )
    assert "ends on the edge of its tolerance, at 4.5" in story("edge")
    assert "ends inside its tolerance, at 3.5, and moves no weight" in story("inside")
    assert "both sexes aged 30+" in story("one_total")


@pytest.mark.parametrize(
    ("change", "where"),
    [
        ("calibrated = calibrated * 1.000001", "control = 'cars'"),
        ("calibrated = null", "control = 'homes'"),
        ("calibrated = 4.49", "department = 'edge'"),
        ("calibrated = 4.6", "department = 'edge'"),
        ("calibrated = 3.97", "department = 'inside'"),
    ],
)
def test_the_check_of_controls_fails_on_bad_data(solved, tmp_path, change, where):
    compiled = solved.folder.work / "target" / "compiled"
    (query,) = (path.read_text() for path in compiled.rglob("weights_meet_their_controls.sql"))
    with duckdb.connect(shutil.copy(solved.folder.work_database, tmp_path)) as database:
        assert database.sql(query).fetchall() == []
        database.execute(f"update census.control_totals set {change} where {where}")
        assert "against a total of" in database.sql(query).fetchall()[0][0]


def problems(census, directory, settings, **inputs):
    built = build(census.write(directory, settings, **inputs), "+calibration_solution")
    assert not built.ok
    assert "Traceback" not in built.output
    return "\n".join(line for line in built.output.splitlines() if line.startswith("PROBLEM: "))


def test_what_cannot_be_met_is_named_with_what_would_do(tmp_path):
    census = SmallCensus()
    census.add("fine", M, times=4)
    census.benchmark("fine", {M: 4})
    census.add("clash", M, times=4)
    census.benchmark("clash", {M: 4})
    census.add("01", M, times=10)
    census.add("01", F, times=10)
    census.benchmark("01", {M: 1, F: 15})
    census.add("crowded", M, times=2)
    census.benchmark("crowded", {M: 14})
    settings = {
        "propensity": {"model": "none"},
        "controls": {"homes": {"unit": "household", "by": "department", "totals": "homes.csv"}},
    }
    found = problems(census, tmp_path, settings, homes=homes(fine=4, clash=5))
    assert "`homes` for department clash (homes.csv, data row 2) needs 5" in found
    assert "male aged 30+ needs 4" in found
    assert "`tolerance: 0.21` on controls.homes would do" in found
    assert 'by_department: {"01": {cells: total}}' in found
    assert '{"crowded": {cells: total, weight_bounds: null, g_bounds: [0.3, 7.4]}}' in found
    assert "fine" not in found


def test_certainty_units_that_exceed_a_total_are_named(tmp_path):
    census = SmallCensus()
    census.add("A", *[man(20)] * 60, dwelling_type="collective")
    census.add("A", man(20), man(21), times=5)
    census.benchmark("A", {man(20): 6, man(21): 7})
    settings = UNBOUNDED | {"controls": {"young": {"sql": "age = 20", "totals": "young.csv"}}}
    found = problems(census, tmp_path, settings, young=[{"total": 40}])
    assert "Department A, male aged 20+: certainty units hold 60 persons" in found
    assert "the benchmark is 13" in found
    assert "male aged 20 (60 against 6)" in found
    assert "certainty_min_residents" in found
    assert "(young.csv, data row 1) is 40.00, but certainty units" in found


def test_mistakes_in_the_settings_stop_the_build_before_any_weighting(tmp_path):
    census = SmallCensus()
    census.add("01", M)
    census.benchmark("01", {M: 1})
    settings = UNBOUNDED | {
        "calibration": {"by_department": {"1x": {"cells": "sex"}}},
        "controls": {"wages": {"sql": "wage", "totals": "wages.csv"}},
    }
    found = problems(census, tmp_path, settings, wages=[{"total": 40}])
    assert "`controls.wages.sql` cannot be computed for each person" in found
    assert "`calibration.by_department` names `1x`" in found


def test_a_department_inherits_what_it_leaves_unsaid():
    given = {"g_bounds": [0.5, 2], "age_width": 5, "by_department": {"B": {"weight_bounds": None}}}
    stored = Calibration(**given).model_dump_json()
    rules = Calibration.model_validate_json(stored).by_department["B"]
    assert (rules.g_bounds, rules.age_width, rules.weight_bounds) == ((0.5, 2), 5, None)


class Records:
    """Two households of one department and one of another, as the staged views give them."""

    def __init__(self, **control):
        self.session = session = duckdb.connect()
        session.execute(
            "create table households as from (values (1, 'A', 'it''s', 2, 3), "
            "(2, 'A', 'x', null, 1), (3, 'B', 'x', 1, 3)) "
            'as t (household_key, department, "Town name", rooms, household_size);'
            "create table persons as from (values (1, 'f', 0.125::double), (1, 'm', -1e12), "
            "(1, 'm', 0.25), (2, 'f', 'nan'), (3, 'f', 3), (3, 'f', -3), (3, 'm', null)) "
            "as t (household_key, sex, pay) join households using (household_key)"
        )
        self.records = {
            "person": session.table("persons"),
            "household": session.table("households"),
        }
        self.controls = {"c": Control(totals="c.csv", **control)}

    def groups(self, *groups):
        self.session.execute(
            "create table totals (control text, file text, row_number int, group_values text[], "
            "total double, se double)"
        )
        for row, group in enumerate(groups, 1):
            self.session.execute(
                "insert into totals values ('c', 'c.csv', ?, ?, 1, null)", [row, group]
            )
        return self.matched(self.session.table("totals"), self.controls)

    def matched(self, totals, controls):
        return control_groups(self.records, totals, controls)


@pytest.mark.parametrize(
    ("control", "groups", "departments", "values"),
    [
        ({"sql": "pay -- net"}, [[]], [None], [(1, 1, 0.375 - 1e12)]),
        ({"by": "SEX"}, [["m"]], [None], [(1, 1, 2), (3, 1, 1)]),
        (
            {"sql": "pay > 0", "by": ["sex", "Town name"]},
            [["f", "it's"], ["f", "x"]],
            ["A", None],
            [(1, 1, 1), (2, 2, 1), (3, 2, 1)],
        ),
        ({"unit": "household", "sql": "rooms", "by": "department"}, [["A"]], ["A"], [(1, 1, 2)]),
        ({"unit": "household", "sql": 1, "by": "rooms"}, [["1"]], ["B"], [(3, 1, 1)]),
    ],
)
def test_what_each_household_adds(control, groups, departments, values):
    census = Records(**control)
    table = census.groups(*groups)
    assert table["department"].to_pylist() == departments
    census.session.from_arrow(table).create("control_groups")
    for unit, records in census.records.items():
        records.create(f"enumerated_{unit}s")
    census.session.execute(NO_SIZE_CLASSES)
    run_models(census.session, "control_contributions")
    found = census.session.table("control_contributions")
    assert sorted(found.fetchall()) == values


def test_controls_that_share_a_scan_keep_their_own_groups():
    """Only household 2, of department A, has no `rooms`; other groupings leave them null too."""
    census = Records(by="rooms")
    controls = census.controls | {"d": Control(totals="d.csv", sql="pay", by="sex")}
    totals = census.session.sql(
        "select *, 'x.csv' as file, 1 as row_number, 1.0::double as total from (values "
        "('c', [null]), ('c', ['1']), ('d', ['f']), ('d', ['m'])) as t (control, group_values)"
    )
    found = census.matched(totals, controls).to_pylist()
    assert [(row["department"], row["magnitude"]) for row in found] == [
        ("B", 1),
        ("A", 1),
        (None, 2),
        (None, 2**39),
    ]


@pytest.mark.parametrize(
    ("control", "groups", "phrase"),
    [
        ({"by": "department"}, [["A"], ["Z"]], "c.csv, data row 2 (department Z). The census has"),
        ({"by": "departmnt"}, [["A"]], "Did you mean `department`?"),
        ({"unit": "household", "by": "sex"}, [["f"]], "write `unit: person`"),
        ({"sql": "sex"}, [[]], "`controls.c.sql` cannot be computed for each person"),
        ({"sql": "sum(pay)"}, [[]], "cannot be computed"),
        ({"sql": "pay +"}, [[]], "cannot be computed"),
        ({"sql": 'sex = "f"'}, [[]], "single quotes"),
        ({"sql": "1 / (rooms - 1)"}, [[]], "is infinite for some persons"),
        ({}, [], "has no rows"),
    ],
)
def test_a_control_that_cannot_be_used_says_why(control, groups, phrase):
    (problem,) = set(Records(**control).groups(*groups)["problem"].to_pylist())
    assert phrase in problem
