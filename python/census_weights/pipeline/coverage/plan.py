"""Checks `benchmarks.covariates` against the census and the survey, and says how to build them."""

from collections.abc import Mapping
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.common.sql import enclosed, identifier, literal
from census_weights.pipeline.covariate_values import Planned, describe, evaluate
from census_weights.pipeline.propensity.survey_tables import SurveyTable, respellings
from census_weights.settings.benchmarks import Benchmarks
from census_weights.settings.propensity import Covariate

PLAN = pa.schema(
    {"covariate_key": pa.int32()}
    | dict.fromkeys(["covariate", "kind", "census_sql"], pa.string())
    | dict.fromkeys(["pes_persons_sql", "pes_person_enumerations_sql", "problem"], pa.string())
)


def plan_coverage(
    persons: DuckDBPyRelation, samples: Mapping[str, DuckDBPyRelation], settings: Benchmarks
) -> pa.Table:
    """A row per covariate, the built-in ones first; none without `pes_persons`."""
    given = {name: rows for name, rows in samples.items() if rows.limit(1).fetchall()}
    if "pes_persons" not in given:
        return PLAN.empty_table()
    own = [
        describe(name, Covariate(sql=trait.sql), persons, "benchmarks")
        for name, trait in settings.covariates.items()
    ]
    evaluate([row for row in own if not row.problem], persons, None)
    rows = [
        {"covariate": "(intercept)", "kind": "intercept"},
        {"covariate": "sex/age_group", "kind": "category"},
        {"covariate": "department", "kind": "category"},
        *(_planned(row, settings.covariates[row.covariate].sql, given) for row in own),
    ]
    return pa.Table.from_pylist(
        [row | {"covariate_key": key} for key, row in enumerate(rows, 1)], PLAN
    )


def _planned(row: Planned, sql: str, samples: Mapping[str, DuckDBPyRelation]) -> dict[str, Any]:
    """A condition has the categories true and false."""
    is_number = row.kind == "number" and not row.is_share
    found = {"covariate": row.covariate, "kind": "number" if is_number else "category"}
    if row.problem:
        return found | {"problem": row.problem}
    try:
        found |= {f"{name}_sql": _survey_sql(row, sql, name, samples[name]) for name in samples}
    except CensusError as error:
        return found | {"problem": str(error)}
    as_text = f"cast({enclosed(sql)} as varchar)"
    return found | {"census_sql": f"cast({row.value_sql} as double)" if is_number else as_text}


def _survey_sql(row: Planned, sql: str, name: str, rows: DuckDBPyRelation) -> str:
    """From the sample's column of the covariate's name or, if that is empty, from its own `sql`."""
    value = identifier(row.covariate)
    try:
        if not rows.filter(f"{value} is not null").limit(1).fetchall():
            value = enclosed(sql)
        texts = {text for (text,) in rows.select(f"cast({value} as varchar)").distinct().fetchall()}
    except (duckdb.ProgrammingError, duckdb.DataError):
        texts = set()
    if not (texts := texts - {None}):
        raise CensusError(
            f"{name} has no values of `{row.covariate}`, which `benchmarks.covariates` names. Add "
            "a column of that name, or the columns that its `sql` reads, or remove the covariate."
        )
    text = f"cast({value} as varchar)"
    if row.kind == "number":
        values = rows.select(f"{value} as {identifier(row.covariate)}").distinct()
        SurveyTable(name, values, "benchmarks").numbers(row.covariate, row.is_share)
        number = f"coalesce(try_cast({value} as double), try_cast({text} as boolean)::double)"
        number = f"nullif({number}, 'nan')"
        return f"cast({number} >= 0.5 as varchar)" if row.is_share else number
    renamed = respellings(texts, row.categories)
    if row.categories and not renamed and not texts & set(row.categories):
        surveyed, counted = (
            listed([f"`{text[:40]}`" for text in sorted(own)], 5) for own in (texts, row.categories)
        )
        raise CensusError(
            f"{name}: `{row.covariate}` has the values {surveyed}, and the census has {counted}. "
            f"Spell them alike, with `inputs.{name}.codes.{row.covariate}` or in "
            f"`benchmarks.covariates.{row.covariate}.sql`."
        )
    cases = "".join(f" when {literal(a)} then {literal(b)}" for a, b in sorted(renamed.items()))
    return f"case {text}{cases} else {text} end" if cases else text
