"""Weights whose totals come from a survey: missed members, errors, replicates and the report."""

import shutil

import numpy as np
import openpyxl
import pandas as pd
import pytest

from census_weights.verify import verify_release
from harness import REAL_DATA, ROOT, build, needs_real_data, write_census
from releases import altered, command
from small_census import M, SmallCensus
from test_replicates import error_ratios, exported

WORKERS = {"sql": "employed", "totals": "workers.csv"}


@pytest.fixture(scope="module")
def surveyed(tmp_path_factory):
    """Scenario E, with a control that spans departments."""
    folder = tmp_path_factory.mktemp("surveyed") / "census"
    shutil.copytree(ROOT / "examples" / "scenario-e", folder)
    persons = pd.read_parquet(folder / "persons.parquet")
    write_census(folder, workers={"total": [round(1.2 * persons.employed.sum())]})
    built = build(folder, overrides={"controls": {"workers": WORKERS}})
    assert built.ok, built.output
    return built


def test_the_weighted_population_has_the_surveys_error(surveyed):
    for domain in ("'all'", "department", "sex"):
        pairs = surveyed.query(f"""
            select estimate, se, population, population_se
            from estimate_total(1, domain := {domain})
            join coverage_estimates using (domain_value)""")
        assert len(pairs) and (pairs.se > 0).all()
        assert list(pairs.estimate) == pytest.approx(list(pairs.population))
        assert list(pairs.se) == pytest.approx(list(pairs.population_se), rel=1e-6)
    assert surveyed.query("from estimate_total(employed)").se[0] < 0.01
    whole = surveyed.query("from coverage_estimates").iloc[0]
    truth = pd.read_csv(surveyed.folder.root / "truth" / "population.csv").population.sum()
    assert whole.population_ci_low < truth < whole.population_ci_high


def test_the_households_regressions_share_the_persons_sources(surveyed):
    """Both find omission in the same clusters, so their intercepts err together."""
    pairs = surveyed.query("""
        select sum(homes.deviation * persons.deviation) as covariance
        from coefficient_sources as homes join coverage_sources as persons using (source_key)
        where regression = 1 and model = 'matched'
            and persons.term_key = 1 and homes.term_key = 1""")
    assert pairs.covariance[0] > 0


def test_households_by_size_are_met_and_are_not_exact(surveyed):
    sizes = surveyed.query("from control_totals where control = 'missed_members'")
    assert list(sizes.calibrated) == pytest.approx(list(sizes.total))
    assert [values[1] for values in sizes.group_values[:6]] == [*"12345", "6+"]
    estimates = surveyed.query(
        "from estimate_household_total(1, domain := least(household_size, 6))"
    )
    assert (estimates.se > 0.005 * estimates.estimate).all()
    household = surveyed.query("from household_weights where size_factor < 1").household_id[0]
    assert "size_factor" in set(surveyed.query(f"from explain_weight('{household}')").stage)


def test_verify_recomputes_the_errors_and_finds_a_changed_one(surveyed, tmp_path):
    def failed(release):
        return {check.name for check in verify_release(release) if check.status == "failed"}

    assert failed(surveyed.folder.release) == set()
    spoilt = """
        update total_sources set deviation = -deviation where moves = 'multiplier';
        update coverage_estimates set population = population + 1 where domain = 'department';
        update household_weights set size_factor = 1 where department = '01'"""
    found = failed(altered(surveyed.folder.release, tmp_path / "spoilt", spoilt))
    assert {"benchmarks", "variance_parts", "estimates"} <= found


def test_replicates_carry_the_surveys_error(surveyed, tmp_path, capsys):
    replicates = exported(capsys, surveyed.folder, tmp_path, "parquet", 200)
    expressions = (
        "1",
        "1 / household_size",
        "(household_size = 1)::int",
        "(household_size > 5)::int",
    )
    assert error_ratios(surveyed, replicates, expressions, "'all'") == pytest.approx(1, abs=0.12)
    assert np.median(
        error_ratios(surveyed, replicates, expressions, "department")
    ) == pytest.approx(1, abs=0.05)


def test_coverage_reaches_the_report_and_the_workbook(surveyed, tmp_path, capsys):
    whole = surveyed.query("from coverage_estimates").iloc[0]
    assert command(capsys, "report", surveyed.folder.root)[0] == 0
    page = (surveyed.folder.release / "report.html").read_text("utf-8")
    assert f"puts the population at {whole.population:,.0f}" in page
    assert "is not independent evidence" in page and "independently of each other" in page
    assert all(f'id="figure-{name}"' in page for name in ("coverage_parts", "age_quality"))
    assert not surveyed.query("from pes_comparison").is_independent.any()
    command(capsys, "export", surveyed.folder.root, "--format", "xlsx", "--output", tmp_path)
    headings, first = list(openpyxl.load_workbook(tmp_path / "estimates.xlsx")["Coverage"].values)[
        :2
    ]
    assert first[headings.index("net_undercount")] == pytest.approx(whole.net_undercount)


