"""The population from a survey of persons, against R and against arithmetic."""

import numpy as np
import pandas as pd
import pytest

from harness import ROOT, build, write_census

FIXTURE = ROOT / "tests" / "fixtures" / "coverage"
SAMPLES = ("pes_persons", "pes_person_enumerations")
RURAL = {"rural": {"sql": "segment_type = 'rural'"}}


def samples():
    return {name: pd.read_csv(FIXTURE / f"{name}.csv") for name in SAMPLES}


def estimated(folder, benchmarks, select="+coverage_estimates", extra=(), **inputs):
    """Everybody lives alone."""
    counts = pd.read_csv(FIXTURE / "census.csv")
    persons = counts.loc[counts.index.repeat(counts.pop("persons"))].reset_index(drop=True)
    persons = persons.assign(
        household_id=persons.index,
        segment_id=1,
        segment_type=np.where(persons.pop("rural"), "rural", "urban"),
        dwelling_type="private",
    )
    settings = {
        "propensity": {"model": "none"},
        "benchmarks": {"source": "survey", "age_classes": [0, 35]} | benchmarks,
    }
    write_census(folder, settings, persons=pd.concat([persons, pd.DataFrame(extra)]), **inputs)
    return build(folder, select)


def test_coefficients_and_covariance_equal_svyglm_however_the_files_are_saved(tmp_path):
    found, checked = samples().values()
    found = found[found.mover != "in"].sample(frac=1, random_state=1)
    found["matched"] = found.matched.map({1: "Sí", 0: "no", 0.4: "0,4"})
    found["department"] = found.department.str.lower()
    checked["correct"] = checked.correct.astype("boolean")
    checked["segment_type"] = np.where(checked.pop("rural"), "rural", "urban")
    covariates = RURAL | {"square": {"sql": "age * age"}}
    built = estimated(
        tmp_path, {"covariates": covariates}, pes_persons=found, pes_person_enumerations=checked
    )
    assert built.ok, built.output
    coefficients = built.work("from coverage_coefficients where note is null")
    sources = built.work("from coverage_sources")
    for model, expected in pd.read_csv(FIXTURE / "svyglm.csv").groupby("model"):
        own = coefficients[coefficients.model == model]
        assert list(own.coefficient) == pytest.approx(list(expected.coefficient), rel=1e-7)
        root = sources[sources.model == model].pivot(
            index="term_key", columns="source_key", values="deviation"
        )
        root = root.loc[own.term_key].fillna(0).to_numpy()
        assert root @ root.T == pytest.approx(expected.iloc[:, 2:].to_numpy(), rel=1e-6)
    by_area = built.work("from coverage_estimates where domain in ('all', 'rural')")
    assert list(by_area.domain_value) == ["all", "false", "true"]
    assert by_area.population[0] == pytest.approx(by_area.population[1:].sum())


def test_saturated_terms_give_the_post_stratified_estimator(tmp_path):
    """With movers, unresolved cases, and one sex ratio that binds and one that does not."""
    saturated = {"stratum_of_age": {"sql": "department || sex || (age >= 35)"}}
    ratios = {"age": ["0-34", "35+", "Total"], "males_per_100_females": [20, 160, 100]}
    built = estimated(
        tmp_path,
        {"covariates": saturated},
        "+population_benchmarks +coverage_estimates",
        sex_ratios=ratios,
        **samples(),
    )
    assert built.ok, built.output
    found = built.work("from coverage_estimates").set_index("domain_value")
    for row in pd.read_csv(FIXTURE / "post_stratified.csv").itertuples():
        own = found.loc[row.domain, [row.measure, f"{row.measure}_se"]]
        assert list(own) == pytest.approx([row.estimate, row.se], rel=1e-6), row
    whole = found.loc["all"]
    assert whole.population_ci_high - whole.population == pytest.approx(
        1.959964 * whole.population_se
    )
    assert whole.clusters == 40 and found.clusters["A"] == 20
    benchmarks = built.work("select sum(population) as n from population_benchmarks")
    assert benchmarks.n[0] == pytest.approx(whole.population)
    assert "Set `calibration.missed_members: survey`" in built.output


def test_what_the_survey_lacks_shrinks_and_certainty_units_count_as_one(tmp_path):
    homeless = {"household_id": ["x", "y"], "department": "A", "segment_id": 1, "sex": "male"}
    found = pd.DataFrame(
        {"cluster": np.arange(200) % 4, "weight": 2, "department": "A", "sex": "male", "age": 30}
        | {"matched": np.arange(200) % 5 > 0, "mover": None, "stratum": np.arange(200) % 4 > 0}
    )
    movers = found[:10].assign(mover=["in", "out"] * 5, matched=[1, 0] * 4 + [0, 0])
    built = estimated(
        tmp_path,
        {},
        "+coverage_estimates input_files",
        extra=homeless | {"age": 30, "dwelling_type": "homeless"},
        pes_persons=pd.concat([found.astype({"matched": int}), movers]),
    )
    assert built.ok, built.output
    whole = built.work("from coverage_estimates").iloc[0]
    assert whole.population == pytest.approx((whole.enumerated - 2) / 0.8 + 2)
    assert whole.erroneous == whole.duplicates == 0 and pd.isna(whole.omitted_within_households)
    for finding in (
        "the survey has nobody in 4 class(es): department = B",
        "1 strata have one cluster",
        "1 department(s) have under 10 clusters",
        "out-movers were not used",
    ):
        assert finding in built.output


def test_bad_cells_are_named_with_their_file_and_row(tmp_path):
    found, checked = samples().values()
    found = found.astype({"matched": object, "weight": float})
    found.loc[[1, 2, 3], "matched"] = [1.5, 2, -0.1]
    found.loc[[4, 5], "weight"] = [0, -1]
    checked.loc[6, "weight"] = None
    built = estimated(tmp_path, {}, pes_persons=found, pes_person_enumerations=checked)
    assert not built.ok
    for finding in (
        "pes_persons.csv: column `matched` cannot be read in 3 cases: data row 2 (1.5); data row 3",
        "pes_persons.csv: column `weight` cannot be read in 2 cases: data row 5 (0",
        "pes_person_enumerations.csv: column `weight` is empty in 1 case: data row 7",
    ):
        assert finding in built.output


def test_a_survey_that_does_not_fit_the_census_stops_the_build(tmp_path):
    found, checked = samples().values()
    found.loc[8, "department"] = "Z"
    covariates = {
        "rural": {"sql": "segment_type"},
        "tall": {"sql": "segment_id = '1'"},
        "wrong": {"sql": "no_such_column"},
    }
    built = estimated(
        tmp_path,
        {"covariates": covariates},
        pes_persons=found,
        pes_person_enumerations=checked.assign(correct=0),
        sex_ratios={"age": ["0-34", "30+"], "males_per_100_females": 100},
    )
    assert not built.ok
    for finding in (
        "pes_persons.csv: column `department` names a department that the census lacks in 1 "
        "row(s): data row 9 (Z)",
        "`rural` has the values `0` and `1`, and the census has `rural` and `urban`",
        "pes_persons has no values of `tall`",
        "`benchmarks.covariates.wrong.sql` cannot be computed",
        "no row has `correct` true",
        "start at 30 overlap",
    ):
        assert finding in built.output
