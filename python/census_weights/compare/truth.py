"""The true value of a release's estimates, from the folder `truth` of a simulated census."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import duckdb
import pandas as pd
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import as_double, identifier, literal

KEYS = ["indicator", "statistic", "domain", "domain_value"]
_RECODING = ("columns", "codes", "missing", "where")


def true_values(
    database: DuckDBPyConnection, truth: Path, settings: dict[str, Any]
) -> pd.DataFrame:
    """`KEYS` and `truth`, for those of the open release's estimates of which the folder tells.

    The true records come first, since they answer for the indicators as they are now defined.
    """
    try:
        found = [*_of_records(database, truth, settings), *_of_table(database, truth)]
    except duckdb.Error as error:
        raise CensusError(
            f"Cannot read the truth in {truth}: {first_line(error)}. Simulate the census "
            "again, or move that folder away to compare without scores."
        ) from None
    if not found:
        return pd.DataFrame(columns=KEYS).assign(truth=0.0)
    return pd.concat(found).drop_duplicates(KEYS)


def _of_table(database: DuckDBPyConnection, truth: Path) -> Iterator[pd.DataFrame]:
    if (path := truth / "indicators.csv").is_file():
        yield database.sql(f"""
            select indicator, unnest(['total', 'mean']) as statistic, domain, domain_value,
                unnest([total::double, mean::double]) as truth
            from read_csv({literal(path.resolve())}, all_varchar = true, header = true)""").df()


def _of_records(
    database: DuckDBPyConnection, truth: Path, settings: dict[str, Any]
) -> Iterator[pd.DataFrame]:
    """Nothing, unless they are of the same departments and the census is read as it stands."""
    inputs = [settings.get("inputs", {}).get(name) or {} for name in ("persons", "households")]
    if any(own.get(key) for own in inputs for key in _RECODING) or not _add_views(database, truth):
        return
    other_departments = """select department from weighted_households
        except select department::varchar from _true_households"""
    if database.sql(other_departments).fetchall():
        return
    for name, indicator in settings["indicators"].items():
        for domain in ["all", *settings["domains"]]:
            try:
                yield database.sql(_query(database, name, indicator, domain)).df()
            except (duckdb.BinderException, duckdb.CatalogException):
                continue  # The truth lacks a column, or the persons.


def _add_views(database: DuckDBPyConnection, truth: Path) -> bool:
    households, persons = (truth.resolve() / f"{n}.parquet" for n in ("households", "persons"))
    if not households.is_file():
        return False
    rows = f"from read_parquet({literal(households)})"
    if persons.is_file():
        members = f"read_parquet({literal(persons)})"
        sizes = f"select household_id, count(*) as household_size from {members} group by all"
        rows = f"select * {rows} inner join ({sizes}) using (household_id)"
        database.execute(
            f"create temporary view _true_persons as from {members} "
            f"inner join ({rows}) using (household_id)"
        )
    database.execute(f"create temporary view _true_households as {rows}")
    return True


def _query(database: DuckDBPyConnection, name: str, indicator: dict[str, Any], domain: str) -> str:
    """A place is a department and a code, which its `domain_value` may spell out."""
    value = "'all'" if domain == "all" else f"{identifier(domain)}::varchar"
    has_places = "department" in database.table("indicator_estimates").columns
    place = "estimates.department" if has_places else "null"
    return f"""
        with sums as (
            select _department, _value, fsum(_y) as total, count(_y) as asked
            from (
                select department::varchar as _department, {value} as _value,
                    {as_double(indicator["sql"])} as _y
                from {identifier(f"_true_{indicator['unit']}s")}
            )
            group by all
        ),
        keyed as (
            select * from sums
            union all
            select * replace (_department || '/' || _value as _value) from sums
        )
        select indicator, statistic, domain, domain_value,
            coalesce(sum(total), 0) / if(statistic = 'mean', nullif(sum(asked), 0), 1) as truth
        from indicator_estimates as estimates
        inner join keyed on estimates.domain_value is not distinct from keyed._value
        where indicator = {literal(name)} and lower(domain) = lower({literal(domain)})
            and coalesce({place} = _department, true)
        group by indicator, statistic, domain, domain_value"""
