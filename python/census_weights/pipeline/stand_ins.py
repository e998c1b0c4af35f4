"""Lets indicators be checked before any weight is known, though their SQL may read the weights."""

import re

from duckdb import DuckDBPyRelation

# What `weighted_households` adds, with values that no division or logarithm stumbles on.
STAND_INS = {
    "weight": "1.2345::double",
    "integer_weight": "2",
    "stratum": "2",
    "sampling_fraction": "0.9::double",
}


def with_stand_ins(records: DuckDBPyRelation) -> DuckDBPyRelation:
    """Enumerated persons or households, with the columns that they will have once weighted."""
    return records.select("*, " + ", ".join(f"{v} as {name}" for name, v in STAND_INS.items()))


def reads_weights(expression: str) -> bool:
    """Whether the expression may name a column that `with_stand_ins` only stands in for."""
    return bool(re.search(rf"\b({'|'.join(STAND_INS)})\b", expression, re.IGNORECASE))
