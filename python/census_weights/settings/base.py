"""What every section of the settings shares."""

from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, model_validator


def empty_if_none(value: Any) -> Any:
    """YAML reads a key with nothing under it as null."""
    return {} if value is None else value


MayBeEmpty = BeforeValidator(empty_if_none)


class Section(BaseModel):
    """A mapping in `census.yml`. Unknown keys are errors; a key left empty keeps its defaults."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _empty_is_default(cls, value: Any) -> Any:
        return empty_if_none(value)


def _check_bounds(pair: tuple[float, float]) -> tuple[float, float]:
    if not 0 <= pair[0] < pair[1]:
        raise ValueError("write [lower, upper] with 0 <= lower < upper, or null for no bounds")
    return pair


Bounds = Annotated[tuple[float, float], AfterValidator(_check_bounds)]
