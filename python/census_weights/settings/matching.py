"""Settings of `match`, and what its results add to those of a build."""

from pathlib import Path

from pydantic import BaseModel, Field, ValidationError

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.settings.base import Section

RECORD = "record.json"
MATCHED_INPUTS = (
    *("pes_persons", "pes_person_enumerations", "pes_households", "pes_enumerations"),
    "administrative_persons",
)


class Matching(Section):
    remove_duplicates: bool = False
    checked_pairs: int | None = Field(default=None, ge=0, le=50_000)
    """How many sure links, and as many non-links, go to the clerks."""


class Figure(BaseModel):
    """A row of `matching_summary`."""

    source: str
    figure: str
    value: float
    ci_low: float | None = None
    ci_high: float | None = None


class Source(BaseModel):
    input: str
    path: str
    sha256: str


class Record(BaseModel):
    """`matching/record.json`: what the links were made from. It holds no name."""

    sources: list[Source]
    settings: str
    """A digest of the settings that say how to read and match."""
    covariates: dict[str, str]
    """One of each of `propensity.covariates`, which the households' samples have columns of."""
    outputs: dict[str, str]
    """The SHA-256 of each file of the folder, as it was written or read."""
    personal_columns: list[str]
    figures: list[Figure]


def read_record(root: Path) -> Record | None:
    path = CensusFolder(root).matching / RECORD
    try:
        if path.exists() or path.with_name("links.parquet").exists():
            return Record.model_validate_json(path.read_bytes())
    except (OSError, ValidationError):
        raise CensusError(
            f"matching/{RECORD} is missing or cannot be read, so nothing says what the links were "
            "made from. Run `census-weights match DIR` again; it keeps the clerks' decisions."
        ) from None
    return None
