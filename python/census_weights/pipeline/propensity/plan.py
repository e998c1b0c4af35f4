"""Checks the covariates of `census.yml` against the records, and says how SQL is to build them."""

from collections.abc import Mapping
from dataclasses import asdict

import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.pipeline.covariate_values import Planned, binds, describe, evaluate
from census_weights.pipeline.propensity.survey_tables import SurveyTable
from census_weights.settings.propensity import Propensity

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
        describe(name, given, records[given.unit]) for name, given in settings.covariates.items()
    ]
    for unit, relation in records.items():
        rows = [row for row in own if row.unit == unit and not row.problem]
        # Joining takes longer than evaluating, and only categories need to know the household.
        apart = [row for row in rows if row.kind == "number" and binds(row, unjoined[unit])]
        evaluate(apart, unjoined[unit], frame)
        evaluate([row for row in rows if row not in apart], relation, frame)
    if settings.capabilities.regresses_captures:
        planned = [
            _classes("(household size)", "household", "household_size", SIZE_CLASSES),
            _classes("(oldest age)", "person", "age", OLDEST_AGE_CLASSES),
            *own,
            *(map(_offset, ("contact", "web")) if settings.fits_answers else ()),
        ]
    else:
        planned = [Planned("(intercept)", "intercept", is_built_in=True), *own]
        _compare_with_surveys(planned, surveys)
    return pa.Table.from_pylist(
        [asdict(row) | {"covariate_key": key} for key, row in enumerate(planned, 1)], PLAN
    )


def _offset(regression: str) -> Planned:
    """What the country's regression on the answers adds to a household's log-odds."""
    return Planned(
        f"(answers: {regression})", f"{regression}_offset", True, "score", f"{regression}_score"
    )


def _classes(name: str, unit: str, column: str, starts: tuple[int, ...]) -> Planned:
    """The labels sort as their values do, so the greatest is that of the oldest member."""
    ends = [start - 1 for start in starts[1:]]
    labels = [f"{a}" if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=False)]
    cases = "".join(f"when {column} <= {b} then '{a}' " for a, b in zip(labels, ends, strict=True))
    labels.append(f"{starts[-1]}+")
    value = f"case {cases}else '{labels[-1]}' end"
    return Planned(name, "category", True, unit, value, "max({0})", labels)


def _compare_with_surveys(planned: list[Planned], surveys: Mapping[str, DuckDBPyRelation]) -> None:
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
