"""What each propensity model and source of benchmarks needs and does, from dbt's seeds.

Code asks these, and never a method's name. seeds/_methods.yml describes the fields.
"""

import csv
from typing import Literal

from pydantic import BaseModel, ConfigDict

from census_weights.common.errors import CensusError
from census_weights.common.paths import dbt_project_dir


class PropensityModel(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    model: str
    family: str
    input: str | None
    paradata: Literal["links", "links_or_counts", "visits"] | None
    has_stage_one: bool
    uses_web_links: bool
    has_two_captures: bool
    takes_covariates: bool
    is_fitted_nationally: bool
    allows_erroneous: bool
    obeys_cap: bool
    is_revised: bool
    count_error: Literal["field", "stratum", "household", "none"]

    @property
    def regresses_captures(self) -> bool:
        """Whether each household has its own chances of answering by web and of being reached."""
        return self.has_two_captures and self.takes_covariates


class BenchmarkSource(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    source: str
    input: str
    further_input: str | None
    is_national: bool
    keeps_totals: bool
    moves_cohorts: bool
    counts_registers: bool
    is_estimated: bool

    @property
    def inputs(self) -> list[str]:
        return [self.input, *filter(None, [self.further_input])]


def _rows(seed: str) -> list[dict[str, str | None]]:
    with (dbt_project_dir() / "seeds" / f"{seed}.csv").open(encoding="utf-8") as file:
        return [{key: cell or None for key, cell in row.items()} for row in csv.DictReader(file)]


PROPENSITY_MODELS = {
    row.model: row for row in map(PropensityModel.model_validate, _rows("propensity_models"))
}
BENCHMARK_SOURCES = {
    row.source: row for row in map(BenchmarkSource.model_validate, _rows("benchmark_sources"))
}


def propensity_model(name: str) -> PropensityModel:
    """The model that a release's manifest names."""
    if name not in PROPENSITY_MODELS:
        raise CensusError(
            f"The manifest's `propensity.model` is `{name}`, which this census-weights does not "
            "know. Restore manifest.json from a copy, or install the version that it names."
        )
    return PROPENSITY_MODELS[name]
