"""The terms of `se²`, in the form that replicates draw from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from census_weights.methods.arrays import Floats


@dataclass(frozen=True)
class CommonErrors:
    """Estimated rates or coefficients: a source changes the weights by the shares in its column
    of `slopes · terms @ deviations`."""

    slopes: Floats | float
    terms: sparse.csr_array
    """Households by parameters."""
    deviations: sparse.csr_array
    """Parameters by independent sources."""


@dataclass(frozen=True)
class SurveyErrors:
    """What the sources of the last `common` errors do besides, where a survey gave the totals."""

    totals: sparse.csr_array
    """The totals that bind, by sources."""
    classes: sparse.csr_array
    """Households by classes of size."""
    multipliers: sparse.csr_array
    """Classes by sources: a household gains this times its regression weight."""


@dataclass(frozen=True)
class Design:
    """With z the weighted residuals, and E their total in a stratum, the variance is

    Σ squares·z² + Σ (counts − centrings)·E² + Σ (z'·common)² + Σ (β·total_errors)².
    """

    weights: Floats
    squares: Floats
    strata: NDArray[np.integer]
    """Each household's position in `centrings` and `counts`."""
    centrings: Floats
    """Where it exceeds `counts`, this is the stratum's `squares` over its number of households."""
    counts: Floats
    common: list[CommonErrors]
    localities: sparse.csr_array
    """Households by the localities that met their target."""
    x: sparse.csr_array
    """Households by the totals that bind."""
    total_errors: Floats
    regression_weights: Floats
    reserve_weights: Floats
    """Positive where a household that is out of the regression can move if no other can."""
    departments: list[slice]
    """The households of each."""
    survey: SurveyErrors | None = None
