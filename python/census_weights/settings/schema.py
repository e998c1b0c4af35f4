"""The top level of `census.yml`."""

import re
from typing import Annotated, Any

from pydantic import Field, ValidationInfo, field_validator

from census_weights.settings.base import MayBeEmpty, Section
from census_weights.settings.benchmarks import Benchmarks
from census_weights.settings.calibration import SIZES_CONTROL, Calibration
from census_weights.settings.controls import Control
from census_weights.settings.diagnosis import Diagnosis, HotDeck
from census_weights.settings.estimation import Indicator, Variance
from census_weights.settings.inputs import Inputs, Text
from census_weights.settings.labels import Labels
from census_weights.settings.matching import Matching
from census_weights.settings.propensity import Locality, Propensity
from census_weights.settings.rounding import Rounding
from census_weights.settings.tables import Disclosure, Tables
from census_weights.settings.warnings import Warnings


class Settings(Section):
    """Every setting of a census, with its default."""

    title: str | None = None
    certainty_min_residents: int = Field(default=50, ge=1)
    inputs: Inputs = Inputs()
    matching: Matching = Matching()
    benchmarks: Benchmarks = Benchmarks()
    propensity: Propensity = Propensity()
    hot_deck: HotDeck = HotDeck()
    locality: Locality = Locality()
    calibration: Calibration = Calibration()
    controls: Annotated[dict[str, Control], MayBeEmpty] = {}
    variance: Variance = Variance()
    rounding: Rounding = Rounding()
    indicators: Annotated[dict[str, Indicator], MayBeEmpty] = {}
    domains: list[str] = []
    personal_columns: list[Text] = []
    labels: Labels = {}
    tables: Tables = {}
    disclosure: Disclosure = Disclosure()
    diagnosis: Diagnosis = Diagnosis()
    warnings: Warnings = Warnings()
    memory_limit: str | None = Field(default=None, pattern=r"(?i)^\d+(\.\d+)? ?[MGT]i?B$")
    threads: int | None = Field(default=None, ge=1)

    @field_validator("domains", "personal_columns", mode="before")
    @classmethod
    def _one_or_no_column(cls, value: Any) -> Any:
        return [value] if isinstance(value, str) else value or []

    @field_validator("controls")
    @classmethod
    def _leave_sizes_free(
        cls, controls: dict[str, Control], info: ValidationInfo
    ) -> dict[str, Control]:
        if not info.data.get("calibration", Calibration()).missed_members:
            return controls
        for name, control in controls.items():
            if name == SIZES_CONTROL:
                raise ValueError(f"calibration.missed_members needs the name `{name}`; rename it")
            if re.search(r"(?i)\bhousehold_size\b", " ".join([control.sql, *control.by])):
                raise ValueError(
                    f"`{name}` fixes households by size, which calibration.missed_members "
                    "estimates. Remove one of the two"
                )
        return controls

    @field_validator("domains")
    @classmethod
    def _distinct_domains(cls, value: list[str]) -> list[str]:
        return [domain for domain in dict.fromkeys(value) if domain != "all"]
