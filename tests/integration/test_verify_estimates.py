"""`verify` recomputes estimates, errors and control totals, so a forged manifest hides nothing."""

import numpy as np
import pandas as pd
import pytest

from census_weights.release.diff import compare
from census_weights.release.reading import reading, rows
from census_weights.verify import estimation, variance, verify_release
from census_weights.verify.controls import controls
from census_weights.verify.estimates import estimates
from census_weights.verify.findings import NotRecomputable
from census_weights.verify.macros import stored_macros
from census_weights.verify.variance_parts import variance_parts
from harness import UNBOUNDED, build, write_census
from releases import altered, command
from verifying import findings

ZEROED = """update variance_matrices set linear = list_transform(linear, lambda x: 0),
    quadratic = list_transform(quadratic, lambda x: 0)"""
ROW = "indicator = 'income' and statistic = '{}' and domain = 'area' and domain_value is null"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """Unequal households and weights, a null domain value, lone households, and controls of
    both units, one of which spans the departments and is collinear with the cells."""
    random = np.random.default_rng(1)
    homes = pd.DataFrame({"household_id": range(300), "area": random.choice(["a", "b", None], 300)})
    homes["department"], homes["segment_id"] = np.divmod(homes.household_id, 150)
    homes["segment_id"] = np.where(
        homes.segment_id < 2, 9 + homes.segment_id, homes.segment_id // 30
    )
    homes["zone"] = homes.household_id % 12
    persons = homes.loc[homes.index.repeat(random.integers(1, 5, 300))].assign(age=30)
    persons["sex"] = random.choice(["male", "female"], len(persons))
    persons["income"] = random.gamma(2, 50, len(persons)).round(2)
    cells = persons.groupby(["department", "sex", "age"]).size() * [1.1, 1.2, 1.15, 1.3]
    wages = persons.groupby("department").income.sum() * [1.12, 1.25]
    zones = persons.groupby("zone").size() * cells.sum() / len(persons)
    persons.loc[persons.income < 10, "income"] = None
    settings = UNBOUNDED | {
        "indicators": {
            "income": {"sql": "income -- a comment"},
            "large": {"unit": "household", "sql": "household_size > 2"},
        },
        "domains": ["area", "sex", "segment_id"],
        "variance": {"lonely_segment": "grand_mean"},
        "controls": {
            "wages": {"sql": "income", "by": ["department"], "totals": "wages.csv"},
            "homes": {"unit": "household", "by": ["department"], "totals": "homes.csv"}
            | {"tolerance": 0.02},
            "zones": {"by": ["zone"], "totals": "zones.csv"},
        },
    }
    settings["calibration"] = settings["calibration"] | {"adjust": "omitted"}
    directory = write_census(
        tmp_path_factory.mktemp("verified"),
        settings,
        persons=persons.drop(columns=["area", "department", "segment_id", "zone"]),
        households=homes,
        benchmarks=cells.reset_index(name="population"),
        wages=wages.reset_index(name="total").assign(se=500),
        zones=zones.reset_index(name="total").assign(se=2),
        homes={"department": [0, 1], "total": [172, 195]},
    )
    built = build(directory)
    assert built.ok, built.output
    return built.folder.release


def failures(release):
    return {c.name: " ".join(c.details) for c in verify_release(release) if c.status != "ok"}


def test_an_honest_release_passes_every_check(release):
    assert failures(release) == {}


@pytest.mark.parametrize(
    "limits",
    [{"BLOCK_CONTROLS": 1}, {"MANY_GROUPS": 2}],
    ids=["a block per department", "one block, solved zone by zone"],
)
def test_every_way_to_solve_gives_the_published_errors(release, monkeypatch, limits):
    for name, value in limits.items():
        monkeypatch.setattr(variance, name, value)
    monkeypatch.setattr(estimation, "NUMBERS_AT_ONCE", 500)
    assert findings(estimates, release) == ""


def test_errors_taken_from_the_macros_do_not_vouch_for_the_macros(release, tmp_path, capsys):
    sql = f"""
        {ZEROED};
        update indicator_estimates as own
        set se = m.se, cv = m.cv, ci_low = m.ci_low, ci_high = m.ci_high, quality = m.quality
        from estimate_total(income) as m
        where indicator = 'income' and statistic = 'total' and domain = 'all'"""
    status, output = command(capsys, "verify", altered(release, tmp_path / "r", sql))
    assert (status, output.count("FAILED")) == (1, 2)
    assert "income, total, the country: `se` is published as" in output
    assert "A trial of `estimate_household_total` in department 1: `se`" in output


