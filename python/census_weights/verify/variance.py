"""Variances of weighted totals, from the formulas of docs/standard-errors.md.

This is `verify`'s own arithmetic. It reads what the release says of each household, stratum and
source of error, and none of the sums or matrices that the build derived from them. Totals that span
departments are beyond it.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from duckdb import DuckDBPyConnection
from numpy.typing import NDArray
from scipy import linalg, sparse

from census_weights.common.sql import literal

Floats = NDArray[np.float64]
Matrix: TypeAlias = sparse.csr_array


@dataclass(frozen=True)
class Variances:
    """One department's part, for each column of the values."""

    design: Floats
    published: Floats
    shared: Floats
    """The effect of each source that departments share, to be added up before it is squared."""


class DepartmentVariance:
    """The households from `first` to `last`, which are those of one department.

    The connection must have been through `complete_tables`.
    """

    def __init__(
        self, database: DuckDBPyConnection, name: str, first: int, last: int, lone_factor: float
    ) -> None:
        self._database, self._first, self.size = database, first, last - first + 1
        self._own = f"household_key between {first} and {last}"
        households = self._read(
            f"""select stratum, weight, regression_weight, residual_factor, first_slope,
                second_slope, coalesce(locality_control_key, 0) as locality
            from _households where {self._own} order by household_key"""
        )
        strata = self._read(
            f"from variance_strata where department = {literal(name)} order by stratum",
            "stratum, sampling_fraction, count_factor",
        )
        self.weights = households["weight"]
        self._strata = _incidence(households["stratum"], strata["stratum"]).T.tocsr()
        m, missed = self._strata.sum(axis=1), 1 - strata["sampling_fraction"]
        self._centring = np.where(m > 1, missed / np.maximum(m - 1, 1), 0)
        self._design = self._strata.T @ np.where(m > 1, self._centring * m, missed * lone_factor)
        self._squares = households["residual_factor"]
        self._totals = strata["count_factor"] - self._centring
        self._read_sources(households, strata["stratum"])
        self._read_regression(households)

    def of(self, values: Matrix) -> Variances:
        """`values` has a row per household and a column per variable."""
        weighted = _scaled(self.weights, values)
        squares, totals = _squared(weighted).T, self._strata @ weighted
        design = squares @ self._design - _squared(totals).T @ self._centring
        sums = self._sums @ weighted
        own = self._local @ sums
        # With residuals e = y − Zθ, e'Ωe = y'Ωy − 2 θ'Z'Ωy + θ'Z'ΩZθ.
        theta = self._solve @ (self._regressed @ values).toarray()
        cross = (self._levers @ weighted).toarray() + self._fitted_sums.T @ sums
        published = (
            squares @ self._squares
            + _squared(totals).T @ self._totals
            + _squared(own).sum(axis=0)
            + (theta * (self._spread @ theta - 2 * cross)).sum(axis=0)
        )
        shared = (self._shared @ sums).toarray() - self._fitted_shared @ theta
        return Variances(design, published, shared)

    def _read_sources(self, households: dict[str, Any], strata: NDArray[Any]) -> None:
        """A source of error moves sums of households: a stratum's, or those of a fitted term."""
        terms = self._read(f"from household_terms where {self._own}")
        keys = np.unique(terms["term_key"])
        in_terms = self._matrix(terms, "term_key", keys)
        slopes = [_scaled(households[f"{n}_slope"], in_terms).T for n in ("first", "second")]
        self._sums = sparse.vstack([self._strata, *slopes], format="csr")
        moved = self._read(
            f"""
            select 0 as regression, stratum as key, source_key, deviation * loading as effect,
                is_shared
            from variance_loadings join variance_sources using (rate_key)
            where stratum in (select stratum from _households where {self._own})
            union all
            select regression, term_key, source_key, deviation, is_shared from coefficient_sources
            where term_key in (select term_key from household_terms where {self._own})"""
        )
        place = np.where(
            moved["regression"] == 0,
            np.searchsorted(strata, moved["key"]),
            len(strata)
            + (moved["regression"].astype(int) - 1) * len(keys)
            + np.searchsorted(keys, moved["key"]),
        )
        # The rates and the coefficients each number their own sources.
        source = 2 * moved["source_key"].astype(np.int64) + (moved["regression"] > 0)
        effects = []
        for chosen in (~moved["is_shared"], moved["is_shared"]):
            self.shared_keys, rows = np.unique(source[chosen], return_inverse=True)
            entries = moved["effect"][chosen].astype(float), (rows, place[chosen])
            effects.append(Matrix(entries, (len(self.shared_keys), self._sums.shape[0])))
        self._local, self._shared = effects

    def _read_regression(self, households: dict[str, Any]) -> None:
        """On the binding controls; then each locality's mean of what is left."""
        entries = self._read(
            f"""
            select household_key, control_key, value, coalesce(se, 0) as se
            from (
                select household_key, cell_key as control_key, members::double as value
                from household_controls
                union all by name
                select household_key, control_key, value from household_control_values)
            join control_totals using (control_key)
            where {self._own} and is_binding"""
        )
        controls, examples = np.unique(entries["control_key"], return_index=True)
        x = self._matrix(entries, "control_key", controls)
        places = _incidence(households["locality"], np.setdiff1d(households["locality"], [0]))
        by_control = _scaled(households["regression_weight"], x).T
        by_place = _scaled(1 / (places.T @ self.weights), _scaled(self.weights, places).T)
        inverse = _inverse((by_control @ x).toarray())
        self._regressed = sparse.vstack([by_control, by_place], format="csr")
        self._solve = linalg.block_diag(inverse, np.eye(places.shape[1]))
        self._solve[len(controls) :, : len(controls)] = -(by_place @ x) @ inverse

        regressors = _scaled(self.weights, sparse.hstack([x, places], format="csr"))
        fitted = (self._sums @ regressors).toarray()
        totals = np.pad(self._totals, (0, len(fitted) - len(self._totals)))
        self._levers = _scaled(self._squares, regressors).T.tocsr()
        self._fitted_sums = totals[:, None] * fitted + self._local.T @ (self._local @ fitted)
        self._fitted_shared = self._shared @ fitted
        errors = np.pad(entries["se"][examples], (0, places.shape[1]))
        self._spread = (self._levers @ regressors).toarray() + fitted.T @ self._fitted_sums
        self._spread += np.diag(errors**2)

    def _matrix(self, rows: dict[str, Any], key: str, keys: NDArray[Any]) -> Matrix:
        places = rows["household_key"] - self._first, np.searchsorted(keys, rows[key])
        return Matrix((rows["value"].astype(float), places), (self.size, len(keys)))

    def _read(self, query: str, columns: str = "*") -> dict[str, Any]:
        table = self._database.sql(query).select(columns).to_arrow_table()
        return {name: table[name].to_numpy() for name in table.column_names}


def _incidence(values: NDArray[Any], keys: NDArray[Any]) -> Matrix:
    rows = np.flatnonzero(np.isin(values, keys))
    places = rows, np.searchsorted(keys, values[rows])
    return Matrix((np.ones(len(rows)), places), (len(values), len(keys)))


def _scaled(factors: NDArray[Any], matrix: Any) -> Matrix:
    """Each row times its factor."""
    matrix = Matrix(matrix)
    data = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return Matrix((data, matrix.indices, matrix.indptr), matrix.shape)


def _squared(matrix: Matrix) -> Matrix:
    """`power` would sort the indices in place, and they are shared with other matrices."""
    return Matrix((matrix.data**2, matrix.indices, matrix.indptr), matrix.shape)


def _inverse(gram: Floats) -> Floats:
    if not gram.size:
        return gram
    scale = 1 / np.sqrt(np.where(gram.diagonal() > 0, gram.diagonal(), 1))
    scales = np.outer(scale, scale)
    return linalg.pinvh(gram * scales, rtol=1e-11) * scales
