"""`verify` recomputes estimates, errors and control totals, so a forged manifest hides nothing."""

import numpy as np
import pandas as pd
import pytest

from census_weights.release.diff import compare
from census_weights.verify import estimates, verify_release
from harness import UNBOUNDED, build, write_census
from releases import altered

ROW = "indicator = 'income' and statistic = '{}' and domain = 'area' and domain_value is null"


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    """Unequal households and weights, a null domain value, and controls of both units."""
    random = np.random.default_rng(1)
    homes = pd.DataFrame({"household_id": range(300), "area": random.choice(["a", "b", None], 300)})
    homes["department"], homes["segment_id"] = np.divmod(homes.household_id, 150)
    homes["segment_id"] //= 30
    persons = homes.loc[homes.index.repeat(random.integers(1, 5, 300))].assign(age=30)
    persons["sex"] = random.choice(["male", "female"], len(persons))
    persons["income"] = random.gamma(2, 50, len(persons)).round(2)
    cells = persons.groupby(["department", "sex", "age"]).size() * [1.1, 1.2, 1.15, 1.3]
    wages = persons.groupby("department").income.sum() * [1.12, 1.25]
    persons.loc[persons.income < 10, "income"] = None
    settings = UNBOUNDED | {
        "indicators": {
            "income": {"sql": "income -- a comment"},
            "large": {"unit": "household", "sql": "household_size > 2"},
        },
        "domains": ["area", "sex"],
        "controls": {
            "wages": {"sql": "income", "by": ["department"], "totals": "wages.csv"},
            "homes": {"unit": "household", "by": ["department"], "totals": "homes.csv"}
            | {"tolerance": 0.02},
        },
    }
    settings["calibration"] = settings["calibration"] | {"adjust": "omitted"}
    directory = write_census(
        tmp_path_factory.mktemp("verified"),
        settings,
        persons=persons.drop(columns=["area", "department", "segment_id"]),
        households=homes,
        benchmarks=cells.reset_index(name="population"),
        wages=wages.reset_index(name="total").assign(se=500),
        homes={"department": [0, 1], "total": [172, 195]},
    )
    built = build(directory)
    assert built.ok, built.output
    return built.folder.release


def failures(release):
    return {c.name: " ".join(c.details) for c in verify_release(release) if c.status != "ok"}


def test_the_direct_formulas_give_every_published_error(release, example, monkeypatch):
    asked = []
    monkeypatch.setattr(estimates, "_by_macro", lambda *given: asked.append(given[-1]) or [])
    assert failures(release) == failures(example.folder.release) == {}
    assert [len(doubts) for doubts in asked] == [1, 1]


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
        (edit("ci_low = estimate"), "interval"),
        (edit("cv = cv / 2"), "cv"),
        (edit("quality = 'acceptable'"), "quality"),
        (edit("domain_value = 'c'"), "is missing"),
        ("update indicator_impact set weighted_count = weighted_count + 1", "indicator_impact"),
    ],
)
def test_an_estimate_that_the_rows_do_not_give(release, tmp_path, sql, expected):
    found = failures(altered(release, tmp_path / "r", sql))
    assert list(found) == ["estimates"] and expected in found["estimates"]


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
    assert expected in failures(altered(release, tmp_path / "r", sql))["controls"]


def test_an_expression_of_the_manifest_cannot_read_files(release, tmp_path):
    sql = f"(select count(*) from read_csv('{release.parent / 'wages.csv'}'))"
    forged = altered(release, tmp_path / "r", indicators={"income": {"unit": "person", "sql": sql}})
    assert "needs more than the release" in failures(forged)["estimates"]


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
