"""Variances of weighted totals, from the formulas of docs/reference/standard-errors.md.

This is `verify`'s own arithmetic. It reads what the release says of each household, stratum and
source of error, which `variance_parts` checks, and none of the matrices that the build derived.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from duckdb import DuckDBPyConnection
from scipy import sparse

from census_weights.verify.arrays import Array, Floats, Matrix, keyed, read, scaled, squared
from census_weights.verify.regression import Regression, generalised_inverse
from census_weights.verify.sources import Sources, of_totals, shared_sources

# Small departments are taken together up to these sizes, since each block has a fixed cost.
BLOCK_CONTROLS, BLOCK_HOUSEHOLDS = 300, 100_000
# From this many groups, a control's are fitted one by one, unless each has very many households.
MANY_GROUPS = 300


@dataclass(frozen=True)
class Variances:
    """One block's part, for each variable. Parts add up over blocks."""

    design: Floats
    published: Floats
    carried: Floats
    """What must be added up before it is squared; `Country.completion` takes it."""


class Country:
    """The blocks of departments, and what links them: shared sources and spanning controls."""

    def __init__(self, database: DuckDBPyConnection) -> None:
        self._database = database
        departments = read(
            database,
            """select min(household_key) as first, max(household_key) as last,
                coalesce(any_value(controls), 0) as controls
            from household_weights left join (
                select department, count(*) as controls from _totals where is_binding group by all
            ) using (department)
            group by department order by first""",
        )
        spanning = read(
            database,
            """select control_key, se from _totals where is_binding and department is null
            order by control_key""",
        )
        self._spanning, self._errors = spanning["control_key"], spanning["se"]
        self._shared = shared_sources(database)
        self.ranges = list(_ranges(*departments.values()))
        if len(self._spanning) > max(departments["controls"].sum(), MANY_GROUPS):
            # It is then cheaper to solve for the departments' controls last, in a single block.
            self.ranges = [(self.ranges[0][0], self.ranges[-1][1])]
            self._spanning, self._errors = self._spanning[:0], self._errors[:0]
        self.width = len(self._shared) + 2 * len(self._spanning)
        """The columns of `Variances.carried`."""
        self._link()

    def block(self, first: int, last: int) -> "Block":
        return Block(self._database, first, last, self._spanning, self._shared)

    def completion(self, carried: Floats) -> Floats:
        """What the shared sources and the spanning controls add to the published variances."""
        edges = np.cumsum([len(self._shared), len(self._spanning)])
        effects, sums, cross = np.split(carried, edges, axis=1)
        beta = sums @ self._inverse
        completion: Floats = ((effects - beta @ self._effects) ** 2).sum(axis=1)
        return completion + (beta * (beta @ self._fitted_covariance - 2 * cross)).sum(axis=1)

    def _link(self) -> None:
        count = len(self._spanning)
        squares, moments = np.zeros(count), np.zeros((count, count))
        self._fitted_covariance = np.diag(self._errors**2)
        self._effects = np.zeros((count, len(self._shared)))
        for block in (self.block(*ends) for ends in self.ranges if count):
            squares += block.spanning_squares
            moments += block.spanning_moments
            self._fitted_covariance += block.fitted_covariance[-count:, -count:]
            self._effects += block.shared_effects[-count:]
        self._inverse = generalised_inverse(moments, squares)[0]


