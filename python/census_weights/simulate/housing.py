"""Housing conditions, and the eleven indicators that are read from them."""

import numpy as np
import pyarrow as pa

from census_weights.simulate.tables import Array, chance, labelled, values

INDICATORS = {
    "inadequate_materials": ("materials = 'inadequate'", "Inadequate dwelling materials"),
    "overcrowded": ("household_size / rooms > 2", "Over 2 persons per room"),
    "severely_overcrowded": ("household_size / rooms > 3", "Over 3 persons per room"),
    "no_cooking_space": ("not has_kitchen", "No adequate cooking space"),
    "no_heating": ("heating = 'none'", "No heating"),
    "no_refrigerator": ("not has_refrigerator", "No means to preserve food"),
    "no_water_heater": ("not has_water_heater", "No water heater for bathing"),
    "no_drinking_water": ("not has_drinking_water", "No drinking water"),
    "poor_sanitation": ("sanitation = 'none'", "No adequate sanitation"),
    "informal_settlement": ("in_informal_settlement", "Lives in an informal settlement"),
    "rural": ("segment_type = 'rural'", "Lives in a rural area"),
}


def make_housing(
    deprivation: Array,
    size: Array,
    place: pa.Table,
    poverty: Array,
    not_asked: Array,
    rng: np.random.Generator,
) -> dict[str, pa.Array]:
    """The housing columns; null where `not_asked`. A `deprivation` above 0 is poverty."""
    rural = values(place, "segment_type").astype(bool)
    odds_against = np.exp(-1.2 * deprivation)

    def lacks(odds_at_poverty_line: float | Array) -> Array:
        return chance(rng, odds_at_poverty_line / (odds_at_poverty_line + odds_against))

    def has(odds_at_poverty_line: float | Array) -> pa.Array:
        return pa.array(~lacks(odds_at_poverty_line), mask=not_asked)

    def kind(lacking: Array, second: Array, labels: tuple[str, ...]) -> pa.Array:
        return labelled(np.where(lacking, 0, 1 + second), labels, not_asked)

    noise = rng.standard_normal(len(size), np.float32)
    rooms = np.clip((1.0 + 0.24 * size - 0.55 * deprivation + 0.75 * noise).round(), 1, 9)
    informal = lacks(np.where(rural, 0, 8 * np.maximum(poverty - 0.14, 0)))
    return {
        "materials": labelled(lacks(0.68), ("adequate", "inadequate"), not_asked),
        "rooms": pa.array(rooms.astype(np.int8), mask=not_asked),
        "has_kitchen": has(0.05),
        "heating": kind(lacks(0.39), rural | lacks(3), ("none", "electric", "wood")),
        "has_refrigerator": has(0.09),
        "has_water_heater": has(0.18),
        "has_drinking_water": has(np.where(rural, 0.9, 0.08)),
        "sanitation": kind(lacks(0.125), rural | lacks(2), ("none", "sewer", "septic tank")),
        "in_informal_settlement": pa.array(informal),
    }
