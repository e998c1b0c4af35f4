"""The quality marks of tables follow how hard each area was to count."""

import duckdb
import numpy as np
import pytest

from census_weights.export.labels import read_labels
from census_weights.export.tables.planning import plan_table
from census_weights.export.tables.protecting import Protected
from census_weights.export.tables.quality import Band, VarianceFunction, rate
from census_weights.settings.tables import Table

# A band for each whole percent, so that a mark's position is its coefficient of variation.
PERCENTS = [Band(str(cv), "", cv) for cv in range(100)]
CENSUS = VarianceFunction(noise=0, slope=0.25, least=5)
# Segment 1 of A was counted whole. That of B has weight 2, so b = 1, and with k = 1/32 and a rate
# whose error adds (0.25 × 0.5)² × 2, c = 1/16. Segment 2 of B is an institution.
RELEASE = """
    create table variance_strata as from (values
        (1, 'A', '1', 1.0, false, 0.0, 0.0),
        (2, 'B', '1', 2.0, false, 0.25 + 1 / 32, 0.25),
        (3, 'B', '2', 1.0, true, 0.0, 0.0)
    ) as t (stratum, department, segment_id, weight, is_certainty, count_factor, centring_factor);
    create table calibration_cells (cell_key integer);
    create table variance_loadings as select 2 as stratum, 1 as rate_key, -0.25 as loading;
    create table variance_sources as select 1 as rate_key, 0.5 as deviation from range(2);
    create table weighted_persons as
    select
        100 * stratum + n as household_key, 1 as household_size, stratum, department, segment_id,
        weight, n % 2 as trait, stratum = 2 as is_remote
    from variance_strata, range(100) as households (n);
    create table weighted_households as from weighted_persons;
    create table variance_households as
    select household_key, stratum, weight, 1 - 1 / weight as square_factor from weighted_persons;
"""


def cv(table, rows, figures, columns=((),)):
    with duckdb.connect() as database:
        database.execute(RELEASE)
        plan = plan_table(database, "t", Table(**table), read_labels(database))
        protected = Protected(plan, rows, list(columns), np.array(figures))
        return rate(database, protected, CENSUS, 2.5, PERCENTS).tolist()


def hard(figure):
    return int(100 * (2.5 * 4 + figure + figure**2 / 16) ** 0.5 / figure)


@pytest.mark.parametrize("unit", ["person", "household"])
def test_an_area_has_its_own_variance_and_none_is_better_than_the_census(unit):
    rows = [("A", "1"), ("B", "1"), ("B", "2"), ()]
    found = cv({"unit": unit, "rows": "segment"}, rows, [[120]] * 4)
    assert found == [[4], [hard(120)], [4], [4]]


def test_a_mark_knows_the_figure_and_the_area_but_not_the_cell():
    columns = [(), ("0",), ("1",)]
    rows, figures = [("B", "1")] * 2, [[40, 40, 40], [20, 4, 0]]
    found = cv({"rows": "segment", "columns": "trait"}, rows, figures, columns)
    assert found == [[hard(40)] * 3, [hard(20), 99, 99]]


@pytest.mark.parametrize(
    ("table", "row", "column"),
    [
        ({"rows": "is_remote"}, ("true",), ()),
        ({"rows": "trait", "columns": "segment"}, ("1",), ("B", "1")),
        ({"rows": ["trait", "segment"], "columns": "department"}, ("1", "1"), ("B",)),
        ({"rows": "trait", "subset": "is_remote and trait = 1"}, ("1",), ()),
    ],
)
def test_an_area_is_known_however_the_table_names_it(table, row, column):
    assert cv(table, [row], [[30]], [column]) == [[hard(30)]]
