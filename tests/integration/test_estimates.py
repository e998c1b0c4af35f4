import json
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

from census_weights.pipeline.indicators import plan_indicators
from census_weights.settings import Settings
from direct_variance import dual_system_se, external_se, household_totals
from harness import ROOT, build
from r_cases import CALLS, assert_equals_r
from test_analyses import CALLS as ANALYSES
from test_analyses import one

FIXTURE = ROOT / "tests" / "fixtures" / "estimation"
OLDEST_DUCKDB = ROOT / ".venv" / "oldest-duckdb"
COLUMNS = {"y": "income", "x": "employed", "area": "area"}
RATE_ERRORS = {"001": 0.02, "002": 0.01, "003": 0.03, "004": 0.015}
# Conditions on persons that read only their household's columns. The second is null for some.
SHARED = {"rural": "area = 'rural'", "crowded": "nullif(household_size, 2) > 2"}


@pytest.fixture(scope="module")
def national_rates(tmp_path_factory):
    """The same census at 99% confidence, with uncertain rates that both departments share."""
    directory = shutil.copytree(FIXTURE, tmp_path_factory.mktemp("rates") / "census")
    rates = {"segment_id": list(RATE_ERRORS), "omission_rate": [0.1, 0.3, 0.2, 0.15]}
    pd.DataFrame(rates | {"se": RATE_ERRORS.values()}).to_csv(
        directory / "omission_rates.csv", index=False
    )
    indicators = {f"indicators.{name}": {"sql": sql} for name, sql in SHARED.items()}
    built = build(directory, overrides={"variance.confidence": 0.99} | indicators)
    assert built.ok, built.output
    return built


def test_design_errors_equal_r_survey(small):
    expected = pd.read_csv(FIXTURE / "expected.csv", dtype={"domain_value": str})
    assert_equals_r(small, expected, **COLUMNS)


@pytest.mark.parametrize(
    "expression",
    ["employed", "1 / household_size", "segment_type = 'rural'", "age >= 65 and employed"],
)
def test_se_equals_its_definition(example, expression):
    expected = dual_system_se(example, household_totals(example, expression))
    assert one(example, f"estimate_total({expression})").se == pytest.approx(expected, rel=1e-8)


def test_se_of_a_mean_by_domain_equals_its_definition(example):
    for row in example.query("from estimate_mean(years_of_schooling, domain := sex)").itertuples():
        inside = f"(sex = '{row.domain_value}' and years_of_schooling is not null)::int"
        y = household_totals(example, f"{inside} * (years_of_schooling - {row.estimate!r})")
        size = one(example, f"estimate_total({inside})").estimate
        assert row.se == pytest.approx(dual_system_se(example, y) / size, rel=1e-8)


def test_errors_of_rates_that_departments_share_add_up_before_squaring(national_rates):
    expression = "segment_id = '001'"
    expected = external_se(
        national_rates, household_totals(national_rates, expression), RATE_ERRORS
    )
    assert one(national_rates, f"estimate_total({expression})").se == pytest.approx(expected, 1e-8)


@pytest.mark.parametrize(
    ("indicator", "macro", "expression"),
    [
        ("income", "estimate", "income"),
        ("employed", "estimate", "employed = 1"),
        ("nobody", "estimate", "age > 100"),
        ("large", "estimate_household", "household_size > 2"),
        *((name, "estimate", sql) for name, sql in SHARED.items()),
    ],
)
def test_indicators_equal_the_macros(national_rates, indicator, macro, expression):
    table = national_rates.query(f"from indicator_estimates where indicator = '{indicator}'")
    domains = {"all", "department", "area"} | ({"sex"} if macro == "estimate" else set())
    assert set(table.domain) == domains
    for (statistic, domain), rows in table.groupby(["statistic", "domain"]):
        by = "" if domain == "all" else f", domain := {domain}"
        expected = national_rates.query(f"from {macro}_{statistic}({expression}{by})")
        pd.testing.assert_frame_equal(
            rows[expected.columns].reset_index(drop=True), expected, rtol=1e-8
        )


@pytest.mark.parametrize(
    ("sql", "level"),
    [
        ("area = 'rural'", "household"),
        ("area = 'rural' and age > 3", "person"),
        ("USER = 'a'", "person"),
        ("greatest(*columns('^a[gc]')) > 1", "person"),
        ("count(*) over () > 1", "person"),
        ("acres", "person"),
    ],
)
def test_only_a_condition_that_members_share_is_evaluated_on_households(sql, level):
    session = duckdb.connect()
    households = session.sql("select 1 as household_key, 'rural' as area, 0.5 as acres")
    persons = households.select("*, 30 as age, 'a' as user")
    settings = Settings(indicators={"tried": {"sql": sql}})
    (row,) = plan_indicators(persons, households, settings).to_pylist()
    assert (row["evaluated_on"], row["problem"]) == (level, None)


