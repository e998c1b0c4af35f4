"""The table that both models' regressions fill."""

import pyarrow as pa

from census_weights.methods.propensity import Term
from census_weights.pipeline.departments import Columns

FIT = pa.schema(
    {
        "department": pa.string(),
        "regression": pa.int32(),
        "model": pa.string(),
        "position": pa.int32(),
        "term": pa.string(),
        "term_key": pa.int32(),
        "households": pa.int64(),
        "coefficient": pa.float64(),
        "note": pa.string(),
        "census_mean": pa.float64(),
        "survey_mean": pa.float64(),
        "survey_mean_se": pa.float64(),
        "survey_households": pa.int64(),
        "segment_sd": pa.float64(),
        "source_keys": pa.list_(pa.int32()),
        "deviations": pa.list_(pa.float64()),
    }
)


def as_terms(rows: Columns) -> list[Term]:
    """Rows of `propensity_terms`, as the regressions take them."""
    return list(map(Term, rows["covariate"], rows["kind"]))
