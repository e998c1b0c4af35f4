"""The table `coverage_fit`, and the errors that it holds."""

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.methods.arrays import Floats, Integers
from census_weights.methods.survey_errors import Errors

FIT = pa.schema(
    {
        "regression": pa.int32(),
        "model": pa.string(),
        "term_key": pa.int32(),
        "covariate": pa.string(),
        "category": pa.string(),
        "term": pa.string(),
        "persons": pa.int64(),
        "clusters": pa.int64(),
        "coefficient": pa.float64(),
        "note": pa.string(),
        "source_keys": pa.list_(pa.int32()),
        "deviations": pa.list_(pa.float64()),
        "cluster_names": pa.list_(pa.string()),
        "influences": pa.list_(pa.float64()),
    }
)


def coverage_source_keys(count: int) -> Integers:
    """They are negative, so that no source of a propensity model has the same."""
    return -np.arange(1, count + 1)


def read_errors(fit: DuckDBPyRelation) -> tuple[Errors, Floats]:
    """How the clusters move the coefficients, and the square root of their covariance."""
    table = fit.order("regression, term_key").to_arrow_table()
    if not len(table):
        nothing = np.zeros((0, 0))
        return Errors([], nothing, nothing), nothing
    influences, root = (np.vstack(table[name].to_numpy()) for name in ("influences", "deviations"))
    return Errors(table["cluster_names"][0].as_py(), influences, root[:, :0]), root
