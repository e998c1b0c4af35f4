"""Relates undercoverage to the covariates of the segments."""

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.sql import identifier, is_number_id
from census_weights.methods.line import fit_line

KEYS = ["department", "segment_id"]
COUNTS = ("web_households", "linked_households", "absent_households")
LINES = pa.schema(
    {"covariate": pa.string(), "segments": pa.int32()}
    | dict.fromkeys(["correlation", "p_value", "slope", "slope_se", "intercept"], pa.float64())
)


def regress_undercoverage(
    propensities: DuckDBPyRelation, segments: DuckDBPyRelation, poverty: DuckDBPyRelation
) -> pa.Table:
    """A least-squares line per covariate, over the segments that have both values."""
    undercoverage = propensities.select(*KEYS, "undercoverage").df().set_index(KEYS)
    eblup = poverty.filter("source = 'fay_herriot'").select(*KEYS, "poverty").df().set_index(KEYS)
    rows = []
    for name, values in [("fay_herriot", eblup["poverty"]), *numeric_covariates(segments).items()]:
        pairs = undercoverage.assign(x=values).dropna().sort_index()
        if len(pairs) > 2 and (pairs.nunique() > 1).all():
            line = fit_line(pairs["x"].to_numpy(), pairs["undercoverage"].to_numpy())
            rows.append({"covariate": name, "segments": len(pairs)} | line)
    return pa.Table.from_pylist(rows, LINES)


def numeric_covariates(segments: DuckDBPyRelation) -> pd.DataFrame:
    """The numeric covariates that hold any value, indexed by segment."""
    names = [
        name
        for name, kind in zip(segments.columns, segments.types, strict=True)
        if name not in COUNTS and is_number_id(kind.id)
    ]
    numbers = (f"cast({identifier(name)} as double) as {identifier(name)}" for name in names)
    frame = segments.select(", ".join([*KEYS, *numbers])).df().set_index(KEYS).sort_index()
    return frame.replace([np.inf, -np.inf], np.nan).dropna(axis=1, how="all")
