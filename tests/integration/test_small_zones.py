"""Totals that are solved zone by zone give what one dense system gives."""

from dataclasses import replace

import duckdb
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import direct_variance
from census_weights.methods.calibration import Block, CalibrationError, Totals, calibrate_country
from census_weights.methods.outcome_model import regress_on_cells
from census_weights.pipeline.controls import control_groups
from census_weights.settings.calibration import Calibration
from census_weights.settings.controls import Control
from harness import build, write_census

ZONES, CELLS = 25, 4


def department(rng, tolerance, households=400):
    """Cells; homes and persons by zone, the last of which follow from the cells; 3 national."""
    members = rng.poisson(0.5, (households, CELLS)) + np.eye(CELLS)[np.arange(households) % CELLS]
    sizes, in_zone = members.sum(axis=1), np.eye(ZONES)[rng.integers(0, ZONES, households)]
    x = np.hstack([members, in_zone, in_zone * sizes[:, None], rng.normal(1, 1, (households, 3))])
    start = rng.uniform(1, 1.3, households)
    reached = (start * rng.choice([0.905, 1.145], households)) @ x
    counts = [CELLS, ZONES, ZONES]
    totals = Totals(
        reached[:-3],
        np.repeat([0, tolerance, 0], counts),
        controls=np.repeat(["benchmarks", "homes", "persons"], counts),
        is_small_zone=np.repeat([False, True, True], counts),
    )
    return Block(sparse.csr_array(x), start, sizes, totals, g_bounds=(0.9, 1.15)), reached[-3:]


@pytest.mark.parametrize("tolerance", [0, 0.005])
@pytest.mark.parametrize("distance", ["linear", "raking", "logit"])
def test_the_weights_are_those_of_the_dense_system(distance, tolerance):
    rng = np.random.default_rng(1)
    blocks, national = zip(*(department(rng, tolerance) for _ in range(2)), strict=True)
    dense = [replace(one, totals=replace(one.totals, is_small_zone=False)) for one in blocks]
    found, expected = (
        list(calibrate_country(own, Totals(sum(national), controls="cars"), distance=distance))
        for own in (blocks, dense)
    )
    for one, other in zip(found, expected, strict=True):
        assert one.weights == pytest.approx(other.weights, rel=1e-8)
        assert one.rank == CELLS
    assert distance == "logit" or any(one.at_bound.any() for one in found)


def test_a_zone_out_of_reach_is_named():
    block, _ = department(np.random.default_rng(2), 0)
    values = block.totals.values * np.where(np.arange(len(block.totals)) == 9, 2, 1)
    block = replace(block, x=block.x[:, :-3], totals=replace(block.totals, values=values))
    with pytest.raises(CalibrationError, match=r"This total cannot be met .*: cell 9 needs"):
        list(calibrate_country([block]))


def test_the_outcome_model_predicts_what_least_squares_does():
    rng = np.random.default_rng(3)
    block, _ = department(rng, 0)
    x, y = block.x.toarray(), rng.normal(size=(400, 2))
    root = np.sqrt(block.start_weights / block.sizes)[:, None]
    zones = np.pad(block.totals.is_small_zone != 0, (0, 3))
    for layout in (zones, np.zeros_like(zones)):
        found = regress_on_cells(
            block.x, sparse.csr_array(y), block.start_weights, block.sizes, zones=layout
        )
        assert x @ found == pytest.approx(x @ np.linalg.lstsq(x * root, y * root)[0], abs=1e-9)


def groups_of(by, limit):
    """1,200 couples in two departments. A `block` has one couple, and a `job` two of them."""
    session = duckdb.connect()
    session.execute(
        """create table household as select key as household_key, 2 as household_size,
            'd' || key % 2 as department, key::text as segment_id from range(1200) as t (key);
        create table person as select *, household_key as block, household_key // 2 as job,
            2 * household_key + member as badge from household, range(2) as t (member)"""
    )
    totals = session.sql(
        f"""select distinct 'c' as control, [{by}::text] as group_values, 'c.csv' as file,
        1 as row_number, 1.0::double as total from person"""
    )
    records = {unit: session.table(unit) for unit in ("person", "household")}
    controls, rules = {"c": Control(by=[by], totals="c.csv")}, Calibration(max_joint_totals=limit)
    return control_groups(records, totals, controls, rules)