def test_a_given_share_gives_back_the_true_households_and_their_survey_checks_them(tmp_path):
    """Of 125 households of each size from 1 to 3, 100 are counted. They lose a tenth of
    their other members, which is a twentieth of all."""
    census = SmallCensus()
    for size, count in ((1, 100 + 10 + 1), (2, 90 + 18), (3, 81)):
        census.add("A", *[M] * size, times=count, tenure="owned" if size > 1 else "rented")
    census.benchmark("A", {M: 600 * 1.25})
    settings = {"propensity": {"model": "none"}, "calibration": {"missed_members": 0.05}}
    # Each pair of clusters has 30 and 50 of 50 matched.
    survey = {"cluster": np.arange(1000) // 50, "weight": 3, "matched": np.arange(1000) % 100 >= 20}
    census.write(tmp_path, settings, pes_households=survey | {"tenure": "owned", "other": 1})
    built = build(tmp_path, "+pes_comparison")
    assert built.ok, built.output
    sizes = built.work("select sum(weight) as n from household_weights group by household_size")
    assert list(sizes.n) == pytest.approx([125, 125, 125])
    rates = built.work("from pes_comparison")
    assert list(rates.domain_value) == ["all", "owned"] and set(rates.unit) == {"household"}
    assert list(rates.enumerated) == [300, 189] and rates.is_independent.all()
    assert list(rates.loc[0, ["omission_rate", "final_omission"]]) == pytest.approx([0.2, 0.2])
    assert rates.se[0] == pytest.approx(0.2 / np.sqrt(19))


@pytest.mark.slow
def test_members_cannot_be_added_where_everybody_lives_alone(tmp_path):
    census = SmallCensus()
    census.add("A", M, times=100)
    census.benchmark("A", {M: 110})
    census.write(
        tmp_path, {"propensity": {"model": "none"}, "calibration": {"missed_members": 0.1}}
    )
    built = build(tmp_path, "+control_targets")
    assert not built.ok and "report too few members" in built.output


def indices(built, source):
    query = f"from demographic_checks where source = '{source}' and department = 'all'"
    return built.work(query).set_index("index").value


def test_indices_of_heaped_ages_and_the_setting_that_keeps_them(tmp_path):
    """Thirty of each sex at every age, but 75 men at the digit 0 and 45 at 5."""
    census, ages = SmallCensus(), range(95)
    for age in ages:
        census.add("A", ("female", age), times=30)
        census.add("A", ("male", age), times=30 + 30 * (age % 10 == 0) + 15 * (age % 5 == 0))
    census.benchmark("A", {(sex, age): 40 for sex in ("female", "male") for age in ages})
    census.write(tmp_path, {"propensity": {"model": "none"}})
    built = build(tmp_path, "+demographic_checks")
    assert built.ok and "Set `calibration.age_width: 5`" in built.output, built.output
    found = indices(built, "enumerated")
    # Ten years hold 660 persons: 105 at the digit 0 and 75 at 5. Five hold 195 or 165 men.
    expected = {
        "whipple": 500 * 180 / 660,
        "digit_0": 100 * 105 / 660,
        "myers": 100 * 180 / 660 - 20,
        "sex_ratio_10_14": 130,
        "age_ratio_male_05_09": 100 * 165 / 195,
        "sex_ratio_score": 20,
        "un_accuracy": 60 + 100 * (7 * 30 / 195 + 6 * 30 / 165) / 13,
    }
    assert found[list(expected)].to_dict() == pytest.approx(expected)
    for source in ("benchmarks", "weighted"):
        assert list(indices(built, source)[["whipple", "myers"]]) == pytest.approx([100, 0])
    wider = build(tmp_path, "+demographic_checks", {"calibration": {"age_width": 5}})
    assert wider.ok and "age_width: 5" not in wider.output


@needs_real_data
@pytest.mark.slow
def test_the_danish_ages_of_1787_are_heaped(tmp_path):
    people = pd.read_parquet(REAL_DATA / "names" / "denmark-1787.parquet")
    columns = {
        "household_id": {"sql": "concat_ws('-', sogn, loknr, famnr)"},
        "department": {"value": "Aarhus"},
        "segment_id": "sogn",
        "sex": "koen",
        "age": "alder",
    }
    persons = {"path": str(REAL_DATA / "names" / "denmark-1787.parquet"), "columns": columns}
    persons |= {"codes": {"sex": {"mand": "male", "kvinde": "female"}}}
    groups = (
        people.groupby(["koen", people.alder.astype(int).clip(upper=80) // 5 * 5])
        .size()
        .reset_index()
    )
    benchmarks = {
        "sex": groups.koen.map({"mand": "male", "kvinde": "female"}),
        "age": [f"{age:.0f}-{age + 4:.0f}" for age in groups.alder],
        "population": 1.05 * groups[0],
    }
    settings = {"inputs": {"persons": persons}, "propensity": {"model": "none"}}
    built = build(write_census(tmp_path, settings, benchmarks=benchmarks), "+demographic_checks")
    assert built.ok and "Set `calibration.age_width: 5`" in built.output, built.output
    assert indices(built, "enumerated").whipple == pytest.approx(122.085, abs=1e-3)
