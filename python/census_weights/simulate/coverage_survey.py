"""A post-enumeration survey's own records: sampled blocks, matched to the census and back."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from census_weights.inputs.catalogue import SURVEY_SAMPLES
from census_weights.simulate.names import PERSONAL, as_written
from census_weights.simulate.tables import (
    SEXES,
    Array,
    Population,
    chance,
    ranks_within,
    values,
    with_columns,
)

BLOCK_HOUSEHOLDS = 25
SURVEYED_PERSONS = 150_000
LARGEST_SHARE = 0.1


def sampled_share(persons: int) -> float:
    """The share of a country of this size that its survey visits."""
    return min(LARGEST_SHARE, SURVEYED_PERSONS / persons)


@dataclass(frozen=True)
class Survey:
    """How a survey of persons goes wrong. Matching makes no error.

    missed_households, missed_persons: the chance that it misses a household, or a member of one.
    dependence: what the census's missing a person multiplies those chances by.
    movers: the share of households that moved out after the census; as many others moved in.
    unresolved: the share of its cases that stay undecided.
    """

    missed_households: float = 0.05
    missed_persons: float = 0.02
    dependence: float = 1.0
    movers: float = 0.03
    unresolved: float = 0.01


USUAL = Survey()


def sampled_blocks(
    people: Population, share: float, rng: np.random.Generator, block: int = BLOCK_HOUSEHOLDS
) -> Population:
    """The households of a sample, with their `_stratum`, `_cluster` and `_weight`.

    A stratum is a department's segments of one type, and gives a simple random sample of at least
    two blocks of neighbouring households. Certainty units are left out.
    """
    people = people.where(~values(people.households, "_certain"))
    households = people.households
    place = [name for name in ("department", "segment_type") if name in households.column_names]
    frame = households.select([*place, "household_id"]).to_pandas().astype("string")
    strata = frame["department"].str.cat(frame[place[1:]], sep=" ", na_rep="").to_numpy()
    first = ranks_within(np.bincount(values(households, "_segment"))) % block == 0
    blocks = np.cumsum(first) - 1
    weights = _weights(strata[first], share, rng)[blocks]
    clusters = frame["household_id"].to_numpy()[first][blocks]
    households = with_columns(households, _stratum=strata, _cluster=clusters, _weight=weights)
    return Population(households, people.persons).where(weights > 0)


def _design(sample: Population) -> pd.DataFrame:
    """A row per household, with its place, its traits and its part in the design."""
    households, names = sample.households, sample.households.column_names
    place = [name for name in ("department", "segment_type") if name in names]
    traits = {name: name.removeprefix("_trait_") for name in names if name.startswith("_trait_")}
    frame = households.select(place).to_pandas().astype("string")
    return frame.assign(
        **{new: values(households, old).astype(int) for old, new in traits.items()},
        **{name: values(households, f"_{name}") for name in ("stratum", "cluster", "weight")},
    )


def survey_records(
    people: Population, share: float, rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`household_records` of a new sample of identified people whose fieldwork is done."""
    return household_records(sampled_blocks(people, share, rng))


def household_records(sample: Population) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`pes_households` and `pes_enumerations`, from a survey that finds every household."""
    frame = _design(sample)
    counted, twice = (values(sample.households, name) for name in ("_enumerated", "_duplicated"))
    enumerations = [frame[counted].assign(correct=True), frame[twice].assign(correct=False)]
    return frame.assign(matched=counted), pd.concat(enumerations)


def found_by_survey(sample: Population, survey: Survey, rng: np.random.Generator) -> Array:
    """For each person, whether the survey lists them."""
    home = values(sample.persons, "_household")
    factors = (
        np.where(is_missed, survey.dependence, 1)
        for is_missed in (
            ~values(sample.households, "_enumerated"),
            values(sample.persons, "_missed"),
        )
    )
    missed = chance(rng, survey.missed_households * next(factors))[home]
    return ~missed & ~chance(rng, survey.missed_persons * next(factors))


def person_records(
    sample: Population, rng: np.random.Generator, survey: Survey = USUAL
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """`pes_persons` and `pes_person_enumerations`. In-movers are listed, and not matched."""
    home, counted = values(sample.persons, "_household"), ~values(sample.persons, "_missed")
    frame = _design(sample).take(home).reset_index(drop=True)
    frame["sex"] = np.take(SEXES, values(sample.persons, "sex"))
    frame["age"] = values(sample.persons, "age")

    def happens(probability: float, count: int = len(home)) -> Array:
        return chance(rng, np.full(count, probability))

    def decided(outcome: Array) -> pd.Series:
        return pd.Series(outcome, dtype="Int8").mask(happens(survey.unresolved))

    moved_out, moved_in = (happens(survey.movers, len(sample.households))[home] for _ in range(2))
    residents = frame.assign(
        matched=decided(counted),
        household_matched=sample.of_members("_enumerated").astype(np.int8),
        mover=np.where(moved_out, "out", ""),
    )
    found = [
        residents[found_by_survey(sample, survey, rng)],
        frame[moved_in & found_by_survey(sample, survey, rng)].assign(mover="in"),
    ]
    twice = counted & sample.of_members("_duplicated")
    checked = [
        frame.assign(correct=decided(counted), duplicate=0)[counted],
        frame.assign(correct=decided(~twice), duplicate=1)[twice],
    ]
    return pd.concat(found).astype({"household_matched": "Int8"}), pd.concat(checked)


def unmatched_records(sample: Population, rng: np.random.Generator) -> pd.DataFrame:
    """`pes_records` of people who have names. `_household_id` is the census's key."""
    home = values(sample.persons, "_household")
    frame = _design(sample).take(home).reset_index(drop=True)
    frame["segment_id"] = (
        sample.households["segment_id"].to_pandas().astype("string").to_numpy()[home]
    )
    frame["sex"] = np.take(SEXES, values(sample.persons, "sex"))
    frame = frame.join(
        sample.persons.select(["household_id", "person_id", "age", *PERSONAL]).to_pandas()
    )
    frame["_household_id"] = frame["household_id"].where(~values(sample.persons, "_missed"))
    frame["household_id"] = (
        frame["cluster"] + "/" + rng.permutation(len(sample.households))[home].astype(str)
    )
    return as_written(frame[found_by_survey(sample, USUAL, rng)], rng)


def all_records(
    sample: Population, rng: np.random.Generator, survey: Survey = USUAL
) -> dict[str, pd.DataFrame]:
    """The four tables, by the names of their inputs."""
    tables = *household_records(sample), *person_records(sample, rng, survey)
    return dict(zip(SURVEY_SAMPLES, tables, strict=True))


def _weights(strata: Array, share: float, rng: np.random.Generator) -> Array:
    """Each block's weight, which is 0 outside the sample."""
    weights = np.zeros(len(strata))
    for stratum in np.unique(strata):
        blocks = np.flatnonzero(strata == stratum)
        size = min(len(blocks), max(2, round(share * len(blocks))))
        weights[rng.choice(blocks, size, replace=False)] = len(blocks) / size
    return weights
