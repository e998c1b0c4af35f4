"""Named kinds of fieldwork, from the one that the paper assumes to those that no model fits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from census_weights.common.errors import CensusError
from census_weights.simulate.fieldwork import IGNORABLE, Response
from census_weights.simulate.tables import Array
from census_weights.simulate.traits import UNIVERSAL_TRAITS, Trait

_BOTH = replace(IGNORABLE, traits=1, dependence=1)
WORLDS = {
    "segment_only": IGNORABLE,
    "traits": replace(IGNORABLE, traits=1),
    "dependence": replace(IGNORABLE, dependence=1),
    "traits_and_dependence": _BOTH,
    "wrong_benchmarks": replace(_BOTH, benchmark_excess=0.015, benchmark_noise=0.03),
    "missed_links": replace(_BOTH, missed_links=0.1),
    "reluctant_poor_areas": replace(_BOTH, only_poor_are_reluctant=True),
    "missed_members": replace(_BOTH, missed_members=0.03),
    "duplicates": replace(_BOTH, duplicates=0.015),
    "every_error": replace(_BOTH, missed_members=0.02, missed_young=True, duplicates=0.015),
}


def world_named(world: str | Response) -> Response:
    if isinstance(world, Response):
        return world
    if world not in WORLDS:
        raise CensusError(f"There is no world `{world}`. Choose from {', '.join(WORLDS)}.")
    return WORLDS[world]


def as_published(persons: Array, response: Response, rng: np.random.Generator) -> Array:
    """A department's benchmarks: its true persons by sex and age, with the world's errors."""
    if not (response.benchmark_excess or response.benchmark_noise):
        return persons
    error = rng.normal(response.benchmark_excess, response.benchmark_noise, persons.shape)
    return np.round(persons * np.maximum(1 + error, 0)).astype(np.int64)


def variants(traits: Mapping[str, Trait], has_types: bool) -> dict[str, dict[str, Any]]:
    """Settings to lay over `census.yml`, which weight a world's census by each better method."""
    # `fitted` has classes of household size and age of its own, and the segment's type.
    own = {name: trait.covariate for name, trait in traits.items()}
    every = own | {name: trait.covariate for name, trait in UNIVERSAL_TRAITS.items()}
    if has_types:
        every["segment_type"] = {"unit": "household", "sql": "segment_type"}
    return {
        model: {
            "propensity": {"model": model, "covariates": covariates},
            "calibration": {"adjust": "omitted"},
        }
        for model, covariates in (("fitted", own), ("survey", every))
    }
