"""Runs the regressions of `survey`, and compares the surveys' covariates with the census's."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy import sparse

from census_weights.methods.propensity import fit_survey
from census_weights.methods.survey_errors import Errors, deviations_beside, stacked
from census_weights.pipeline.coverage.fit_table import coverage_source_keys, read_errors
from census_weights.pipeline.departments import Columns, Part, columns_of
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.propensity.fit_table import as_terms
from census_weights.pipeline.propensity.survey_tables import RESPONSES, SurveyTable


def survey_parts(
    terms: DuckDBPyRelation,
    values: DuckDBPyRelation,
    surveys: Mapping[str, DuckDBPyRelation],
    coverage: DuckDBPyRelation,
) -> Iterator[Part]:
    """The coefficients of `matched`, then those of `correct` if there are enumerations.

    They share sources of error with each other and with `coverage`, which is `coverage_fit`.
    """
    parts, errors = zip(*_regressions(terms, values, surveys), strict=True)
    shared, own = deviations_beside(stacked(errors), *read_errors(coverage))
    sources = np.r_[coverage_source_keys(shared.shape[1]), 1 : own.shape[1] + 1]
    for part, rows in zip(parts, np.split(np.hstack([shared, own]), len(parts)), strict=True):
        keys = np.tile(sources, (len(rows), 1))
        yield {**part, "source_keys": as_lists(keys), "deviations": as_lists(rows)}


def _regressions(
    terms: DuckDBPyRelation, values: DuckDBPyRelation, surveys: Mapping[str, DuckDBPyRelation]
) -> Iterator[tuple[Part, Errors]]:
    rows = columns_of(terms.order("term_key").to_arrow_table())
    sums = values.aggregate("term_key, count(*), sum(value)").fetchall()
    found = {key: (households, total) for key, households, total in sums}
    holders, totals = np.array([found.get(key, (0, 0)) for key in rows["term_key"]], float).T
    count = len(holders)
    # A mean is over the households that give the covariate: the intercept, less its nulls.
    nulls = np.flatnonzero(rows["is_missing"])
    givers = np.zeros((count, count))
    givers[0] = 1
    givers[nulls] -= rows["covariate"][nulls, None] == rows["covariate"]
    census_means = totals / np.where(totals @ givers > 0, totals @ givers, np.nan)
    for regression, table in enumerate(SurveyTable.read_all(surveys), 1):
        (sample, clusters), y = table.design, table.responses()
        x = _survey_matrix(table, rows, len(y))
        # A class that the census lacks would take its omissions out of every weight.
        fit = fit_survey(x, as_terms(rows), y, sample, nulls[holders[nulls] == 0].tolist())
        # The matched households, and all enumerations, are a sample of the census itself.
        means, errors = sample.ratios(x, givers, np.flatnonzero(y | (regression == 2)))
        part = {
            "regression": [regression] * count,
            "model": [RESPONSES[table.name]] * count,
            "position": np.arange(1, count + 1),
            "term": rows["term"],
            "term_key": rows["term_key"],
            "households": holders.astype(np.int64),
            "coefficient": fit.coefficients,
            "note": fit.notes,
            "census_mean": pa.array(census_means, from_pandas=True),
            "survey_mean": pa.array(means, from_pandas=True),
            "survey_mean_se": pa.array(errors, from_pandas=True),
            "survey_households": (x != 0).sum(axis=0),
        }
        yield part, Errors(clusters, fit.influences, fit.priors)


def _survey_matrix(table: SurveyTable, terms: Columns, count: int) -> sparse.csr_array:
    """The survey's own values of the terms that `household_terms` has for the census."""
    blocks: list[Any] = [np.ones((count, 1))]
    for covariate, group in groupby(range(1, len(terms["kind"])), terms["covariate"].__getitem__):
        own = list(group)
        if terms["kind"][own[0]] == "number":
            numbers = table.numbers(covariate)
            blocks.append(np.column_stack([np.nan_to_num(numbers), np.isnan(numbers)]))
            continue
        column_of = {name: column for column, name in enumerate(terms["category"][own])}
        given = table.categories(covariate, [name for name in column_of if name is not None])
        # Only a row of weight 0 can have a category that is not a term.
        columns = [column_of.get(name, column_of[None]) for name in given]
        blocks.append(sparse.eye_array(len(own), format="csr")[columns])
    return sparse.hstack([sparse.csr_array(block) for block in blocks], "csr", np.float64)
