"""The settings as the one-row table that models join, and back."""

import re
from collections.abc import Iterator
from pathlib import Path
from statistics import NormalDist
from typing import Any, Literal, get_args, get_origin

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from pydantic import BaseModel

from census_weights.common.paths import CensusFolder
from census_weights.common.sql import literal
from census_weights.dbt_support.privacy import guard_work
from census_weights.settings.base import Bounds
from census_weights.settings.found import find_settings, offered_settings
from census_weights.settings.schema import Settings

# Left out, these would make the inputs seem to lack what the defaults need.
_DECIDES_INPUTS = re.compile(r"propensity\.model|benchmarks\.source|`(propensity|inputs|model)`")
_ARROW_TYPES = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), str: pa.string()}


def settings_table(
    session: DuckDBPyConnection,
    context: DuckDBPyRelation,
    propensity_models: DuckDBPyRelation,
    benchmark_sources: DuckDBPyRelation,
) -> pa.Table:
    """One typed column per scalar setting (`calibration_distance`), two per pair of bounds, and
    one per capability of the chosen methods."""
    directory, overrides, is_root = context.select("census_dir, overrides, is_root").fetchall()[0]
    root = Path(directory).resolve()
    found = offered_settings(session) or find_settings(root, overrides)
    salvaged, problem = found.settings, found.problem
    settings = salvaged or Settings()
    if not is_root:  # Another project's profile has no plugin of ours to do this.
        guard_work(CensusFolder(root), settings)
    calibration = settings.calibration
    critical_value = NormalDist().inv_cdf((1 + settings.variance.confidence) / 2)
    columns = {
        "census_dir": pa.array([str(root)]),
        "settings_json": pa.array([settings.model_dump_json()]),
        "problem": pa.array([problem], pa.string()),
        "is_usable": pa.array([salvaged is not None and not _DECIDES_INPUTS.search(problem or "")]),
        "variance_critical_value": pa.array([critical_value]),
        "propensity_fits_answers": pa.array([settings.propensity.fits_answers]),
        "calibration_adds_members": pa.array([bool(calibration.missed_members)]),
        "calibration_reads_missed_members": pa.array([calibration.reads_missed_members]),
        "calibration_missed_share": pa.array([calibration.missed_share], pa.float64()),
    }
    for prefix, seed, key, name in (
        ("propensity", propensity_models, "model", settings.propensity.model),
        ("benchmarks", benchmark_sources, "source", settings.benchmarks.source),
    ):
        chosen = seed.filter(f"{key} = {literal(name)}").to_arrow_table()
        columns |= {f"{prefix}_{column}": chosen[column] for column in chosen.column_names}
    return pa.table(columns | dict(_flatten(settings, "")))


def read_settings(relation: DuckDBPyRelation) -> tuple[CensusFolder, Settings]:
    """The census folder and its settings, from `dbt.ref("census_weights", "settings")`."""
    directory, text = relation.select("census_dir, settings_json").fetchall()[0]
    return CensusFolder.of_this_build(Path(directory)), Settings.model_validate_json(text)


def _flatten(section: BaseModel, prefix: str) -> Iterator[tuple[str, pa.Array]]:
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, BaseModel):
            if name != "inputs":
                yield from _flatten(value, f"{prefix}{name}_")
        elif Bounds in get_args(field.annotation):
            for end, bound in zip(("lower", "upper"), value or (None, None), strict=True):
                yield f"{prefix}{name}_{end}", pa.array([bound], pa.float64())
        elif arrow_type := _scalar_type(field.annotation):
            yield f"{prefix}{name}", pa.array([value], arrow_type)


def _scalar_type(annotation: Any) -> pa.DataType | None:
    if get_origin(annotation) is Literal:
        annotation = type(get_args(annotation)[0])
    options = get_args(annotation)
    if len(options) == 2 and type(None) in options:
        return _scalar_type(options[0])
    return _ARROW_TYPES.get(annotation)
