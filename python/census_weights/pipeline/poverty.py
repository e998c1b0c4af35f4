"""Models poverty by segment."""

from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError, did_you_mean
from census_weights.methods.fay_herriot import fit_fay_herriot
from census_weights.pipeline.covariates import KEYS, numeric_covariates
from census_weights.settings.diagnosis import Diagnosis

SEGMENT = pa.struct(
    dict.fromkeys(KEYS, pa.string())
    | dict.fromkeys(["poverty", "mse", "synthetic", "shrinkage"], pa.float64())
)
TERM = pa.struct({"term": pa.string(), "estimate": pa.float64(), "se": pa.float64()})
FIT = pa.schema(
    {
        "source": pa.string(),
        "segments": pa.list_(SEGMENT),
        "terms": pa.list_(TERM),
        "problem": pa.string(),
    }
)


def model_poverty(
    segments: DuckDBPyRelation, direct: DuckDBPyRelation, settings: Diagnosis
) -> pa.Table:
    """One row: where poverty comes from, its value by segment, the model, and any problems."""
    problems: list[str] = []
    fit = _poverty(numeric_covariates(segments), direct.df(), settings, problems)
    return pa.Table.from_pylist([fit | {"problem": " ".join(problems) or None}], FIT)


def _poverty(
    covariates: pd.DataFrame, direct: pd.DataFrame, settings: Diagnosis, problems: list[str]
) -> dict[str, Any]:
    if len(direct):
        try:
            return _fay_herriot(covariates, direct.set_index(KEYS), settings, problems)
        except CensusError as error:
            problems.append(f"direct_estimates: no Fay-Herriot model was fitted, because {error}")
    try:
        name = _find(settings.poverty_covariate, covariates, "poverty_covariate")
    except CensusError as error:
        if settings.poverty_covariate != Diagnosis().poverty_covariate:
            problems.append(f"Poverty by segment was left out, because {error}")
        return {}
    given = covariates[name].dropna()
    return {"source": name, "segments": _segment_rows(given.index, poverty=given)}


def _fay_herriot(
    covariates: pd.DataFrame, direct: pd.DataFrame, settings: Diagnosis, problems: list[str]
) -> dict[str, Any]:
    if settings.poverty_predictors is None:
        names = [n for n in covariates if n.lower() != settings.poverty_covariate.lower()]
    else:
        names = [_find(n, covariates, "poverty_predictors") for n in settings.poverty_predictors]
    design = covariates[names].reindex(covariates.index.union(direct.index)).dropna()
    usable = np.isfinite(direct).all(axis=1) & (direct["variance"] > 0)
    usable &= direct.index.isin(design.index)
    if not usable.all():
        first = ", ".join(sorted("/".join(key) for key in direct.index[~usable])[:5])
        problems.append(
            f"direct_estimates: {(~usable).sum()} row(s) were left out of the Fay-Herriot "
            f"model, such as {first}. Each needs an `estimate`, a `variance` above 0, and a "
            "value in `segments` for every predictor."
        )
    sample = direct[usable].reindex(design.index)
    fit = fit_fay_herriot(
        sample["estimate"].to_numpy(),
        sample["variance"].to_numpy(),
        np.column_stack([np.ones(len(design)), design.to_numpy()]),
    )
    segments = _segment_rows(
        design.index,
        poverty=fit.eblup,
        mse=fit.mse,
        synthetic=fit.synthetic,
        shrinkage=fit.shrinkage,
    )
    terms = zip(
        ["(intercept)", *names, "(area variance)"],
        [*fit.coefficients, fit.area_variance],
        [*fit.coefficient_se, None],
        strict=True,
    )
    return {"source": "fay_herriot", "segments": segments, "terms": list(terms)}


def _segment_rows(index: pd.MultiIndex, **columns: Any) -> list[dict[str, Any]]:
    return list(pd.DataFrame(columns, index).reset_index().to_dict("records"))


def _find(name: str, covariates: pd.DataFrame, setting: str) -> str:
    for column in covariates:
        if column.lower() == name.lower():
            return str(column)
    raise CensusError(
        f"`diagnosis.{setting}` names `{name}`, which is not a numeric column of `segments`. "
        + (did_you_mean(name, covariates.columns) or "Add the column, or change the setting.")
    )
