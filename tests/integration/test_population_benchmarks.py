"""Population benchmarks from every source, through the real dbt models."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import PchipInterpolator

from harness import REAL_DATA, ROOT, build, needs_real_data, write_census

SEXES = ("female", "male")
COLUMNS = ["department", "sex", "age", "population"]

# As printed in the R package DemoTools, after Shryock and Siegel (1973).
FIRST_TEN_YEARS = [
    [0.3616, -0.2768, 0.1488, -0.0336],
    [0.2640, -0.0960, 0.0400, -0.0080],
    [0.1840, 0.0400, -0.0320, 0.0080],
    [0.1200, 0.1360, -0.0720, 0.0160],
    [0.0704, 0.1968, -0.0848, 0.0176],
    [0.0336, 0.2272, -0.0752, 0.0144],
    [0.0080, 0.2320, -0.0480, 0.0080],
    [-0.0080, 0.2160, -0.0080, 0.0000],
    [-0.0160, 0.1840, 0.0400, -0.0080],
    [-0.0176, 0.1408, 0.0912, -0.0144],
]
MIDDLE_PANEL = [
    [-0.0128, 0.0848, 0.1504, -0.0240, 0.0016],
    [-0.0016, 0.0144, 0.2224, -0.0416, 0.0064],
    [0.0064, -0.0336, 0.2544, -0.0336, 0.0064],
    [0.0064, -0.0416, 0.2224, 0.0144, -0.0016],
    [0.0016, -0.0240, 0.1504, 0.0848, -0.0128],
]


NARROW_GROUPS = {
    "singles first": [*range(5), *range(5, 45, 5)],
    "singles last": [*range(0, 30, 5), *range(30, 41)],
    "abridged": [0, 1, *range(5, 45, 5)],
}


def people(rows):
    """A flat person file of one-person households, from (department, sex, age, count)."""
    counts = pd.DataFrame(rows, columns=COLUMNS)
    persons = counts.loc[counts.index.repeat(counts.pop("population"))]
    return persons.assign(household_id=range(len(persons)), segment_id="1")


def grouped(department, sex, edges, totals):
    """Benchmark rows for the groups that start at `edges`. The last is open."""
    labels = [f"{a}-{b - 1}" if b > a + 1 else str(a) for a, b in pairwise(edges)]
    ages = [*labels, f"{edges[-1]}+"]
    return pd.DataFrame(dict(zip(COLUMNS, (department, sex, ages, totals), strict=True)))


def benchmarks_of(directory, options, persons=None, inputs=None, **tables):
    settings = {"propensity": {"model": "none"}, "benchmarks": options, "inputs": inputs}
    if persons is None:
        given = tables.get("benchmarks", tables.get("base_population"))
        persons = people((name, "male", 1, 1) for name in sorted(set(given.get("department", "A"))))
    write_census(directory, settings, persons=persons, **tables)
    built = build(directory, "+population_benchmarks")
    assert built.ok, built.output
    return built, built.work("from population_benchmarks order by department, sex, age_from")


def series(table, department, sex="male"):
    return table.query("department == @department and sex == @sex").population.to_numpy()


@pytest.fixture(scope="module")
def sprague(tmp_path_factory):
    """One department per case. A bump of one person in a group reveals its multipliers."""
    five_years = np.arange(0, 30, 5)
    years = np.arange(40.0)
    cubic = 900 + 30 * years - 2 * years**2 + 0.02 * years**3
    parts = [grouped(f"bump{k}", "male", five_years, 1000 + np.eye(6)[k]) for k in range(6)]
    parts += [
        grouped("cubic", "male", range(0, 45, 5), [*cubic.reshape(-1, 5).sum(axis=1), 77]),
        grouped("four", "male", range(0, 25, 5), [*cubic[:20].reshape(-1, 5).sum(axis=1), 77]),
        grouped("cliff", "male", five_years, [5000, 4000, 10, 0, 3, 9]),
        pd.DataFrame([("A", "male", age, 7.5) for age in (1, 2, 104)], columns=COLUMNS),
        grouped("errors", "male", range(0, 25, 5), [500, 400, 300, 200, 9]).assign(
            se=[10, 20, None, 0, 3]
        ),
        pd.DataFrame(
            {"age": ["0", "1", "2+", "Not stated", "Total"], "population": [10, 30, 60, 20, 120]}
        ).assign(department="unknown", sex="male", se=[3, None, 1, 4, 9]),
    ]
    for name, edges in NARROW_GROUPS.items():
        parts.append(grouped(name, "male", edges, [*np.add.reduceat(cubic, edges[:-1]), 77]))
    directory = tmp_path_factory.mktemp("sprague")
    return benchmarks_of(directory, {}, benchmarks=pd.concat(parts))[1], cubic


def test_sprague_applies_the_published_multipliers(sprague):
    found = np.column_stack([series(sprague[0], f"bump{k}")[:25] - 200 for k in range(6)])
    published = np.zeros((25, 6))
    published[:10, :4] = FIRST_TEN_YEARS
    published[10:15, :5] = MIDDLE_PANEL
    published[15:, 1:5] = np.flip(FIRST_TEN_YEARS)
    np.testing.assert_allclose(found, published, atol=1e-10)


def test_sprague_recovers_a_cubic_and_keeps_the_open_group(sprague):
    table, cubic = sprague
    np.testing.assert_allclose(series(table, "cubic"), [*cubic, 77], rtol=1e-12)
    np.testing.assert_allclose(series(table, "four"), [*cubic[:20], 77], rtol=1e-12)
    assert table.query("department == 'cubic' and age_to.isna()").age_from.tolist() == [40]


def test_sprague_keeps_totals_without_going_negative_at_a_cliff(sprague):
    years = series(sprague[0], "cliff")
    assert years.min() == 0
    np.testing.assert_allclose(years[:25].reshape(5, 5).sum(axis=1), [5000, 4000, 10, 0, 3], 1e-14)


def test_single_years_pass_unchanged_and_the_oldest_is_open(sprague):
    rows = sprague[0].query("department == 'A'")[["age_from", "age_to", "population"]]
    assert rows.fillna(-1).to_numpy().tolist() == [[1, 1, 7.5], [2, 2, 7.5], [104, -1, 7.5]]


@pytest.mark.parametrize("name", NARROW_GROUPS)
def test_sprague_keeps_single_years_and_lets_them_inform_the_groups(sprague, name):
    table, cubic = sprague
    np.testing.assert_allclose(series(table, name), [*cubic, 77], rtol=1e-12)


def test_the_years_of_a_group_share_its_variance_as_they_share_its_persons(sprague):
    table, _ = sprague
    years = table.query("department == 'errors'")
    per_person = np.repeat([100 / 500, 400 / 400, np.nan, 0, 9 / 9], [5, 5, 5, 5, 1])
    np.testing.assert_allclose(years.se**2, per_person * years.population)
    assert table.query("department == 'cubic'").se.isna().all()


def test_persons_of_unknown_age_are_spread_with_their_variance(sprague):
    rows = sprague[0].query("department == 'unknown'")
    np.testing.assert_allclose(rows.population, [12, 36, 72])
    np.testing.assert_allclose(rows.se**2, [9 + 1.6, 4.8, 1 + 9.6])


def test_sprague_seed_sums_to_the_group_itself():
    seed = pd.read_csv(ROOT / "seeds" / "sprague_multipliers.csv")
    sums = seed.groupby(["panel", "group_offset"]).multiplier.sum().reset_index()
    np.testing.assert_allclose(sums.multiplier, sums.group_offset == 0, atol=1e-12)


def test_spline_equals_scipy_for_groups_of_any_width(tmp_path):
    rng = np.random.default_rng(1)
    cases = {}
    for case in range(40):
        edges = np.r_[0, rng.choice([1, 4, 5, 10], 1 + case % 9).cumsum()]
        cases[f"case{case}"] = edges, rng.integers(900, size=len(edges)) * (edges % 7 != 1)
    given = pd.concat(grouped(name, "male", *case) for name, case in cases.items())
    _, table = benchmarks_of(tmp_path, {"age_groups": "spline"}, benchmarks=given)
    for name, (edges, totals) in cases.items():
        cumulative = PchipInterpolator(edges, np.r_[0, totals[:-1].cumsum()])
        expected = [*np.diff(cumulative(np.arange(edges[-1] + 1))), totals[-1]]
        np.testing.assert_allclose(series(table, name), expected, atol=1e-9, err_msg=name)


def test_kept_groups_without_a_department_serve_a_census_of_one(tmp_path):
    given = grouped(None, "male", [0, 15, 65], [20, 50, 9]).drop(columns="department")
    given.loc[3] = ["male", "999", 5]
    inputs = {"benchmarks": {"unknown_age": "drop", "missing": {"age": [999]}}}
    _, table = benchmarks_of(tmp_path, {"age_groups": "keep"}, None, inputs, benchmarks=given)
    assert table.drop(columns="se").fillna(-1).to_numpy().tolist() == [
        ["A", "male", 0, 14, 20],
        ["A", "male", 15, 64, 50],
        ["A", "male", 65, -1, 9],
    ]


def test_combined_census_adds_the_administrative_rows(tmp_path):
    enumerated = people([("A", "male", 30, 3), ("A", "female", 30, 2), ("B", "male", 30, 4)])
    administrative = people([("A", "male", 30, 2), ("A", "male", 71, 1)])
    persons = pd.concat(
        [
            enumerated.assign(source="enumerated"),
            administrative.assign(source="administrative", household_id=None, segment_id=None),
        ]
    )
    _, table = benchmarks_of(tmp_path, {"source": "combined_census"}, persons)
    assert table.drop(columns="se").fillna(-1).to_numpy().tolist() == [
        ["A", "female", 30, -1, 2],
        ["A", "male", 30, 30, 5],
        ["A", "male", 71, -1, 1],
        ["B", "male", 30, -1, 4],
    ]


@pytest.mark.parametrize("age_groups", ["sprague", "keep"])
def test_projection_equals_a_year_by_year_cohort_projection(tmp_path, age_groups):
    rng = np.random.default_rng(2)
    base, components, expected = [], [], {}
    for department, sex, level in [("A", "male", 100), ("A", "female", 120), ("B", "male", 300)]:
        base.append(grouped(department, sex, range(0, 25, 5), [5 * level] * 4 + [900]))
        cohorts = np.array([level] * 20 + [900], dtype=float)
        for year in (2021, 2022, 2023):
            births = rng.integers(80, 120)
            deaths, migrants = rng.integers(5, size=24), rng.integers(-5, 6, size=24)
            cohorts = np.r_[births, cohorts[:19], cohorts[19:].sum()]
            np.add.at(cohorts, np.minimum(np.arange(24), 20), migrants - deaths)
            key = {"department": department, "sex": sex, "year": year}
            components.append(key | {"births": births})
            components += [
                key | {"age": age, "deaths": deaths[age], "net_migration": migrants[age]}
                for age in range(24)
            ]
        starts = np.arange(0, 21, 5 if age_groups == "keep" else 1)
        expected[department, sex] = np.add.reduceat(cohorts, starts)
    _, table = benchmarks_of(
        tmp_path,
        {"source": "projection", "age_groups": age_groups},
        base_population=pd.concat(base).assign(se=[10, 20, 30, 40, 50] * 3),
        demographic_components=pd.DataFrame(components).convert_dtypes(),
    )
    for key, cohorts in expected.items():
        np.testing.assert_allclose(series(table, *key), cohorts, rtol=1e-12)
    # Three years on, births fill the first three ages, and each cohort has kept its variance.
    variances = np.r_[np.zeros(3), np.repeat([100, 400, 900, 1600], 5) / 5, 2500]
    found = table.query("department == 'B'").se.fillna(0) ** 2
    np.testing.assert_allclose(found, np.add.reduceat(variances, starts))


def test_margins_recover_a_table_that_the_census_missed_by_department_and_by_age(tmp_path):
    counted = np.array([[30, 10, 5, 20, 8, 9], [4, 25, 12, 6, 31, 2], [9, 9, 1, 14, 3, 22]])
    truth = counted * np.outer([1, 2, 3], [1, 2, 1, 3, 2, 1])
    cells = [(sex, age) for sex in SEXES for age in (3, 40, 90)]
    persons = people(
        (department, *cell, count)
        for department, row in zip("ABC", counted, strict=True)
        for cell, count in zip(cells, row, strict=True)
    )
    by_age = truth.sum(axis=0).reshape(2, 3) * 1.0005
    national = pd.concat(grouped(None, SEXES[k], [0, 15, 65], by_age[k]) for k in range(2))
    built, table = benchmarks_of(
        tmp_path,
        {"source": "margins", "age_groups": "keep"},
        persons,
        benchmarks=national.drop(columns="department").assign(se=np.arange(6)),
        department_totals={"department": list("ABC"), "population": truth.sum(axis=1)},
    )
    np.testing.assert_allclose(table.population, truth.ravel(), rtol=1e-11)
    variances = (np.arange(6) / 1.0005) ** 2 * truth / truth.sum(axis=0)
    np.testing.assert_allclose(table.se**2, variances.ravel(), rtol=1e-10)
    assert built.statuses["benchmark_margins_agree"] == "warn"
    assert f"department_totals to {truth.sum():.2f}" in built.output
    reported = built.work("from benchmark_margins where margin = 'sex_age' order by sex, age_from")
    np.testing.assert_allclose(reported.given, by_age.ravel())
    np.testing.assert_allclose(reported.reconciled, truth.sum(axis=0))


@needs_real_data
@pytest.mark.slow
def test_uruguays_published_margins_are_both_met(tmp_path):
    """The enumerated persons are simulated, and so few that many cells are empty."""
    by_department = REAL_DATA / "uruguay" / "population_2023_by_department.csv"
    by_age = REAL_DATA / "uruguay" / "population_2023_by_sex_age5.csv"
    departments = pd.read_csv(by_department, dtype={"code": str})
    rng = np.random.default_rng(3)
    persons = people(
        (code, sex, age, rng.poisson(total / 40_000))
        for code, total in zip(departments.code, departments.population, strict=True)
        for sex in SEXES
        for age in range(1, 95)
    )
    inputs = {
        "benchmarks": {"path": str(by_age), "columns": {"age": "age_group"}},
        "department_totals": {"path": str(by_department), "columns": {"department": "code"}},
    }
    built, table = benchmarks_of(tmp_path, {"source": "margins"}, persons, inputs)
    assert len(table) == 19 * 2 * 81
    assert table.population.min() > 0
    assert built.statuses["benchmark_margins_agree"] == "pass"
    for keys, published in [
        ("department", departments),
        (["sex", table.age_from // 5], pd.read_csv(by_age)),
    ]:
        np.testing.assert_allclose(
            table.groupby(keys).population.sum(), published.population, 1e-12
        )
