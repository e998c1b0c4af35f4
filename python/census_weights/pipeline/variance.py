"""Turns the variance components of every department into the matrices that estimates use."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.cross_products import cross_product
from census_weights.methods.residual_variance import Expansion, expand, spanning_inverse
from census_weights.methods.zone_residuals import Zones
from census_weights.pipeline.departments import (
    Columns,
    Department,
    Departments,
    Part,
    collect,
    map_in_threads,
)
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.variance_forms import (
    KeyedForm,
    Keys,
    TotalErrors,
    VarianceTables,
    indicator_matrix,
)
from census_weights.pipeline.zone_shares import SHARES, zone_rows

MATRICES = pa.schema(
    {
        "department": pa.string(),
        "kind": pa.string(),
        "row_key": pa.int32(),
        "linear": pa.list_(pa.float64()),
        "quadratic": pa.list_(pa.float64()),
        "shares": SHARES,
    }
)


@dataclass(frozen=True)
class SpanningPart:
    """A department's share of the matrices of the controls that span departments."""

    keys: Keys
    errors: Floats
    """The standard errors of their totals."""
    explained: Floats
    """Their coefficients on the department's own regressors."""
    cross_covariance: Floats
    rows: dict[str, tuple[Keys, Floats]]
    """By kind, what each row takes from a unit of their coefficients."""


@dataclass(frozen=True)
class SpanningSums:
    """What is added up over departments, and so need not be kept for each."""

    squares: Floats
    remainder: Floats
    fitted_covariance: Floats

    def __add__(self, other: "SpanningSums") -> "SpanningSums":
        return SpanningSums(
            self.squares + other.squares,
            self.remainder + other.remainder,
            self.fitted_covariance + other.fitted_covariance,
        )


def matrices_of_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    controls: DuckDBPyRelation,
    values: DuckDBPyRelation,
    cells: DuckDBPyRelation,
    totals: DuckDBPyRelation,
    strata: DuckDBPyRelation,
    loadings: DuckDBPyRelation,
    sources: DuckDBPyRelation,
    terms: DuckDBPyRelation,
    coefficients: DuckDBPyRelation,
    of_totals: DuckDBPyRelation,
) -> DuckDBPyRelation:
    """The rows of `variance_matrices`."""
    tables = VarianceTables(strata, loadings, sources, terms, coefficients, of_totals)
    rows = households.select(
        "* exclude (square_factor) replace (coalesce(locality_control_key, 0) as "
        "locality_control_key)"
    )
    key_ranges = households.join(strata.select("stratum, department"), "stratum")
    targets = totals.select(
        "control_key, department, coalesce(calibrated_se, 0) as se, is_binding, is_small_zone"
    )
    queue = Departments(rows, controls, cells, key_ranges, values, targets)
    spanning: dict[str, SpanningPart] = {}
    regressions: dict[str, tuple[Columns, Columns]] = {}

    def read() -> Iterator[Department]:
        for department in queue:
            if department.x.shape[0]:
                regressions[department.name] = tables.regressions_of(department)
                yield department

    def work(department: Department) -> Iterator[Part | SpanningSums]:
        form = tables.form_of(department, *regressions.pop(department.name))
        errors = tables.errors_of_totals(department.controls["control_key"])
        yield from _department_rows(department, form, errors, spanning)

    def parts() -> Iterator[Part]:
        sums: SpanningSums | None = None
        for part in map_in_threads(session, work, read()):
            if isinstance(part, SpanningSums):
                sums = sums + part if sums else part
            else:
                yield part
        if sums:
            yield from _spanning_rows([spanning[name] for name in sorted(spanning)], sums)

    return collect(session, "matrices", MATRICES, parts())