class Block:
    """The households from `first` to `last`, which are those of whole departments."""

    def __init__(
        self, database: DuckDBPyConnection, first: int, last: int, spanning: Array, shared: Array
    ) -> None:
        self.first, self.size = first, last - first + 1
        own = f"household_key between {first} and {last}"
        households = read(
            database,
            f"""select household_key, stratum, weight, regression_weight, square_factor,
                residual_factor, first_slope, second_slope,
                coalesce(locality_control_key, 0) as locality
            from _households where {own} order by household_key""",
        )
        self.strata = read(
            database,
            f"""select stratum, households, square_factor, centring_factor, count_factor
            from variance_strata where stratum in (select stratum from _households where {own})
            order by stratum""",
        )
        self.weights = households["weight"]
        self.design_factors = households["square_factor"] * self.weights**2
        self.residual_factors = households["residual_factor"] * self.weights**2
        self._sources = Sources(database, households, self.strata, own, shared)
        self.in_strata = self._sources.in_strata
        self._to_strata = scaled(self.weights, self.in_strata)
        self._to_sums = scaled(self.weights, self._sources.sums)

        # Rows are in order of key: the block's own controls, and then those that span.
        controls = read(
            database,
            f"""select control_key, se, is_small_zone, department is null as is_spanning,
                count(*) over (partition by control) as groups, control = 'benchmarks' as is_cell
            from _totals
            where is_binding and control_key in (select control_key from _entries where {own})
                and (department is not null or {not len(spanning)})
            order by control_key""",
        )
        entries = read(database, f"from _entries where {own}")
        everyone = households["household_key"]
        self._x, x_spanning = (
            keyed(entries["value"], entries["household_key"], everyone, entries["control_key"], k)
            for k in (controls["control_key"], spanning)
        )
        self._errors = controls["se"] ** 2
        q = households["regression_weight"]
        self._regressed, self._regressed_spanning = scaled(q, self._x), scaled(q, x_spanning)
        is_large = ~controls["is_cell"] & (
            controls["groups"] >= max(MANY_GROUPS, self.size**0.5 / 2)
        )
        self._regression = Regression(
            Matrix(self._regressed.T @ self._x),
            is_large,
            controls["is_small_zone"],
            controls["is_spanning"],
        )
        self._x_by_control = Matrix(self._x.T)

        cross = Matrix(self._regressed_spanning.T @ self._x)
        self._explained = self._regression.coefficients(cross).T
        moments = (self._regressed_spanning.T @ x_spanning).toarray()
        self.spanning_squares = moments.diagonal()
        self.spanning_moments = moments - cross @ self._explained

        localities = np.setdiff1d(households["locality"], [0])
        places = keyed(1, everyone, everyone, households["locality"], localities)
        self._means = Matrix(scaled(1 / (self.weights @ places), scaled(self.weights, places).T).T)
        self._expand(sparse.hstack([self._x, x_spanning, places], format="csr"))

        # A source of the survey's error moves the totals, and the households of each size by
        # their regression weights. What that adds to a total need not be moved again.
        further = np.setdiff1d(entries["control_key"], controls["control_key"])
        of_sizes = of_totals(database, "multiplier", further, shared)
        is_size = np.diff(of_sizes.indptr) > 0
        sizes = keyed(
            entries["value"],
            entries["household_key"],
            everyone,
            entries["control_key"],
            further[is_size],
        )
        self._to_sizes, self._of_sizes = scaled(q, sizes), of_sizes[is_size]
        self._gaps = of_totals(database, "total", controls["control_key"], shared)
        self._gaps -= self._x.T @ self._to_sizes @ self._of_sizes
        gaps = sparse.vstack([self._gaps, -x_spanning.T @ self._to_sizes @ self._of_sizes])
        self.shared_effects -= (gaps.T @ self._basis[: gaps.shape[0]]).T

    def _expand(self, regressors: Matrix) -> None:
        """Z'ΩZ, where Z = `regressors` @ `basis` is what the dense coefficients multiply.

        Its columns are the regression's basis, the localities, and the spanning controls' own
        residuals. A locality's mean is taken from what the regression leaves.
        """
        own, wide = self._regression.basis.shape
        spanning, localities = self._explained.shape[1], self._means.shape[1]
        self._own = wide + localities
        basis = np.zeros((own + spanning + localities, self._own + spanning))
        basis[:own, :wide], basis[:own, self._own :] = self._regression.basis, -self._explained
        basis[own : own + spanning, self._own :] = np.eye(spanning)
        basis[own + spanning :] = -(self._means.T @ regressors) @ basis
        basis[own + spanning :, wide : self._own] = np.eye(localities)
        self._basis = basis
        self._diagonal = scaled(self.residual_factors, regressors)
        fitted = (self._to_sums.T @ regressors) @ basis
        self._fitted = self._sources.times(fitted)
        errors = np.pad(self._errors, (0, spanning + localities))
        self._errors_by_basis = self._errors[:, None] * basis[:own]
        diagonal = (regressors.T @ self._diagonal) @ basis + errors[:, None] * basis
        self.fitted_covariance = Matrix(basis.T) @ diagonal + fitted.T @ self._fitted
        self.shared_effects = (self._sources.shared.T @ fitted).T

    @property
    def width(self) -> int:
        """The dense numbers that a variable takes in `of`."""
        return 1 + len(self.fitted_covariance) + self.shared_effects.shape[1]

    def of(self, values: Matrix) -> Variances:
        """`values` has a row per variable and a column per household."""
        design = squared(values) @ self.design_factors
        design -= squared(values @ self._to_strata) @ self.strata["centring_factor"]

        t = values @ self._regressed
        spanning_sums = (values @ self._regressed_spanning).toarray() - t @ self._explained
        narrow = t @ self._regression.narrow
        rest = values - narrow @ self._x_by_control if narrow.nnz else values
        theta = np.hstack([t @ self._regression.solve, (rest @ self._means).toarray()])

        # With residuals e = y − Zθ, e'Ωe = y'Ωy − 2 θ'Z'Ωy + θ'Z'ΩZθ.
        sums, own = rest @ self._to_sums, self._own
        cross = (rest @ self._diagonal) @ self._basis + sums @ self._fitted
        cross -= narrow @ self._errors_by_basis
        left = cross - theta @ self.fitted_covariance[:own]
        published = (
            squared(rest) @ self.residual_factors
            + squared(narrow) @ self._errors
            + self._sources.variances(sums)
            - (theta * (cross + left)[:, :own]).sum(axis=1)
        )
        effects = (sums @ self._sources.shared).toarray() - theta @ self.shared_effects[:own]
        effects += (values @ self._to_sizes @ self._of_sizes + narrow @ self._gaps).toarray()
        return Variances(design, published, np.hstack([effects, spanning_sums, left[:, own:]]))


def _ranges(firsts: Array, lasts: Array, controls: Array) -> Iterator[tuple[int, int]]:
    """The first and last household of each block."""
    start, held = int(firsts[0]), 0
    for first, last, count in zip(firsts.tolist(), lasts.tolist(), controls.tolist(), strict=True):
        if first > start and (held + count > BLOCK_CONTROLS or last - start >= BLOCK_HOUSEHOLDS):
            yield start, first - 1
            start, held = first, 0
        held += count
    yield start, int(lasts[-1])
