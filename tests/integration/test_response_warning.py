"""A census whose fieldwork breaks both assumptions, built by the default and by scenario D."""

import pandas as pd
import pytest
import yaml

from census_weights.simulate import WORLDS, Region, make_region, simulate_replicates
from census_weights.simulate.traits import UNIVERSAL_TRAITS, Trait, with_traits
from harness import ROOT, build

TRAITS = UNIVERSAL_TRAITS | {"cold": Trait("not has_refrigerator", web=0.7, contact=0.9)}
INDICATORS = {
    "no_refrigerator": {"sql": "not has_refrigerator"},
    "alone": {"sql": "household_size = 1"},
    "old": {"sql": "age >= 65"},
    "age": {"sql": "age"},
}
SELECTED = "+response_model_fits_the_data +doubly_robust_equals_calibrated"


@pytest.fixture(scope="module")
def census(tmp_path_factory):
    directory = tmp_path_factory.mktemp("worlds")
    region = make_region(60_000, 1)
    region = Region(region.segments, with_traits(region.population, TRAITS))
    world, settings = WORLDS["traits_and_dependence"], {"indicators": INDICATORS}
    simulate_replicates(directory, region, 2, 1, response=world, settings=settings)
    people = pd.read_parquet(directory / "truth/persons.parquet").merge(
        pd.read_parquet(directory / "truth/households.parquet")
    )
    return directory, people


def total(built, indicator):
    return built.work(
        "select sum(calibrated) from indicator_department_totals inner join indicator_plan "
        f"on variable = numerator_key where indicator = '{indicator}'"
    ).iloc[0, 0]


def test_the_papers_method_is_warned_of_with_the_bias_that_it_has(census):
    directory, people = census
    built = build(directory, SELECTED)
    assert built.ok, built.output
    found = built.work("from response_diagnostics").set_index("trait")
    assert "age" not in found.index
    row = found.loc["no_refrigerator"]
    bias = total(built, "no_refrigerator") / (2 * people.has_refrigerator.eq(False).sum()) - 1
    assert bias < -0.1 and row.implied_bias + row.dependence_bias == pytest.approx(bias, rel=0.3)
    # The old are counted more often than the young, but the cells of age already see to that.
    assert found.implied_bias["old"] == pytest.approx(0, abs=0.001) and not found.is_flagged["old"]

    counted, modelled = built.work(
        "select sum(household_size), sum(household_size / propensity) from household_weights"
    ).iloc[0]
    ratio = (2 * len(people) - counted) / (modelled - counted)
    assert found.odds_ratio["hidden reluctance"] == pytest.approx(ratio)
    assert f"totals is: no_refrigerator {100 * row.implied_bias:+.1f}%, " in built.output
    assert ", alone -" in built.output and ", household_size 1 -" in built.output
    assert f"{ratio:.2f} times as many persons were missed" in built.output
    assert "`propensity.model: fitted`" in built.output and "adjust: omitted`" in built.output


@pytest.mark.slow
def test_scenario_d_ends_the_warning_and_keeps_the_rival_estimators_right(census):
    directory, people = census
    homes, workers = people.household_id.nunique(), int(people.employed.sum())
    (directory / "homes.csv").write_text(f"department,total\n001,{homes}\n002,{homes + 250}\n")
    (directory / "workers.csv").write_text(f"total\n{2 * workers}\n")
    settings = yaml.safe_load((ROOT / "examples/scenario-d/census.yml").read_text("utf-8"))
    settings["calibration"] |= {"g_bounds": None, "weight_bounds": None, "age_width": 5}
    settings["controls"] = {
        "homes": {
            "unit": "household",
            "by": ["department"],
            "totals": "homes.csv",
            "tolerance": 0.005,
        },
        "workers": {"sql": "coalesce(employed, false)", "totals": "workers.csv"},
    }
    built = build(directory, SELECTED, settings)
    assert built.ok, built.output
    assert built.statuses["response_model_fits_the_data"] == "pass"
    row = built.work("from response_diagnostics").set_index("trait").loc["no_refrigerator"]
    assert row.implied_bias < -0.1 and abs(row.remaining_bias) < 0.02
    truth = 2 * people.has_refrigerator.eq(False).sum()
    assert total(built, "no_refrigerator") == pytest.approx(truth, rel=0.05)

    totals = built.work("from estimator_comparison").pivot_table(
        "total", ["indicator", "domain_value"], "estimator"
    )
    assert totals.doubly_robust.tolist() == pytest.approx(totals.calibrated.tolist(), rel=1e-8)
    rounded = built.work(
        "select control_key, sum((integer_weight - weight) * value) as miss from household_weights "
        "inner join household_control_values using (household_key) group by all"
    )
    assert len(rounded) == 3 and rounded.miss.abs().max() < 5
