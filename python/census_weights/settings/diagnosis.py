"""Settings of the diagnosis and of the rival estimators."""

from pydantic import Field

from census_weights.settings.base import Section


class Diagnosis(Section):
    """The checks against outside evidence."""

    poverty_covariate: str = "poverty_rate"
    """The column of `segments` that holds poverty where there are no direct estimates."""
    poverty_predictors: list[str] | None = None
    """The Fay-Herriot model's columns of `segments`; by default every other numeric covariate."""
    compare_estimators: bool = True
    bias_threshold: float = Field(default=0.02, ge=0)
    """The least relative bias, implied by a trait or by dependence, that is warned of."""


class HotDeck(Section):
    """Imputation of absent households."""

    seed: int = Field(default=1, ge=0)
    max_uses: int = Field(default=2, ge=1, le=10)
    """How often one household may donate."""
