"""What the checks of indicators, controls, covariates and tables share about users' SQL."""

from duckdb import DuckDBPyRelation

from census_weights.common.sql import enclosed


def is_condition(records: DuckDBPyRelation, sql: str) -> bool:
    """Raises DuckDB's error where the expression does not fit the records' columns."""
    return records.select(enclosed(sql)).types == ["BOOLEAN"]


def reason_of(error: Exception) -> str:
    """DuckDB's message on one line, without its quote of a query that is not the user's."""
    return " ".join(str(error).split("LINE ")[0].split())