def test_a_changed_macro_fails(release, tmp_path):
    """Each answers as before, but for one column."""
    changes = {
        "estimate_total": "ci_high - 1 as ci_high",
        "estimate_household_mean": "'good' as quality",
        "estimate_ratio": "se * 0.99 as se",
        "estimate_table": "estimate as ci_low",
        "estimate_difference": "-estimate as estimate",
        "estimate_quantile": "se / 2 as se",
        "estimate_household_sensitivity": "estimate as high",
    }
    with reading(release) as database:
        stored = rows(database, "from duckdb_functions() where not internal")
    sql = "drop macro table estimate_household_ratio;"
    for macro in (macro for macro in stored if macro["function_name"] in changes):
        name = macro["function_name"]
        optional = {"domain": "'all'", "subset": "true", "probability": "0.5", "odds_ratio": "1.5"}
        parameters = [f"{p} := {optional[p]}" if p in optional else p for p in macro["parameters"]]
        sql += f"""create or replace macro {name}({", ".join(parameters)}) as table
            select * replace ({changes[name]}) from ({macro["macro_definition"]});"""
    found = findings(stored_macros, altered(release, tmp_path / "r", sql))
    for name, change in changes.items():
        assert f"`{name}`: `{change.split()[-1]}`" in found
    assert "`estimate_household_ratio` gives no answer" in found


def test_a_macro_may_not_stand_in_for_a_function(release, tmp_path):
    forged = altered(release, tmp_path / "r", "create macro ABS(x) as 0")
    assert "replaces the function `ABS`" in findings(stored_macros, forged)


def copy(changes):
    return f"""insert into indicator_estimates
        select * replace ({changes}) from indicator_estimates where {ROW.format("total")}"""


def edit(change, statistic="mean"):
    return f"update indicator_estimates set {change} where {ROW.format(statistic)}"


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("update weighted_households set area = 'a' where household_key < 20", "large"),
        (edit("estimate = estimate + 1e-5", "total"), "`estimate` is published as"),
        (edit("records = records + 1"), "`records`"),
        (edit("se_design = se_design * 1.0001"), "`se_design`"),
        (edit("se = se * 0.999, cv = cv * 0.999", "total"), "`se` is published as"),
        (edit("se = null"), "`se` is published as null"),
        (edit("ci_low = estimate"), "`ci_low`"),
        (edit("cv = cv / 2"), "cv"),
        (edit("quality = 'acceptable'"), "quality"),
        (edit("ci_high = ci_high + 1", "total"), "`ci_high`"),
        (edit("deff = deff * 1.01"), "`deff`"),
        (edit("label = 'Wealth'"), "not described as"),
        (edit("domain_value = 'c'"), "area null is missing"),
        (copy("'c' as domain_value, 0 as records"), "area c is of no record"),
        (copy("0 as se"), "published twice"),
        ("update indicator_impact set weighted_count = weighted_count + 1", "indicator_impact"),
    ],
)
def test_an_estimate_that_the_rows_do_not_give(release, tmp_path, sql, expected):
    assert expected in findings(estimates, altered(release, tmp_path / "r", sql))


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("update weighted_persons set income = income + 5", "`wages`, department 0: the weights"),
        ("update control_totals set total = total * 1.05 where control = 'homes'", "of 0.02"),
        ("update control_totals set rounded = 0 where control = 'wages'", "integer weights"),
        ("delete from control_totals where control = 'homes'", "only one of"),
    ],
)
def test_a_control_total_that_the_rows_do_not_give(release, tmp_path, sql, expected):
    assert expected in findings(controls, altered(release, tmp_path / "r", sql))


@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("update household_control_values set value = value + 1 where rowid = 9", "`value`"),
        ("update control_totals set is_binding = false where control = 'wages'", "`is_binding`"),
        ("update control_totals set tolerance = 0 where control = 'homes'", "`tolerance`"),
    ],
)
def test_the_controls_part_in_the_variance(release, tmp_path, sql, expected):
    assert expected in findings(variance_parts, altered(release, tmp_path / "r", sql))


def test_an_expression_of_the_manifest_cannot_read_files(release, tmp_path):
    sql = f"(select count(*) from read_csv('{release.parent / 'wages.csv'}'))"
    indicators = {"income": {"unit": "person", "sql": sql}}
    with pytest.raises(NotRecomputable, match="`income` needs more than the release"):
        findings(estimates, altered(release, tmp_path / "r", indicators=indicators))
    sql = "update indicator_estimates set records = 1 where indicator = 'large'"
    forged = altered(release, tmp_path / "other", sql, indicators=indicators)
    assert "large, mean" in findings(estimates, forged)


def test_diff_lists_control_totals_and_tells_marks_apart(release, tmp_path):
    sql = """
        update control_totals set total = 200 where control = 'homes' and department = '1';
        delete from control_totals where control = 'wages' and department = '0';
        update household_weights set integer_weight = 9, weight = nextafter(weight, 9);
        update indicator_estimates set quality = 'x' where domain = 'all'
    """
    changes = compare(release, altered(release, tmp_path / "r", sql))
    assert changes["Weights"] == changes["Estimates"] == []
    assert changes["Control totals"] == [
        "homes: of its totals, 1 changed",
        "  department 1: 195 -> 200",
        "wages: of its totals, 1 removed",
    ]
    assert changes["Integer weights"] == ["integer_weight changed for 300 households"]
    assert changes["Intervals and quality"] == ["quality bands changed: 4"]
    assert changes["Last digits"] == ["300 weights differ by under 1e-10 of their size"]
