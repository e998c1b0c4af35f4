"""Made-up names, dates of birth and addresses, and the errors of writing them down."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
import pyarrow as pa

from census_weights.simulate.registers import YEAR
from census_weights.simulate.tables import Array, Population, ranks_within, values, with_columns

_SYLLABLES = [
    start + vowel for start in [*"bcdfgjlmnprstvz", "br", "ch", "tr"] for vowel in "aeiou"
]
_LETTERS = "abcdefghijlmnoprstuvz"
PERSONAL = ("given_name", "surname", "birth_date", "address")


@dataclass(frozen=True)
class Errors:
    """The chance of each in one writing of a record.

    slips: of a letter in a name or an address, each on its own.
    other_names: that a name is another altogether, or missing.
    swapped_names: that the given name and the surname change places.
    dates: that a part of the date of birth is wrong, or its day and month swapped.
    ages: that the age is off: mostly by a year or two, and else rounded or by ten.
    """

    slips: float = 0.04
    other_names: float = 0.005
    swapped_names: float = 0.005
    dates: float = 0.04
    ages: float = 0.0


USUAL = Errors()


@cache
def _lexicon(kind: int, count: int, endings: tuple[str, ...]) -> Array:
    rng = np.random.default_rng(kind)
    made = (
        "".join(rng.choice(_SYLLABLES, rng.integers(2, 4))) + rng.choice(endings)
        for _ in range(count)
    )
    return np.array([word.capitalize() for word in dict.fromkeys(made)], object)


def _drawn(words: Array, count: int, rng: np.random.Generator) -> Array:
    """The commonest word has about 3% of the draws."""
    shares = 1 / (np.arange(len(words)) + 5)
    return rng.choice(words, count, p=shares / shares.sum())


def with_names(people: Population, rng: np.random.Generator) -> Population:
    """Most members have their household's surname. Some are twins, or named after their father."""
    home, age, is_female = (values(people.persons, name) for name in ("_household", "age", "sex"))
    count, homes = len(home), len(people.households)
    number = ranks_within(np.bincount(home, minlength=homes))
    men, women = (
        _lexicon(1, 1500, ("n", "l", "r", "", "ón")),
        _lexicon(2, 1500, ("na", "la", "ra", "ía")),
    )
    given = np.where(is_female, _drawn(women, count, rng), _drawn(men, count, rng))
    head = np.arange(count) - number
    is_junior = (age[head] - age > 17) & (is_female == is_female[head]) & (rng.random(count) < 0.05)
    given[is_junior] = given[head][is_junior]
    surnames = _lexicon(3, 20_000, ("z", "s", "nte", "ndo", "ña", "rdi"))
    surname = np.where(
        rng.random(count) < 0.7, _drawn(surnames, homes, rng)[home], _drawn(surnames, count, rng)
    )
    surname[is_junior] = surname[head][is_junior]
    days = rng.integers(0, 365, count)
    is_twin = (number > 0) & (age < 25) & (age == np.roll(age, 1))
    days[is_twin] = np.roll(days, 1)[is_twin]
    born = (YEAR - 1971 - age.astype(int)).astype("datetime64[Y]").astype("datetime64[D]") + days
    streets = _lexicon(4, 3000, ("s", "l"))
    street = streets[
        (values(people.households, "_segment") * 7 + rng.integers(0, 12, homes)) % len(streets)
    ]
    address = "Calle " + street + " " + rng.integers(1, 3000, homes).astype(str).astype(object)
    persons = with_columns(
        people.persons,
        person_id=(number + 1).astype(np.int32),
        given_name=pa.array(given, pa.string()),
        surname=pa.array(surname, pa.string()),
        birth_date=pa.array(born).cast(pa.string()),
        address=pa.array(address[home], pa.string()),
    )
    return Population(people.households, persons)


def as_written(
    persons: pd.DataFrame, rng: np.random.Generator, errors: Errors = USUAL
) -> pd.DataFrame:
    """With errors in those of `PERSONAL` that it has, and in `age`."""
    persons = persons.reset_index(drop=True)

    def some(chance: float) -> Array:
        return np.flatnonzero(rng.random(len(persons)) < chance)

    for name in [name for name in ("given_name", "surname", "address") if name in persons]:
        texts = persons[name].to_numpy(object, copy=True)
        rows = some(errors.slips)
        texts[rows] = [_slipped(text, rng) for text in texts[rows]]
        rows = some(errors.other_names)
        texts[rows] = np.where(
            rng.random(len(rows)) < 0.5, np.array(None), rng.choice(texts, len(rows))
        )
        persons[name] = pd.array(texts, "string")
    rows = some(errors.swapped_names)
    persons.loc[rows, ["given_name", "surname"]] = persons.loc[
        rows, ["surname", "given_name"]
    ].to_numpy()
    if "birth_date" in persons:
        rows = some(errors.dates)
        persons.loc[rows, "birth_date"] = [
            _misdated(text, rng) for text in persons.birth_date[rows]
        ]
    if len(rows := some(errors.ages)):
        ages = persons.age[rows].to_numpy()
        shifts = rng.choice([-2, -1, 1, 2, 10], len(rows), p=[0.15, 0.32, 0.32, 0.15, 0.06])
        wrong = np.where(rng.random(len(rows)) < 0.2, np.round(ages / 5) * 5, ages + shifts)
        persons.loc[rows, "age"] = np.maximum(wrong, 0).astype(persons.age.dtype)
    return persons


def _slipped(text: str | None, rng: np.random.Generator) -> str | None:
    """A letter dropped, added, changed or swapped with the next."""
    if not isinstance(text, str) or len(text) < 2:
        return text
    at, letter = rng.integers(len(text) - 1), _LETTERS[rng.integers(len(_LETTERS))]
    one, two = text[at], text[at + 1]
    return (
        text[:at]
        + (two, one + letter + two, letter + two, two + one)[rng.integers(4)]
        + text[at + 2 :]
    )


def _misdated(text: str, rng: np.random.Generator) -> str:
    year, month, day = map(int, text.split("-"))
    parts = (
        (year, day, month),
        (year + rng.choice([-10, -1, 1]), month, day),
        (year, rng.integers(1, 13), day),
        (year, month, rng.integers(1, 29)),
    )[rng.integers(4)]
    return "{:04}-{:02}-{:02}".format(*parts)