def test_zones_have_no_limit():
    groups = groups_of("block", limit=1).to_pandas()
    assert len(groups) == 1200 and groups.is_small_zone.all() and groups.problem.isna().all()


@pytest.mark.parametrize(
    ("by", "count", "where"),
    [("badge", 1200, "1,200 in department d"), ("job", 600, "600 whose groups span departments")],
)
def test_too_many_other_totals_are_refused_until_the_limit_is_raised(by, count, where):
    problem = groups_of(by, limit=count - 1)["problem"][0].as_py()
    assert where in problem and "`controls.c`" in problem and "max_joint_totals" in problem
    assert groups_of(by, limit=count).to_pandas().problem.isna().all()


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """Zones that cross segments and localities, with errors, a tolerance and a national total."""
    rng, count = np.random.default_rng(4), 2400
    key = np.arange(count)
    is_web = rng.random(count) < 0.6
    homes = pd.DataFrame(
        {
            "household_id": key,
            "department": np.where(key < 2100, "large", "small"),
            "segment_id": key // 100,
            "locality_id": key // 700,
            "zone": (key + 3) // 8,
            "mode": np.where(is_web, "CAWI", "CAPI"),
            "linked": pd.Series(rng.random(count) < 0.8, dtype="boolean").where(is_web),
            "cars": rng.integers(0, 3, count),
        }
    )
    persons = pd.DataFrame({"household_id": key.repeat(rng.integers(1, 4, count))})
    for column, values in {"sex": ["male", "female"], "age": [0, 1], "school": range(9)}.items():
        persons[column] = rng.choice(values, len(persons))
    homes["truth"] = rng.uniform(1, 1.25, count)
    joined = persons.merge(homes)

    def total(rows, *by, name="total"):
        return rows.groupby(["department", *by]).truth.sum().rename(name).reset_index()

    by_zone = {"by": ["department", "zone"]}
    settings = {
        "controls": {
            "homes": by_zone | {"unit": "household", "totals": "homes.csv", "tolerance": 0.01},
            "pupils": by_zone | {"sql": "school > 1", "totals": "pupils.csv"},
            "cars": {"unit": "household", "sql": "cars", "totals": "cars.csv"},
        },
        "indicators": {"school": {"sql": "school"}},
        "domains": ["segment_id"],
    }
    directory = write_census(
        tmp_path_factory.mktemp("zones"),
        settings,
        households=homes.drop(columns="truth"),
        persons=persons,
        benchmarks=total(joined, "sex", "age", name="population").assign(se=2.0),
        locality_benchmarks=total(homes, "locality_id", name="households"),
        homes=total(homes, "zone"),
        pupils=total(joined[joined.school > 1], "zone").assign(se=0.3),
        cars=[{"total": homes.truth @ homes.cars, "se": 5}],
    )
    result = build(directory)
    assert result.ok, result.output
    return result


def test_the_dense_matrices_leave_the_zones_out(built):
    zonal = built.query(
        "select department, count(*) from control_totals where is_small_zone group by 1"
    )
    assert zonal.values.tolist() == [["large", 526]]
    widest = "select max(len(linear)) from variance_matrices where department = 'large'"
    assert built.query(widest).iloc[0, 0] == 4 + 3


def test_standard_errors_are_those_of_their_definition(built):
    found = built.query(
        """select estimate, se from indicator_estimates
        where (statistic, domain_value) = ('mean', '3')
        union all select estimate, se from estimate_total(school)"""
    )
    inside = built.query("select sum(weight) from weighted_persons where segment_id = '3'").iloc[
        0, 0
    ]
    mean = f"(segment_id = '3')::int * (school - {found.estimate[0]:.17e}) / {inside:.17e}"
    expected = [
        direct_variance.dual_system_se(built, direct_variance.household_totals(built, variable))
        for variable in (mean, "school")
    ]
    assert list(found.se) == pytest.approx(expected, rel=1e-7)


def test_a_zones_total_has_just_its_own_error(built):
    # Each locality's mean of a residual of 0 is 0.
    found = built.query("from estimate_total(school > 1, subset := zone = 100)")
    assert found.se[0] == pytest.approx(0.3, rel=1e-7)