def _department_rows(
    department: Department, keyed: KeyedForm, errors: TotalErrors, spanning: dict[str, SpanningPart]
) -> Iterator[Part | SpanningSums]:
    """The rows that multiply the department's own sums. What is left goes to `spanning`."""
    households, controls = department.households, department.controls
    places, weights = households["locality_control_key"], households["regression_weight"]
    localities = np.unique(places[places > 0])
    in_localities = indicator_matrix(places, localities)
    x, zones, is_zonal = department.x, None, controls["is_small_zone"]
    is_summed = controls["is_binding"] | errors.is_idle
    if not is_summed.all():
        # A total that ended inside its tolerance held no weight in place.
        x = x @ sparse.diags_array(is_summed.astype(float))
    if is_zonal.any():
        zones = Zones(x[:, is_zonal], x[:, ~is_zonal], weights, controls["se"][is_zonal])
        x, controls = zones.members, {name: column[~is_zonal] for name, column in controls.items()}
    if department.zones is None:
        gram = department.moments(weights) * np.outer(is_summed, is_summed)
    else:
        gram = cross_product(x, weights, x)
    result = expand(
        x,
        in_localities,
        weights,
        keyed.form,
        int(controls["is_spanning"].sum()),
        controls["se"][~controls["is_spanning"]],
        gram,
        zones,
        errors.is_idle[~is_zonal],
    )
    regressors = np.concatenate([controls["control_key"], localities])
    if zones:
        yield from zone_rows(department, zones, keyed, in_localities, regressors)
    spans = np.pad(controls["is_spanning"], (0, len(localities)))
    own = ~spans
    edges = np.cumsum([len(keys) for keys in keyed.sums.values()])[:-1]
    rows = {
        "control": (regressors[own], result.coefficients[own]),
        "shared": _shared_rows(keyed, errors, ~is_zonal, result),
    }
    for (kind, keys), matrix in zip(
        keyed.sums.items(), np.split(result.strata, edges), strict=True
    ):
        rows[kind] = keys, matrix
    for kind, (keys, matrix) in rows.items():
        quadratic = result.fitted_covariance[own][:, own] if kind == "control" else None
        yield _part(department.name, kind, keys, matrix[:, own], quadratic)
    if spans.any():
        # A locality's mean is taken after the regression, so it explains nothing.
        is_control = regressors[own] <= controls["control_key"].max()
        explained = -result.coefficients[own][:, spans].T * is_control
        yield _part(department.name, "spanning", regressors[spans], explained)
        spanning[department.name] = SpanningPart(
            regressors[spans],
            controls["se"][controls["is_spanning"]],
            explained.T,
            result.fitted_covariance[own][:, spans],
            {kind: (keys, matrix[:, spans]) for kind, (keys, matrix) in rows.items()},
        )
        fitted_covariance = result.fitted_covariance[np.ix_(spans, spans)]
        yield SpanningSums(result.spanning_squares, result.spanning_remainder, fitted_covariance)


def _shared_rows(
    keyed: KeyedForm, errors: TotalErrors, is_listed: Booleans, result: Expansion
) -> tuple[Keys, Floats]:
    """What a unit of each sum takes from the effect of each source that departments share."""
    fitted = keyed.shared_sources @ result.rates
    if not len(errors.keys):
        return keyed.shared_keys, fitted
    deviations, is_idle = errors.deviations[is_listed].toarray(), errors.is_idle[is_listed, None]
    of_multipliers, controls = deviations * is_idle, len(deviations)
    # An estimate moves by β times a total's change, less what the multipliers already add to it.
    gaps = deviations * ~is_idle - result.moments @ of_multipliers
    moved = gaps.T @ result.coefficients[:controls]
    moved[:, :controls] += of_multipliers.T
    keys = np.union1d(keyed.shared_keys, errors.keys)
    rows = indicator_matrix(keyed.shared_keys, keys).T @ fitted
    return keys, rows - indicator_matrix(errors.keys, keys).T @ moved


def _spanning_rows(parts: list[SpanningPart], sums: SpanningSums) -> Iterator[Part]:
    """The rows that multiply the spanning controls' sums, less what departments explain of them."""
    inverse = spanning_inverse(sums.squares, sums.remainder)
    fitted_covariance = inverse @ (sums.fitted_covariance + np.diag(parts[0].errors ** 2)) @ inverse
    yield _part(None, "control", parts[0].keys, inverse, fitted_covariance)
    for part in parts:
        # Twice, because the spanning controls have no rows in the departments to mirror these.
        quadratic = 2 * part.cross_covariance @ inverse - part.explained @ fitted_covariance
        keys, matrix = part.rows["control"]
        yield _part(None, "control", keys, matrix @ inverse, quadratic)
    # A shared source, and a term of the survey model, has rows in several departments.
    for kind in sorted(parts[0].rows.keys() - {"control"}):
        keys, matrix = map(np.concatenate, zip(*(part.rows[kind] for part in parts), strict=True))
        distinct = np.unique(keys)
        yield _part(None, kind, distinct, indicator_matrix(keys, distinct).T @ matrix @ inverse)


def _part(
    department: str | None, kind: str, keys: Keys, linear: Floats, quadratic: Floats | None = None
) -> Part:
    part: dict[str, Any] = {
        "department": [department] * len(keys),
        "kind": [kind] * len(keys),
        "row_key": keys,
        "linear": as_lists(linear),
    }
    return part if quadratic is None else part | {"quadratic": as_lists(quadratic)}
