"""Models poverty by segment."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.errors import CensusError, did_you_mean
from census_weights.methods.fay_herriot import fit_fay_herriot
from census_weights.pipeline.covariates import KEYS, numeric_covariates
from census_weights.pipeline.departments import collect
from census_weights.settings.diagnosis import Diagnosis

FIT = pa.schema(
    dict.fromkeys([*KEYS, "source", "term", "problem"], pa.string())
    | dict.fromkeys(["poverty", "mse", "synthetic", "shrinkage", "estimate", "se"], pa.float64())
    | {"position": pa.int32()}
)


def model_poverty(
    session: DuckDBPyConnection,
    segments: DuckDBPyRelation,
    direct: DuckDBPyRelation,
    settings: Diagnosis,
) -> DuckDBPyRelation:
    """Rows of three kinds: a segment's poverty, a `term` of the model, and a `problem`."""
    return collect(session, "poverty", FIT, _poverty(segments, direct.df(), settings))


def _poverty(
    segments: DuckDBPyRelation, direct: pd.DataFrame, settings: Diagnosis
) -> Iterator[dict[str, Any]]:
    covariates = numeric_covariates(segments)
    if len(direct):
        try:
            yield from _fay_herriot(covariates, direct.set_index(KEYS), settings)
            return
        except CensusError as error:
            yield {
                "problem": [f"direct_estimates: no Fay-Herriot model was fitted, because {error}"]
            }
    try:
        given = covariates[_find(settings.poverty_covariate, covariates, "poverty_covariate")]
    except CensusError as error:
        if settings.poverty_covariate != Diagnosis().poverty_covariate:
            yield {"problem": [f"Poverty by segment was left out, because {error}"]}
    else:
        yield _segment_rows(given.dropna().index, str(given.name), poverty=given.dropna())


def _fay_herriot(
    covariates: pd.DataFrame, direct: pd.DataFrame, settings: Diagnosis
) -> Iterator[dict[str, Any]]:
    if settings.poverty_predictors is None:
        names = [n for n in covariates if n.lower() != settings.poverty_covariate.lower()]
    else:
        names = [_find(n, covariates, "poverty_predictors") for n in settings.poverty_predictors]
    design = covariates[names].reindex(covariates.index.union(direct.index)).dropna()
    usable = np.isfinite(direct).all(axis=1) & (direct["variance"] > 0)
    usable &= direct.index.isin(design.index)
    if not usable.all():
        first = ", ".join(sorted("/".join(key) for key in direct.index[~usable])[:5])
        yield {
            "problem": [
                f"direct_estimates: {(~usable).sum()} row(s) were left out of the Fay-Herriot "
                f"model, such as {first}. Each needs an `estimate`, a `variance` above 0, and a "
                "value in `segments` for every predictor."
            ]
        }
    sample = direct[usable].reindex(design.index)
    fit = fit_fay_herriot(
        sample["estimate"].to_numpy(),
        sample["variance"].to_numpy(),
        np.column_stack([np.ones(len(design)), design.to_numpy()]),
    )
    yield _segment_rows(
        design.index,
        "fay_herriot",
        poverty=fit.eblup,
        mse=fit.mse,
        synthetic=fit.synthetic,
        shrinkage=fit.shrinkage,
    )
    yield {
        "position": range(len(names) + 2),
        "term": ["(intercept)", *names, "(area variance)"],
        "estimate": [*fit.coefficients, fit.area_variance],
        "se": [*fit.coefficient_se, None],
    }


def _segment_rows(index: pd.MultiIndex, source: str, **columns: Any) -> dict[str, Any]:
    keys = {key: list(index.get_level_values(key)) for key in KEYS}
    numbers = {name: np.asarray(values) for name, values in columns.items()}
    return keys | numbers | {"source": [source] * len(index)}


def _find(name: str, covariates: pd.DataFrame, setting: str) -> str:
    for column in covariates:
        if column.lower() == name.lower():
            return str(column)
    raise CensusError(
        f"`diagnosis.{setting}` names `{name}`, which is not a numeric column of `segments`. "
        + (did_you_mean(name, covariates.columns) or "Add the column, or change the setting.")
    )
