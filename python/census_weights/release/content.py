"""Whether two release databases hold the same rows."""

from pathlib import Path

from duckdb import DuckDBPyConnection

from census_weights.common.sql import identifier
from census_weights.release.reading import attach, reading

Columns = list[tuple[str, str]]

# The users' records are copied, so they must be equal to the bit.
_EXACT = ("weighted_persons", "weighted_households", "household_weights")


def has_same_content(first: Path, second: Path) -> bool:
    """Row order does not count, nor do the last bits of sums, which differ from run to run."""
    with reading(first) as database:
        attach(database, second, "other")
        tables = _tables(database, "census")
        return tables == _tables(database, "other") and all(
            _has_equal_rows(database, name)
            or (name not in _EXACT and _has_close_rows(database, name, columns))
            for name, columns in tables.items()
        )


def _tables(database: DuckDBPyConnection, catalog: str) -> dict[str, Columns]:
    query = """
        select table_name, list((column_name, data_type) order by column_index)
        from duckdb_columns() where database_name = ? and not internal group by all"""
    return dict(database.execute(query, [catalog]).fetchall())


def _has_equal_rows(database: DuckDBPyConnection, table: str) -> bool:
    digests = [
        database.sql(
            f"select count(*), sum(hash(_row)) from {catalog}.{identifier(table)} as _row"
        ).fetchall()
        for catalog in ("census", "other")
    ]
    return digests[0] == digests[1]


def _has_close_rows(database: DuckDBPyConnection, table: str, columns: Columns) -> bool:
    """Equal to 1e-9, or both negligible beside their row, as a standard error of 0 is."""
    as_list = {"DOUBLE": "[{}]", "DOUBLE[]": "coalesce({}, [])"}
    numbers = [as_list[kind].format(identifier(name)) for name, kind in columns if kind in as_list]
    rest = [identifier(name) for name, kind in columns if kind not in as_list]
    if not numbers:
        return False
    side = f"""
        select *, row_number() over (partition by rest order by numbers) as repeat
        from (
            select hash({", ".join(["0", *rest])}) as rest,
                flatten([{", ".join(numbers)}]) as numbers
            from {{}}.{identifier(table)})"""
    differing = f"""
        with pairs as (
            select a.rest + b.rest::hugeint is null as is_alone,
                list_max(list_transform(a.numbers, lambda x: abs(x))) as scale,
                unnest(coalesce(a.numbers, [0])) as x, unnest(b.numbers) as y
            from ({side.replace("{}.", "census.")}) as a
            full join ({side.replace("{}.", "other.")}) as b
                on a.rest = b.rest and a.repeat = b.repeat)
        select 1 from pairs
        where is_alone or not coalesce(
            x is not distinct from y or isfinite(scale + y) and (
                abs(x - y) <= 1e-9 * abs(x) or greatest(abs(x), abs(y)) <= 1e-7 * scale), false)
        limit 1"""
    return not database.sql(differing).fetchall()
