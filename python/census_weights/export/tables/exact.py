"""The figures that the office declares exact, and that therefore get no noise."""

from collections.abc import Mapping, Sequence

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.places import AREAS
from census_weights.export.labels import ColumnLabels
from census_weights.export.tables.planning import Classification, codes_repeat
from census_weights.settings.labels import column_named

LEAST_RECORDS = 25


def exact_variables(
    database: DuckDBPyConnection,
    unit: str,
    names: Sequence[str],
    labels: Mapping[str, ColumnLabels],
) -> list[Classification] | None:
    """Those of `names` that the unit has, or None if not even its total is exact."""
    if not names:
        return None
    columns = database.table(f"weighted_{unit}s").columns
    found = list(dict.fromkeys(filter(None, (column_named(name, columns) for name in names))))
    if "segment_id" in found:
        raise CensusError(
            "census.yml: `disclosure.exact` names the segment. Exact figures of the smallest areas "
            "would undo the protection of their tables. Name a larger level, such as `department`."
        )
    if "department" not in found and any(codes_repeat(database, a) for a in found if a in AREAS):
        found.insert(0, "department")
    variables = [Classification(labels[name], labels[name].code_sql) for name in found]
    codes = ", ".join(item.sql for item in variables)
    small = database.sql(f"""
        select [{codes}]::varchar[] as cell from weighted_{unit}s
        group by cell having count(*) < {LEAST_RECORDS} order by cell""").fetchall()
    if small:
        pairs = zip(found, small[0][0], strict=True)
        example = ", ".join(f"{name} {'empty' if c is None else c}" for name, c in pairs)
        raise CensusError(
            f"census.yml: `disclosure.exact` is too fine: {len(small):,} of its cells have under "
            f"{LEAST_RECORDS} {unit}s, such as {example or 'the total'}. Without noise their "
            "figures would give their counts away. Remove a column from it, or name a coarser one."
        )
    return variables
