"""A post-enumeration survey's own records: sampled blocks, matched to the census and back."""

import numpy as np
import pandas as pd

from census_weights.simulate.tables import Array, Population, ranks_within, values

BLOCK_HOUSEHOLDS = 25
SURVEYED_PERSONS = 150_000
LARGEST_SHARE = 0.1


def sampled_share(persons: int) -> float:
    """The share of a country of this size that its survey visits."""
    return min(LARGEST_SHARE, SURVEYED_PERSONS / persons)


def survey_records(
    people: Population, share: float, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`pes_households` and `pes_enumerations` for identified people whose fieldwork is done.

    A stratum is a department's segments of one type, and gives a simple random sample of at least
    two blocks of neighbouring households. The survey finds everybody there and matches without
    error. It leaves out certainty units.
    """
    households = people.households.filter(~values(people.households, "_certain"))
    names = households.column_names
    traits = {name: name.removeprefix("_trait_") for name in names if name.startswith("_trait_")}
    place = [name for name in ("department", "segment_type") if name in names]
    frame = households.select([*place, "household_id"]).to_pandas().astype("string")
    frame = frame.assign(
        **{new: values(households, old).astype(int) for old, new in traits.items()}
    )
    frame["stratum"] = frame["department"].str.cat(frame[place[1:]], sep=" ", na_rep="")

    first = ranks_within(np.bincount(values(households, "_segment"))) % BLOCK_HOUSEHOLDS == 0
    block = np.cumsum(first) - 1
    frame["cluster"] = frame.pop("household_id").to_numpy()[first][block]
    frame["weight"] = _weights(frame["stratum"].to_numpy()[first], share, rng)[block]

    sampled = frame["weight"].to_numpy() > 0
    counted, twice = values(households, "_enumerated"), values(households, "_duplicated")
    enumerations = [
        frame[sampled & counted].assign(correct=True),
        frame[sampled & twice].assign(correct=False),
    ]
    return frame.assign(matched=counted)[sampled], pd.concat(enumerations)


def _weights(strata: Array, share: float, rng: np.random.Generator) -> Array:
    """Each block's weight, which is 0 outside the sample."""
    weights = np.zeros(len(strata))
    for stratum in np.unique(strata):
        blocks = np.flatnonzero(strata == stratum)
        size = min(len(blocks), max(2, round(share * len(blocks))))
        weights[rng.choice(blocks, size, replace=False)] = len(blocks) / size
    return weights
