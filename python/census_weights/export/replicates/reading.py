"""Reads the terms of `se` from a release."""

from itertools import pairwise
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.replicates import CommonErrors, Design, SurveyErrors
from census_weights.pipeline.variance_forms import keyed_matrix
from census_weights.release.reading import complete_tables

Keys = NDArray[Any]


def read_design(database: DuckDBPyConnection) -> tuple[Design, list[str]]:
    """The design, with households in the order of their keys, and the departments' codes."""
    complete_tables(database)
    keys, stratum, weights, squares, regression, reserve = _columns(
        database,
        """select
            household_key, terms.stratum, terms.weight, residual_factor, regression_weight,
            if(is_certainty, 0, terms.weight / household_size)
        from _households as terms inner join household_weights using (household_key)
        order by household_key""",
    )
    strata, centrings, counts = _columns(
        database, "select stratum, centring_factor, count_factor from variance_strata order by 1"
    )
    names, starts = _columns(
        database,
        "select department, min(household_key) from household_weights group by 1 order by 2",
    )
    errors, x = _totals(database, keys)
    localities = """select household_key, locality_control_key, 1 from variance_households
        where locality_control_key is not null"""
    position = np.searchsorted(strata, stratum)
    (sources,) = _columns(
        database,
        "select source_key from coefficient_sources union select source_key from total_sources "
        "order by 1",
    )
    common = [_rates(database, strata, position)]
    common += [_coefficients(database, keys, sources)] if len(sources) else []
    design = Design(
        weights=weights,
        squares=squares,
        strata=position,
        centrings=centrings,
        counts=counts,
        common=common,
        localities=_matrix(database, localities, keys),
        x=x,
        total_errors=errors,
        regression_weights=regression,
        reserve_weights=reserve,
        departments=[
            slice(*ends) for ends in pairwise([*np.searchsorted(keys, starts), len(keys)])
        ],
        survey=_survey(database, keys, sources) if len(sources) else None,
    )
    return design, list(names)


def _totals(database: DuckDBPyConnection, keys: Keys) -> tuple[NDArray[Any], sparse.csr_array]:
    """The standard errors of the totals that bind, and their columns of x."""
    # An earlier release has no `calibrated_se`, and its standard errors hold `se` alone.
    given = database.sql("from control_totals").columns
    error = "calibrated_se" if "calibrated_se" in given else "se"
    control_keys, errors = _columns(
        database,
        f"select control_key, coalesce({error}, 0) from control_totals where is_binding order by 1",
    )
    values = """
        from (
            select household_key, cell_key as control_key, members from household_controls
            union all
            select household_key, control_key, value from household_control_values
        )
        where control_key in (select control_key from control_totals where is_binding)"""
    return errors, _matrix(database, values, keys, control_keys)


def _rates(database: DuckDBPyConnection, strata: Keys, position: Keys) -> CommonErrors:
    (rates,) = _columns(database, "select distinct rate_key from variance_loadings order by 1")
    loadings = "select stratum, rate_key, loading from variance_loadings"
    sources = "select rate_key, source_key, deviation from variance_sources"
    return CommonErrors(
        1.0,
        _matrix(database, loadings, strata, rates)[position],
        _matrix(database, sources, rates),
    )


def _coefficients(database: DuckDBPyConnection, keys: Keys, sources: Keys) -> CommonErrors:
    """The errors of the two regressions of a propensity, which have their sources in common."""
    (term_keys,) = _columns(
        database, "select distinct term_key from coefficient_sources order by 1"
    )
    entries = """select household_key, term_key, value from household_terms
        where term_key in (select term_key from coefficient_sources)"""
    terms = _matrix(database, entries, keys, term_keys)
    slopes = "select first_slope, second_slope from _households order by household_key"
    moved = [sparse.diags_array(own.astype(float)) @ terms for own in _columns(database, slopes)]
    rows = "select term_key, source_key, deviation from coefficient_sources where regression = "
    deviations = [_matrix(database, f"{rows}{number}", term_keys, sources) for number in (1, 2)]
    return CommonErrors(1.0, sparse.hstack(moved, "csr"), sparse.vstack(deviations, "csr"))


def _survey(database: DuckDBPyConnection, keys: Keys, sources: Keys) -> SurveyErrors:
    (binding,) = _columns(
        database, "select control_key from control_totals where is_binding order by 1"
    )
    of_sizes = "from total_sources where moves = 'multiplier'"
    (classes,) = _columns(database, f"select distinct control_key {of_sizes} order by 1")
    members = f"""select household_key, control_key, value from household_control_values
        where control_key in (select control_key {of_sizes})"""
    entries = "select control_key, source_key, deviation"
    return SurveyErrors(
        _matrix(database, f"{entries} from total_sources where moves = 'total'", binding, sources),
        _matrix(database, members, keys, classes),
        _matrix(database, f"{entries} {of_sizes}", classes, sources),
    )


def _columns(database: DuckDBPyConnection, query: str) -> list[NDArray[Any]]:
    return [column.to_numpy() for column in database.sql(query).to_arrow_table().columns]


def _matrix(
    database: DuckDBPyConnection, query: str, rows: Keys, columns: Keys | None = None
) -> sparse.csr_array:
    """The matrix whose entries `query` gives as row key, column key and value."""
    row, column, values = _columns(database, query)
    columns = np.unique(column) if columns is None else columns
    return keyed_matrix(values.astype(float), row, rows, column, columns)