def test_the_total_of_a_calibration_cell_has_no_error(small, example):
    for row in (
        one(small, "estimate_total(sex = 'male' and age = 31, subset := department = '01')"),
        *example.query("from estimate_total(sex = 'male', domain := department)").itertuples(),
    ):
        assert (row.se, row.quality) == (0, "excellent")
        assert row.se_design > 0


def test_an_estimate_of_zero(small):
    row = one(small, "estimate_total(age > 100)")
    assert (row.estimate, row.se, row.quality) == (0, 0, "do_not_publish")
    assert pd.isna(row.cv)
    assert pd.isna(one(small, "estimate_ratio(1, age > 100)").estimate)


def test_a_domain_of_one_household_is_not_for_publication(small):
    rows = small.query("from estimate_mean(age, domain := household_id)")
    assert set(rows.quality) == {"do_not_publish"}
    assert set(rows.se) == {0}


def test_a_null_domain_value_is_a_domain(small):
    rows = small.query("from estimate_total(1, domain := income > 400)")
    assert rows.domain_value.isna().sum() == 1
    assert rows.estimate.sum() == pytest.approx(one(small, "estimate_total(1)").estimate)
    assert rows.se.min() > 0


def test_intervals_follow_the_confidence(small, national_rates):
    for built, quantile in ((small, 1.959964), (national_rates, 2.575829)):
        row = one(built, "estimate_mean(income)")
        assert (row.ci_high - row.ci_low) / 2 / row.se == pytest.approx(quantile, rel=1e-6)
        assert row.cv == pytest.approx(100 * row.se / row.estimate)


@pytest.mark.parametrize(("test", "side", "edge"), [("=", -1, 0), ("!=", 1, 1)])
def test_a_proportions_interval_stays_within_zero_and_one(national_rates, test, side, edge):
    row = one(national_rates, f"estimate_mean(household_id {test} 'h050')")
    assert side * (row.estimate + side * 2.5758 * row.se - edge) > 0
    assert (row.ci_low if side < 0 else row.ci_high) == edge
    shifted = one(national_rates, f"estimate_mean((household_id {test} 'h050')::int + {side})")
    assert shifted.ci_high - shifted.ci_low == pytest.approx(2 * 2.5758 * row.se, rel=1e-4)


def test_quality_bands(example):
    rows = example.query("from estimate_total(age = 40, domain := stratum // 4) where estimate > 0")
    names = ["excellent", "very_good", "good", "acceptable", "use_with_caution", "do_not_publish"]
    expected = pd.cut(rows.cv, [0, 5, 10, 15, 25, 35, 1e9], right=False, labels=names)
    assert list(rows.quality) == list(expected)
    assert rows.quality.nunique() >= 4


def test_table_one(small):
    persons = small.query("from weighted_persons")
    row = one(small, "indicator_impact where indicator = 'employed'")
    weighted = (persons.employed * persons.weight).sum()
    assert (row.enumerated_count, row.weighted_count) == pytest.approx(
        (persons.employed.sum(), weighted)
    )
    assert (row.enumerated_share, row.weighted_share) == pytest.approx(
        (persons.employed.mean(), weighted / persons.weight.sum())
    )
    assert row.omitted_share == pytest.approx(
        (weighted - persons.employed.sum()) / (persons.weight.sum() - len(persons))
    )


def test_wrong_indicators_are_explained(tmp_path):
    directory = shutil.copytree(FIXTURE, tmp_path / "census")
    wrong = {"indicators": {"typo": {"sql": "incme > 1"}, "text": {"sql": "area"}}}
    wrong["indicators"]["endless"] = {"sql": "age / employed"}
    built = build(directory, overrides=wrong | {"domains": ["aera"]})
    assert not built.ok
    assert "Traceback" not in built.output
    assert "`indicators.endless.sql` is infinite" in built.output
    for expected in ("`indicators.typo.sql`", "`indicators.text.sql`", "Did you mean `area`?"):
        assert expected in built.output


@pytest.mark.skipif(not OLDEST_DUCKDB.is_dir(), reason="DuckDB 1.2 is installed by .ci/run")
def test_macros_work_in_duckdb_1_2_after_a_move(small, tmp_path):
    moved = shutil.copy(small.folder.release / "census.duckdb", tmp_path / "elsewhere.db")
    calls = [f"from {call.format(**COLUMNS)}" for call in CALLS.values()]
    calls += [f"from {call}" for call in ANALYSES.values()]
    calls += ["from explain_weight('h010')", "from estimate_sensitivity(employed, domain := sex)"]
    script = (
        "import sys, json; sys.path.insert(0, sys.argv[1]); import duckdb;"
        "assert duckdb.__version__.startswith('1.2.');"
        "c = duckdb.connect(sys.argv[2], read_only=True);"
        "print(json.dumps([c.sql(q).fetchall() for q in sys.argv[3:]]))"
    )
    command = [sys.executable, "-c", script, OLDEST_DUCKDB, moved, *calls]
    results = json.loads(subprocess.check_output(command, timeout=300))
    for call, rows in zip(calls, results, strict=True):
        expected = small.query(call)
        found = pd.DataFrame(rows, columns=expected.columns).astype(expected.dtypes)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-9)
