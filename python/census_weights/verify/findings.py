"""What the checks share. Each returns its findings as sentences."""

from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import as_double, identifier
from census_weights.inputs.mapping.mentions import mentions
from census_weights.release.manifest import Manifest
from census_weights.settings.capabilities import BENCHMARK_SOURCES

SHOWN = 5


class NotRecomputable(Exception):
    """The release does not hold what a check needs. Each argument says what was left unchecked."""


def why_not_recomputable(
    database: DuckDBPyConnection, manifest: Manifest, subject: str, unit: str, sql: str
) -> str | None:
    """A sentence, if a user's expression reads something that is not in the release."""
    try:
        database.sql(f"select {as_double(sql)} from {identifier(f'weighted_{unit}s')}")
    except (duckdb.PermissionException, duckdb.CatalogException) as error:
        return f"Not recomputed: {subject} needs more than the release: {first_line(error)}."
    except duckdb.BinderException:
        if not any(mentions(sql, name) for name in setting(manifest, "personal_columns", [])):
            raise
        return f"Not recomputed: {subject} reads `personal_columns`, which are not in the release."
    return None


def concluded(faults: list[str], unchecked: list[str]) -> list[str]:
    """The findings of a check that may have left something out."""
    if unchecked and not faults:
        raise NotRecomputable(*unchecked)
    return faults + unchecked


def listed(faults: list[str], total: int | None = None) -> list[str]:
    """The first few, and a count of the rest."""
    more = (len(faults) if total is None else total) - SHOWN
    return faults[:SHOWN] + [f"And {more} more."] * (more > 0)


def found_by(database: DuckDBPyConnection, query: str) -> list[str]:
    """The first few of the sentences that a query gives in a column `fault`."""
    first, total = database.sql(
        f"select min(fault, {SHOWN}), count(fault) from ({query})"
    ).fetchall()[0]
    return listed(first or [], total)


def has_column(database: DuckDBPyConnection, table: str, column: str) -> bool:
    return column in database.table(table).columns


def number(value: Any) -> str:
    """A number of the manifest, as SQL."""
    if not isinstance(value, int | float):
        raise CensusError(f"the manifest's settings have {value!r} in place of a number")
    return f"'{float(value)!r}'::double"


def setting(manifest: Manifest, path: str, default: Any = ...) -> Any:
    """`default` is for a setting that a release may be too old to have."""
    value: Any = manifest.settings
    for key in path.split("."):
        if not isinstance(value, dict) or key not in value:
            if default is ...:
                raise CensusError(f"the manifest's settings lack {path}")
            return default
        value = value[key]
    return value


def has_estimated_benchmarks(manifest: Manifest) -> bool:
    return BENCHMARK_SOURCES[setting(manifest, "benchmarks.source", "table")].is_estimated
