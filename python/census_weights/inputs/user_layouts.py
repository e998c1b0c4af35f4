"""The inputs whose columns census.yml decides: the totals of controls, and the survey's samples."""

from collections.abc import Iterable
from dataclasses import replace

from census_weights.inputs.catalogue import (
    AS_FOUND,
    CONTROL_FIELDS,
    FLAG,
    FLAT,
    IDENTIFIER,
    PERSON_SAMPLES,
    Field,
    Layout,
)
from census_weights.settings import Settings
from census_weights.settings.controls import Control

CONTROL_PREFIX = "controls."


def control_layout(name: str, control: Control, census_types: dict[str, str]) -> Layout:
    """Each column of `by` is read as the census's column of that name is.

    `census_types` has the SQL types of the census's columns, by their names in lower case.
    """
    standard = {field.name: field.kind for field in FLAT.fields}
    groups = (
        Field(
            column,
            standard.get(
                column.lower(),
                FLAG if census_types.get(column.lower()) == "BOOLEAN" else IDENTIFIER,
            ),
            is_required=True,
            is_key=True,
        )
        for column in control.by
    )
    return Layout(
        CONTROL_PREFIX + name,
        (*groups, *CONTROL_FIELDS),
        has_totals=True,
        configured_in=f"{CONTROL_PREFIX}{name}.totals",
    )


def with_covariates(sample: Layout, settings: Settings) -> Layout:
    """A sample of the survey, with a column for each covariate.

    The households' must be there. One of persons may be computed from their other columns.
    """
    is_of_persons = sample.name in PERSON_SAMPLES
    names: Iterable[str] = settings.benchmarks.covariates if is_of_persons else ()
    if not is_of_persons and settings.propensity.capabilities.input == "pes_households":
        names = settings.propensity.covariates
    covariates = (
        Field(name, AS_FOUND, is_required=not is_of_persons, may_be_empty=True)
        for name in names
        if name.lower() not in sample.names
    )
    return replace(sample, fields=(*sample.fields, *covariates))
