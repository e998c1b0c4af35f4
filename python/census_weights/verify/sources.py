"""What a variance takes from sums of households: those of strata, and of the fitted terms."""

import numpy as np
from duckdb import DuckDBPyConnection
from scipy import sparse

from census_weights.verify.arrays import (
    Array,
    Columns,
    Floats,
    Matrix,
    keyed,
    read,
    scaled,
    squared,
)

# The rates and the coefficients each number their own sources.
_RATE_SOURCE, _TERM_SOURCE = "2 * source_key::bigint", "2 * source_key::bigint + 1"


def shared_sources(database: DuckDBPyConnection) -> Array:
    """The keys of the sources of error that move weights in several departments."""
    query = f"""
        select {_RATE_SOURCE} as source from variance_sources where is_shared
        union select {_TERM_SOURCE} from coefficient_sources where is_shared
        union select {_TERM_SOURCE} from total_sources order by 1"""
    return read(database, query)["source"]


def of_totals(database: DuckDBPyConnection, moves: str, controls: Array, shared: Array) -> Matrix:
    """`controls` × the shared sources: how far each moves a `total`, or a `multiplier`."""
    rows = read(
        database,
        f"""select control_key, {_TERM_SOURCE} as source, deviation::double as deviation
        from total_sources where moves = '{moves}' and {_among("control_key", controls)}""",
    )
    return keyed(rows["deviation"], rows["control_key"], controls, rows["source"], shared)


class Sources:
    """Σ (k − centring) E² over strata, plus the squared effect of each source of error.

    `sums` takes weighted values, with a column per household, to the sums that this is a
    quadratic form in. `shared` takes those to the effects that other departments add to.
    """

    def __init__(
        self,
        database: DuckDBPyConnection,
        households: Columns,
        strata: Columns,
        own: str,
        shared_keys: Array,
    ) -> None:
        everyone, keys = households["household_key"], strata["stratum"]
        terms = read(database, f"from household_terms where {own}")
        term_keys = np.unique(terms["term_key"])
        in_terms = keyed(
            terms["value"], terms["household_key"], everyone, terms["term_key"], term_keys
        )
        self.in_strata = keyed(1, everyone, everyone, households["stratum"], keys)
        slopes = [scaled(households[f"{n}_slope"], in_terms) for n in ("first", "second")]
        self.sums: Matrix = sparse.hstack([self.in_strata, *slopes], format="csr")
        places = np.arange(self.sums.shape[1])
        self._totals = np.pad(
            strata["count_factor"] - strata["centring_factor"], (0, 2 * len(term_keys))
        )

        loadings = read(database, f"from variance_loadings where {_among('stratum', keys)}")
        rates = np.unique(loadings["rate_key"])
        self._loadings = keyed(
            loadings["loading"], loadings["stratum"], keys, loadings["rate_key"], rates
        )
        self._loadings.resize(len(places), len(rates))
        of_rates = read(
            database,
            f"""select rate_key, {_RATE_SOURCE} as source, deviation, is_shared
            from variance_sources where rate_key in (
                select rate_key from variance_loadings where {_among("stratum", keys)})""",
        )
        self._rates, shared_rates = _effects(of_rates, of_rates["rate_key"], rates, shared_keys)
        self._rate_covariances = one_sided_covariances(self._rates)

        of_terms = read(
            database,
            f"""select regression, term_key, {_TERM_SOURCE} as source, deviation::double deviation,
                is_shared
            from coefficient_sources where {_among("term_key", term_keys)}""",
        )
        first = len(keys) + (of_terms["regression"].astype(int) - 1) * len(term_keys)
        position = first + np.searchsorted(term_keys, of_terms["term_key"])
        position[~np.isin(of_terms["term_key"], term_keys)] = -1
        self._terms, shared_terms = _effects(of_terms, position, places, shared_keys)
        self.shared: Matrix = self._loadings @ shared_rates + shared_terms

    def variances(self, sums: Matrix) -> Floats:
        """The form, for each row."""
        rates = sums @ self._loadings
        variances: Floats = (
            squared(sums) @ self._totals
            + rates.multiply(rates @ self._rate_covariances).sum(axis=1)
            + squared(sums @ self._terms).sum(axis=1)
        )
        return variances

    def times(self, sums: Floats) -> Floats:
        """The form's matrix times each column."""
        rates = self._rates @ (self._rates.T @ (self._loadings.T @ sums))
        product: Floats = (
            self._totals[:, None] * sums
            + self._loadings @ rates
            + self._terms @ (self._terms.T @ sums)
        )
        return product


def _among(column: str, keys: Array) -> str:
    return f"{column} between {keys[0]} and {keys[-1]}" if len(keys) else "false"


def _effects(table: Columns, key: Array, keys: Array, shared_keys: Array) -> tuple[Matrix, Matrix]:
    """`keys` × the department's own sources, and × those that departments share."""
    own = np.unique(table["source"][~table["is_shared"]])
    return (
        keyed(table["deviation"], key, keys, table["source"], own),
        keyed(table["deviation"], key, keys, table["source"], shared_keys),
    )


def one_sided_covariances(effects: Matrix) -> Matrix:
    """The rates' covariances, each pair's twice over in the row of its smaller pool.

    A department's pool overlaps every other. With a row that long, each segment that uses it
    would cost as much as the whole department.
    """
    rank = np.argsort(np.argsort(np.diff(effects.indptr), kind="stable"))
    pairs = (effects @ effects.T).tocoo()
    times = 1 + np.sign(rank[pairs.col] - rank[pairs.row])
    covariances = Matrix((pairs.data * times, (pairs.row, pairs.col)), pairs.shape)
    covariances.eliminate_zeros()
    return covariances
