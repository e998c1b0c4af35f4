"""Every propensity model's `se`, against a direct computation, in indicators and macros."""

import numpy as np
import pandas as pd
import pytest

import direct_variance as direct
from census_weights.simulate import make_region, simulate_replicates
from harness import build, write_census

EXPRESSIONS = {"rural": "segment_type = 'rural'", "schooling": "years_of_schooling"}
COMMON = {
    "indicators": {name: {"sql": sql} for name, sql in EXPRESSIONS.items()},
    "domains": ["department", "sex"],
    "diagnosis": {"compare_estimators": False},
}
COVARIATES = {"rooms": {"unit": "household", "sql": "coalesce(rooms, 2)"}}
CONTROLS = {
    "homes": {"unit": "household", "by": ["department"], "totals": "homes.csv"},
    "workers": {"sql": "coalesce(employed, false)", "by": ["sex"], "totals": "workers.csv"},
    "rooms": {"unit": "household", "sql": "coalesce(rooms, 0)", "totals": "rooms.csv"}
    | {"tolerance": 0.5},
}


def contacted_only(directory):
    households = pd.read_parquet(directory / "households.parquet")
    persons = pd.read_parquet(directory / "persons.parquet")
    linked = households.linked.astype("boolean").groupby([households[k] for k in direct.SEGMENT])
    counts = linked.agg(web_households="count", linked_households="sum").reset_index()
    counts.to_parquet(directory / "segments.parquet")
    kept = households[households.linked.fillna(True).astype(bool)]
    kept.drop(columns=["mode", "linked"]).to_parquet(directory / "households.parquet")
    persons[persons.household_id.isin(kept.household_id)].to_parquet(directory / "persons.parquet")


def with_totals(directory):
    """Totals near the truth: by department, across departments, and one that does not bind."""
    households = pd.read_parquet(directory / "truth" / "households.parquet")
    workers = pd.read_parquet(directory / "truth" / "persons.parquet").groupby("sex").employed.sum()
    benchmarks = pd.read_csv(directory / "benchmarks.csv", dtype={"department": str})
    write_census(
        directory,
        benchmarks=benchmarks.assign(se=0.02 * benchmarks.population),
        homes={"department": ["001", "002"], "total": len(households), "se": [4, None]},
        workers={"sex": workers.index, "total": 2 * workers.to_numpy(float), "se": [3, 5]},
        rooms={"total": [2 * households.rooms.sum()]},
    )


def with_survey(directory):
    with_totals(directory)
    rng = np.random.default_rng(4)
    rooms = rng.integers(1, 6, 900)
    design = {"rooms": rooms, "weight": rng.uniform(1, 3, 900), "cluster": np.arange(900) // 20}
    write_census(
        directory,
        pes_households=design | {"matched": rng.random(900) < 0.78 + 0.03 * rooms},
        pes_enumerations=design | {"correct": rng.random(900) < 0.96},
    )


OMITTED = {"adjust": "omitted", "g_bounds": None, "weight_bounds": None}
SCENARIOS = {
    "linkage_rate": (direct.linkage_rate_se, contacted_only, {"weight_cap": 1.45}, {}),
    "none": (direct.none_se, None, {}, {}),
    "hot_deck": (direct.hot_deck_se, None, {}, {}),
    "dual_system": (direct.dual_system_omitted_se, with_totals, {"weight_cap": None}, OMITTED),
    "fitted": (direct.regression_se, with_totals, {"covariates": COVARIATES}, OMITTED),
    "survey": (direct.regression_se, with_survey, {"covariates": COVARIATES}, {}),
}


def write_scenario(directory, model):
    _, prepare, propensity, calibration = SCENARIOS[model]
    settings = COMMON | {
        "propensity": {"model": model} | propensity,
        "calibration": {"min_cell_households": 200} | calibration,
        "controls": CONTROLS if prepare in (with_totals, with_survey) else {},
    }
    region = make_region(5000, seed=3, segment_size=300)
    simulate_replicates(directory, region, 2, 5, settings=settings, localities=model != "none")
    if prepare:
        prepare(directory)
    return directory


@pytest.fixture(scope="module", params=SCENARIOS)
def scenario(request, tmp_path_factory):
    built = build(write_scenario(tmp_path_factory.mktemp(request.param), request.param))
    assert built.ok, built.output
    return built, SCENARIOS[request.param][0]


def direct_se(scenario, expression):
    built, formula = scenario
    return formula(built, direct.household_totals(built, expression))


def mean_part(built, expression, inside):
    """The linearised variable of the mean of `expression` where `inside` holds."""
    inside = f"coalesce({inside} and ({expression}) is not null, false)::int"
    value = f"coalesce(({expression})::double, 0)"
    total, size = built.query(
        f"select sum(weight * {inside} * {value}), sum(weight * {inside}) from weighted_persons"
    ).iloc[0]
    return f"{inside} * ({value} - {total / size:.17e}) / {size:.17e}"


@pytest.mark.parametrize("indicator", EXPRESSIONS)
@pytest.mark.parametrize(
    ("domain", "value"), [("all", "all"), ("department", "002"), ("sex", "female")]
)
def test_totals_and_means(scenario, indicator, domain, value):
    built, expression = scenario[0], EXPRESSIONS[indicator]
    column = "'all'" if domain == "all" else domain
    inside = f"{column} = '{value}'"
    for statistic, variable in (
        ("total", f"({inside})::int * ({expression})::double"),
        ("mean", mean_part(built, expression, inside)),
    ):
        found = built.query(
            f"select se from estimate_{statistic}({expression}, domain := {column}) "
            f"where domain_value = '{value}' union all select se from indicator_estimates where "
            f"(indicator, statistic, domain_value) = ('{indicator}', '{statistic}', '{value}')"
        )
        assert list(found.se) == pytest.approx([direct_se(scenario, variable)] * 2, rel=1e-8)


def test_a_difference_holds_the_covariance_of_its_groups(scenario):
    built, groups = scenario[0], ("sex = 'male'", "department = '001'")
    first, second = (mean_part(built, "employed", group) for group in groups)
    found = built.query(f"from estimate_difference(employed, {', '.join(groups)})")
    assert found.se[0] == pytest.approx(direct_se(scenario, f"{first} - {second}"), rel=1e-8)


def test_a_table_equals_the_totals_and_means_that_it_holds(scenario):
    built = scenario[0]
    table = built.query("from estimate_table(department, employed, subset := age >= 15)")
    for measure, call in {
        "count": "total(department = '002' and employed, subset := age >= 15)",
        "row_share": "mean(employed, subset := age >= 15 and department = '002')",
        "column_share": "mean(department = '002', subset := age >= 15 and employed)",
    }.items():
        found = table[table.measure == measure].query(
            "row_value == '002' and column_value == 'true'"
        )
        expected = built.query(f"from estimate_{call}").drop(columns="records")
        pd.testing.assert_frame_equal(
            found[expected.columns].reset_index(drop=True), expected, rtol=1e-8
        )


def test_a_total_with_an_error_has_just_that_error(scenario):
    built = scenario[0]
    errors = built.query("select se from control_totals where control = 'workers' order by se").se
    found = built.query("from estimate_total(coalesce(employed, false), domain := sex)")
    if len(errors):
        assert sorted(found.se) == pytest.approx([3, 5], rel=1e-6)
        assert not built.query("from control_totals where control = 'rooms'").is_binding.any()
    else:
        assert built.query("from estimate_total(sex = 'male')").se[0] == 0
