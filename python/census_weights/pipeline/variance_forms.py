"""Reads a department's variance, which SQL states in long tables, as sparse matrices."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from duckdb import DuckDBPyRelation
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.residual_variance import Form
from census_weights.pipeline.departments import Columns, Department, columns_of, split

Keys = NDArray[Any]
REGRESSIONS = {1: "first", 2: "second"}


@dataclass(frozen=True)
class KeyedForm:
    """A `Form`, with the keys of what its rows and columns stand for."""

    form: Form
    sums: dict[str, Keys]
    """The columns of `form.strata`, by their kind in `variance_matrices`."""
    shared_keys: Keys
    shared_sources: sparse.csr_array
    """Like `form.sources`, for the sources that also move other departments."""


@dataclass(frozen=True)
class TotalErrors:
    """The sources of error that a department's totals share with the country's."""

    keys: Keys
    deviations: sparse.csr_array
    """Controls × sources: the change of a total or, where it `is_idle`, of its multiplier."""
    is_idle: NDArray[np.bool_]


class VarianceTables:
    """The tables that say what Ω is. All but `terms` are small enough to hold."""

    def __init__(
        self,
        strata: DuckDBPyRelation,
        loadings: DuckDBPyRelation,
        sources: DuckDBPyRelation,
        terms: DuckDBPyRelation,
        coefficients: DuckDBPyRelation,
        of_totals: DuckDBPyRelation,
    ) -> None:
        self._of_totals = columns_of(
            of_totals.select("control_key, moves = 'multiplier' as is_idle, source_key, deviation")
            .order("control_key, source_key")
            .to_arrow_table()
        )
        self._strata = split(strata.order("stratum").to_arrow_table(), "department")
        self._loadings = columns_of(loadings.order("stratum, rate_key").to_arrow_table())
        self._sources = columns_of(sources.order("rate_key, source_key").to_arrow_table())
        self._terms = terms.select("household_key, term_key, value")
        self._coefficients = coefficients.select(
            "regression, term_key, source_key, deviation, is_shared"
        )

    def regressions_of(self, department: Department) -> tuple[Columns, Columns]:
        """Its rows of `household_terms`, and those of `coefficient_sources` in their range."""
        keys = department.households["household_key"]
        terms = _between(self._terms, "household_key", keys)
        return terms, _between(self._coefficients, "term_key", terms["term_key"])

    def errors_of_totals(self, controls: Keys) -> TotalErrors:
        """The rows of `total_sources` for these controls, which need not be in order."""
        rows = _rows(self._of_totals, np.isin(self._of_totals["control_key"], controls))
        order, keys = np.argsort(controls), np.unique(rows["source_key"])
        matrix = keyed_matrix(
            rows["deviation"], rows["control_key"], controls[order], rows["source_key"], keys
        )
        is_idle = np.isin(controls, rows["control_key"][rows["is_idle"].astype(bool)])
        return TotalErrors(keys, matrix[np.argsort(order)], is_idle)

    def form_of(self, department: Department, terms: Columns, coefficients: Columns) -> KeyedForm:
        """A rate moves whole strata, and a coefficient each household by its slope."""
        households, strata = department.households, self._strata[department.name]
        everyone = households["household_key"]
        loadings = _rows(self._loadings, np.isin(self._loadings["stratum"], strata["stratum"]))
        rates, term_keys = np.unique(loadings["rate_key"]), np.unique(terms["term_key"])
        in_terms = keyed_matrix(
            terms["value"], terms["household_key"], everyone, terms["term_key"], term_keys
        )
        sums = {"stratum": strata["stratum"]}
        columns = [indicator_matrix(households["stratum"], strata["stratum"])]
        sources = [_sources(self._sources, "rate_key", rates, 0)]
        for number, name in REGRESSIONS.items():
            own = _rows(coefficients, coefficients["regression"] == number)
            first = len(rates) + (number - 1) * len(term_keys)
            sums[f"{name}_term"] = term_keys
            columns.append(sparse.diags_array(households[f"{name}_slope"]) @ in_terms)
            sources.append(_sources(own, "term_key", term_keys, first))

        moved = {name: np.concatenate([part[name] for part in sources]) for name in sources[0]}
        fitted = len(REGRESSIONS) * len(term_keys)

        def effects(is_shared: bool) -> tuple[Keys, sparse.csr_array]:
            rows = _rows(moved, moved["is_shared"] == is_shared)
            keys, every = np.unique(rows["source_key"]), np.arange(len(rates) + fitted)
            matrix = keyed_matrix(rows["deviation"], rows["source_key"], keys, rows["place"], every)
            return keys, matrix

        on_strata = keyed_matrix(
            loadings["loading"], loadings["rate_key"], rates, loadings["stratum"], strata["stratum"]
        )
        form = Form(
            weights=households["weight"],
            squares=households["residual_factor"],
            strata=sparse.hstack(columns, format="csr"),
            totals=np.pad(strata["count_factor"] - strata["centring_factor"], (0, fitted)),
            loadings=sparse.block_diag([on_strata, sparse.eye_array(fitted)], format="csr"),
            sources=effects(is_shared=False)[1],
        )
        return KeyedForm(form, sums, *effects(is_shared=True))


def indicator_matrix(values: Keys, keys: Keys) -> sparse.csr_array:
    """A row per value, with a 1 in the column of its key, if it is among the sorted `keys`."""
    rows = np.flatnonzero(np.isin(values, keys))
    return keyed_matrix(np.ones(len(rows)), rows, np.arange(len(values)), values[rows], keys)


def keyed_matrix(
    values: NDArray[Any], row: Keys, row_keys: Keys, column: Keys, column_keys: Keys
) -> sparse.csr_array:
    """A sparse matrix from entries that are addressed by sorted keys."""
    positions = (
        np.searchsorted(row_keys, row).astype(np.int32),
        np.searchsorted(column_keys, column).astype(np.int32),
    )
    return sparse.csr_array((values, positions), shape=(len(row_keys), len(column_keys)))


def _sources(table: Columns, key: str, keys: Keys, first: int) -> Columns:
    """The rows of `table` about `keys`, with the place of each among all that are estimated."""
    rows = _rows(table, np.isin(table[key], keys))
    places = first + np.searchsorted(keys, rows[key])
    return {"place": places} | {n: rows[n] for n in ("source_key", "deviation", "is_shared")}


def _rows(table: Columns, chosen: NDArray[np.bool_]) -> Columns:
    return {name: values[chosen] for name, values in table.items()}


def _between(relation: DuckDBPyRelation, column: str, keys: Keys) -> Columns:
    within = f"{column} between {keys.min()} and {keys.max()}" if len(keys) else "false"
    return columns_of(relation.filter(within).to_arrow_table())
