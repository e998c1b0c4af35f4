"""Checks the covariates of `census.yml` against the records, and says how SQL is to build them."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.common.phrases import quotes_hint
from census_weights.common.sql import enclosed
from census_weights.dbt_support.distribution import rows_by_part
from census_weights.pipeline.expressions import reason_of
from census_weights.pipeline.propensity.survey_tables import SurveyTable
from census_weights.settings.propensity import Covariate, Propensity

PLAN = pa.schema(
    {
        "covariate_key": pa.int32(),
        "covariate": pa.string(),
        "is_built_in": pa.bool_(),
        "kind": pa.string(),
        "unit": pa.string(),
        "value_sql": pa.string(),
        "summary_sql": pa.string(),
        "categories": pa.list_(pa.string()),
        "problem": pa.string(),
    }
)
SIZE_CLASSES = (1, 2, 3, 4, 5)
OLDEST_AGE_CLASSES = (0, 30, 35, 50, 65, 80)
MOST_CATEGORIES = 500
LARGEST_VALUE = 1e18
_WHOLE = {"tinyint", "smallint", "integer", "bigint", "utinyint", "usmallint", "uinteger"}
_NUMBERS = _WHOLE | {"boolean", "ubigint", "hugeint", "uhugeint", "float", "double", "decimal"}


@dataclass
class _Planned:
    covariate: str
    kind: str = "number"
    is_built_in: bool = False
    unit: str = "household"
    value_sql: str = "1"
    summary_sql: str | None = None
    """An aggregate over the members, in which `{0}` stands for their values."""
    categories: list[str] = field(default_factory=list)
    is_share: bool = False
    """A condition, whose value for a household is between 0 and 1."""
    problem: str | None = None


def plan_covariates(
    records: Mapping[str, DuckDBPyRelation],
    unjoined: Mapping[str, DuckDBPyRelation],
    frame: DuckDBPyRelation,
    surveys: Mapping[str, DuckDBPyRelation],
    settings: Propensity,
) -> pa.Table:
    """A row per covariate of the model, the built-in ones first; none if it takes no covariates.

    `records` has what the expressions of each unit may read, and `unjoined` the unit's own input.
    `surveys` has the staged survey tables by the name of their input.
    """
    if not settings.capabilities.takes_covariates:
        return PLAN.empty_table()
    own = [
        _describe(name, given, records[given.unit]) for name, given in settings.covariates.items()
    ]
    for unit, relation in records.items():
        rows = [row for row in own if row.unit == unit and not row.problem]
        # Joining takes longer than evaluating, and only categories need to know the household.
        apart = [row for row in rows if row.kind == "number" and _binds(row, unjoined[unit])]
        _evaluate(apart, unjoined[unit], frame)
        _evaluate([row for row in rows if row not in apart], relation, frame)
    if settings.capabilities.regresses_captures:
        planned = [
            _classes("(household size)", "household", "household_size", SIZE_CLASSES),
            _classes("(oldest age)", "person", "age", OLDEST_AGE_CLASSES),
            *own,
            *(map(_offset, ("contact", "web")) if settings.fits_answers else ()),
        ]
    else:
        planned = [_Planned("(intercept)", "intercept", is_built_in=True), *own]
        _compare_with_surveys(planned, surveys)
    return pa.Table.from_pylist(
        [asdict(row) | {"covariate_key": key} for key, row in enumerate(planned, 1)], PLAN
    )


def _offset(regression: str) -> _Planned:
    """What the country's regression on the answers adds to a household's log-odds."""
    return _Planned(
        f"(answers: {regression})", f"{regression}_offset", True, "score", f"{regression}_score"
    )


def _classes(name: str, unit: str, column: str, starts: tuple[int, ...]) -> _Planned:
    """The labels sort as their values do, so the greatest is that of the oldest member."""
    ends = [start - 1 for start in starts[1:]]
    labels = [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=False)]
    cases = "".join(f"when {column} <= {b} then '{a}' " for a, b in zip(labels, ends, strict=True))
    labels.append(f"{starts[-1]}+")
    value = f"case {cases}else '{labels[-1]}' end"
    return _Planned(name, "category", True, unit, value, "max({0})", labels)


def _describe(name: str, given: Covariate, records: DuckDBPyRelation) -> _Planned:
    row = _Planned(name, unit=given.unit)
    expression = enclosed(given.sql)
    try:
        # A filter refuses aggregates, and windows, whose value depends on what the rows are.
        records.filter(f"{expression} is null")
        types = records.select(expression).types
    except duckdb.Error as error:
        row.problem = _cannot_compute(row, error, given.sql)
        return row
    kind = types[0].id if len(types) == 1 else "several columns"
    if kind in ("varchar", "enum"):
        row.kind = "shares" if (given.unit, given.summary) == ("person", "mean") else "category"
        row.value_sql = f"cast({expression} as varchar)"
        row.summary_sql = f"{'count' if row.kind == 'shares' else given.summary}({{0}})"
        if given.unit == "person" and given.summary == "sum":
            row.problem = (
                f"{_setting(row)} is text, which `summary: sum` cannot add. Choose mean, for each "
                "category's share of the members, or write a condition to count."
            )
    elif kind in _NUMBERS:
        row.is_share = kind == "boolean" and (given.unit, given.summary) != ("person", "sum")
        is_whole = kind == "boolean" or kind in _WHOLE
        cast = f"cast({expression} as {'bigint' if is_whole else 'double'})"
        row.value_sql = cast if is_whole else f"nullif({cast}, 'nan')"
        # Decimals add up to the same in any order of the members, which doubles do not.
        total = "sum({0})" if is_whole else "sum(cast({0} as decimal(38, 15)))"
        row.summary_sql = {
            "mean": f"cast({total} as double) / count({{0}})",
            "sum": total,
        }.get(given.summary, f"{given.summary}({{0}})")
    else:
        row.problem = (
            f"{_setting(row)} gives {kind}. Write a condition, a number, or text for a category."
        )
    return row


def _binds(row: _Planned, records: DuckDBPyRelation) -> bool:
    try:
        return bool(records.select(row.value_sql).columns)
    except duckdb.Error:
        return False


def _evaluate(rows: list[_Planned], records: DuckDBPyRelation, frame: DuckDBPyRelation) -> None:
    """Runs the expressions on every record, in one scan unless one of them fails."""
    if not rows:
        return
    values = ", ".join(f"{row.value_sql} as v{index}" for index, row in enumerate(rows))
    if all(row.kind == "number" for row in rows):
        evaluated = records.select(values)
    else:
        evaluated = records.select(f"household_key, {values}")
        certain = frame.filter("is_certainty").select("household_key")
        evaluated = evaluated.join(certain, "household_key", how="anti")
    profiles = ", ".join(
        f"max(abs(v{index}))"
        if row.kind == "number"
        else f"min(distinct v{index}, {MOST_CATEGORIES + 1})"
        for index, row in enumerate(rows)
    )
    try:
        found = zip(*rows_by_part(evaluated.aggregate(profiles)), strict=True)
    except (duckdb.ProgrammingError, duckdb.DataError) as error:
        if len(rows) == 1:
            rows[0].problem = _cannot_compute(rows[0], error, "")
        else:
            for row in rows:
                _evaluate([row], records, frame)
        return
    for row, parts in zip(rows, found, strict=True):
        given = [part for part in parts if part]
        profile: Any = (
            max(given, default=0) if row.kind == "number" else sorted(set().union(*given))
        )
        row.problem = _unusable(row, profile)
        if row.kind != "number" and not row.problem:
            row.categories = profile


def _unusable(row: _Planned, profile: Any) -> str | None:
    if row.kind == "number" and profile > LARGEST_VALUE:
        return (
            f"{_setting(row)} is infinite or above {LARGEST_VALUE:g} for some {row.unit}s. If it "
            "divides by zero, write the divisor as nullif(x, 0)."
        )
    if row.kind != "number" and len(profile) > MOST_CATEGORIES:
        return (
            f"{_setting(row)} is text with over {MOST_CATEGORIES} different values, such as "
            f"`{profile[0][:40]}`. Group them into fewer categories, or cast it to a number."
        )
    return None


def _compare_with_surveys(planned: list[_Planned], surveys: Mapping[str, DuckDBPyRelation]) -> None:
    """Every category of the census must be in the surveys, whose own categories are added."""
    try:
        tables = SurveyTable.read_all(surveys)
    except CensusError as error:
        planned[0].problem = str(error)
        return
    for row in planned[1:]:
        if row.problem:
            continue
        try:
            found = set(row.categories)
            for table in tables:
                if row.kind == "number":
                    table.numbers(row.covariate, row.is_share)
                else:
                    found |= table.check_categories(row.covariate, row.categories)
            row.categories = sorted(found)
        except CensusError as error:
            row.problem = str(error)


def _setting(row: _Planned) -> str:
    return f"census.yml: `propensity.covariates.{row.covariate}.sql`"


def _cannot_compute(row: _Planned, error: duckdb.Error, sql: str) -> str:
    reason = reason_of(error).replace("WHERE clause", "it").rstrip(".!")
    columns = "persons and households" if row.unit == "person" else "households"
    return (
        f"{_setting(row)} cannot be computed for each {row.unit}: {reason}. Write a condition, a "
        f"number or text over the columns of {columns}. {quotes_hint(sql, str(error))}"
    ).rstrip()
