"""The true population of some segments: households, their members and their housing."""

import numpy as np
import pyarrow as pa
from scipy.special import ndtri

from census_weights.settings import Settings
from census_weights.simulate.housing import make_housing
from census_weights.simulate.tables import (
    SEXES,
    Array,
    Population,
    chance,
    labelled,
    ranks_within,
    values,
)

DWELLING_TYPES = ("private", "collective", "homeless")
PRIVATE, COLLECTIVE, HOMELESS = range(3)
RELATIONSHIPS = ("head", "partner", "child", "other")
SEGMENT_COLUMNS = [
    "segment_id",
    "section_id",
    "segment_type",
    "locality_id",
    "socioeconomic_stratum",
]
OLDEST = 104
CERTAINTY_RESIDENTS = Settings.model_fields["certainty_min_residents"].default


def _by_age(points: dict[int, float]) -> Array:
    """A value for every age, on straight lines through the points."""
    return np.interp(np.arange(OLDEST + 1), list(points), list(points.values())).astype(np.float32)


_HEADS = _by_age(
    {
        17: 0,
        22: 4.5,
        28: 9.5,
        35: 10,
        47: 10,
        53: 9,
        63: 9,
        72: 7.5,
        82: 4,
        90: 1.4,
        97: 0.15,
        OLDEST: 0,
    }
)
_HEAD_AGES = np.searchsorted(np.cumsum(_HEADS) / _HEADS.sum(), (np.arange(8192) + 0.5) / 8192)
_HAS_PARTNER = _by_age({18: 0.3, 30: 0.58, 50: 0.58, 70: 0.47, 85: 0.25, 100: 0.05})
_CHILDREN = _by_age({18: 0.1, 25: 0.3, 32: 0.95, 40: 1.85, 48: 1.75, 56: 0.85, 65: 0.3, 80: 0.15})
_EMPLOYED = _by_age({14: 0.02, 18: 0.3, 25: 0.75, 35: 0.86, 52: 0.82, 62: 0.5, 70: 0.12, 85: 0.01})
_SCHOOLING = _by_age({20: 10, 30: 11.2, 50: 10.2, 70: 8.5, 90: 6})


def make_population(segments: pa.Table, rng: np.random.Generator) -> Population:
    """Exactly the `persons` of each row of `segments`, a table from `make_segments`.

    Besides the census's columns, a household has `_hardship`, how much worse off it is than its
    segment (standard normal), `_young`, whether its head is under 36, and `_certain`.
    """
    quota = values(segments, "persons")
    drawn = quota // 2 + 20
    segment = np.repeat(np.arange(len(quota), dtype=np.int32), drawn)
    poverty = values(segments, "poverty_rate").astype(np.float32)[segment]
    count = len(segment)

    # Poorer segments have younger heads and more children.
    quantile = rng.random(count, np.float32) ** (0.87 + 1.1 * poverty)
    head_age = _HEAD_AGES[(quantile * (len(_HEAD_AGES) - 1)).astype(np.int32)]
    partner = chance(rng, _HAS_PARTNER[head_age])
    children = rng.poisson(_CHILDREN[head_age] * (0.85 + 1.3 * poverty) * (0.7 + 0.5 * partner))
    size = 1 + partner + children + chance(rng, 0.11 + 0.2 * poverty)

    kind = np.where(rng.random(count, np.float32) < 0.0015, HOMELESS, PRIVATE).astype(np.int8)
    size[kind == HOMELESS] = 1
    first = np.cumsum(drawn) - drawn
    residents = values(segments, "collective_residents")
    kind[first[residents > 0]] = COLLECTIVE
    size[first[residents > 0]] = residents[residents > 0]

    # More households were drawn than fit: the one that fills a segment is cut short.
    before = np.cumsum(size) - size
    size = np.minimum(size, quota[segment] - (before - before[first][segment]))
    keep = size > 0
    segment, size, kind, head_age = segment[keep], size[keep], kind[keep], head_age[keep]

    hardship = rng.standard_normal(len(size), np.float32)
    deprivation = hardship + ndtri(values(segments, "poverty_rate")).astype(np.float32)[segment]
    place = segments.select(SEGMENT_COLUMNS).take(segment)
    households = {
        **dict(zip(place.column_names, place.columns, strict=True)),
        "dwelling_type": labelled(kind, DWELLING_TYPES),
        **make_housing(deprivation, size, place, poverty[keep], kind != PRIVATE, rng),
        "_size": size.astype(np.int32),
        "_segment": segment,
        "_certain": (kind == HOMELESS) | ((kind == COLLECTIVE) & (size >= CERTAINTY_RESIDENTS)),
        "_hardship": hardship,
        "_young": (head_age < 36) & (kind == PRIVATE),
    }
    persons = _members(size, kind, head_age, partner[keep], children[keep], deprivation, rng)
    return Population(pa.table(households), persons)


def _members(
    size: Array,
    kind: Array,
    head_age: Array,
    partner: Array,
    children: Array,
    deprivation: Array,
    rng: np.random.Generator,
) -> pa.Table:
    home = np.repeat(np.arange(len(size), dtype=np.int32), size)
    count = len(home)
    rank = ranks_within(size)
    role = (rank > 0).astype(np.int8) + (rank > partner[home]) + (rank > (partner + children)[home])
    noise, spot = rng.standard_normal(count, np.float32), rng.random(count, np.float32)

    head = head_age.astype(np.float32)[home]
    female_head = chance(rng, np.where(partner, 0.45, np.interp(head_age, [40, 85], [0.55, 0.8])))
    female = np.where(role < 2, female_head[home] ^ (role == 1), chance(rng, np.full(count, 0.48)))
    female ^= (role == 1) & (spot < 0.015)
    child_age = head - np.maximum(np.minimum(0.4 * head + 13, 31) + 5.5 * noise, 16)
    age = np.select(
        [role == 0, role == 1, role == 2],
        [
            head,
            np.maximum(head + np.where(female, -2, 3) + 4 * noise, 18),
            np.where(child_age < 0, spot * (head - 16) * 0.8, child_age),
        ],
        88 * spot**1.6,
    )

    # Large collective dwellings are barracks and prisons; small ones are homes for the old.
    special = np.flatnonzero(kind[home] != PRIVATE)
    is_care = ((kind == COLLECTIVE) & (size < 50))[home[special]]
    age[special] = np.where(is_care, 80 + 8 * noise[special], 19 + 42 * spot[special] ** 1.5)
    female[special] = chance(rng, np.where(is_care, 0.7, 0.12))
    role[special] = 3

    age = np.clip(age, 0, OLDEST).astype(np.int16)
    worse_off = deprivation[home] + 1.3
    schooling = _SCHOOLING[age] - 1.7 * worse_off + 2.8 * rng.standard_normal(count, np.float32)
    schooling = np.clip(schooling.round(), 0, np.clip(age - 6, 0, 22)).astype(np.int8)
    employed = chance(rng, _EMPLOYED[age] * (1.06 - 0.17 * female - 0.06 * worse_off))
    return pa.table(
        {
            "_household": home,
            "sex": labelled(female, SEXES),
            "age": age,
            "relationship": labelled(role, RELATIONSHIPS),
            "years_of_schooling": pa.array(schooling, mask=age < 6),
            "employed": pa.array(employed, mask=age < 14),
        }
    )
