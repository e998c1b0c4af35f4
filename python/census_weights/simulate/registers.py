"""What a country's registers and demographers know: the inputs of the other benchmark sources."""

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import expit

from census_weights.simulate.tables import Array, Population, chance, values, with_columns
from census_weights.simulate.tallies import long_form

COUNTED_TWICE = 0.005
YEAR = 2023


def administrative_persons(people: Population, rng: np.random.Generator) -> pa.Table:
    """The sex, age and supposed `_rural` home of the persons that registers add to the census.

    Registers find about 95% of the omitted, fewer among the badly off, and wrongly add a few
    persons who were enumerated. They place most rural residents in a town.
    """
    found = expit(3.1 - 0.5 * people.of_members("_hardship"))
    added = chance(rng, np.where(values(people.persons, "_missed"), found, COUNTED_TWICE))
    rural = people.of_members("segment_type") & (people.of_members("_hardship") < -0.6)
    return with_columns(people.persons.select(["sex", "age"]), _rural=rural).filter(added)


def margins(persons: dict[str, Array]) -> dict[str, pd.DataFrame]:
    """Department totals, and the country by sex and five-year age group."""
    cells = long_form(persons)
    first = (cells["age"] // 5 * 5).clip(upper=85)
    cells["age"] = [f"{age}-{age + 4}" if age < 85 else "85+" for age in first]
    return {
        name: cells.groupby(keys, sort=False)["population"].sum().reset_index()
        for name, keys in (("department_totals", ["department"]), ("age_groups", ["sex", "age"]))
    }


def last_year(persons: dict[str, Array], rng: np.random.Generator) -> dict[str, pd.DataFrame]:
    """The population a year ago, and the births, deaths and migration that lead to the truth."""
    cells = long_form(persons)
    now, age = cells.pop("population").to_numpy(), cells["age"].to_numpy()
    deaths = rng.poisson(now * (4e-5 * np.exp(0.092 * age) + 0.006 * (age == 0)))
    moving = 0.005 + 0.02 * np.exp(-(((age - 28) / 10) ** 2))
    migration = rng.binomial(now, moving) - rng.binomial(now, moving)
    cohort = (now + deaths - migration).reshape(-1, age.max() + 1)

    # The open age takes in two cohorts: last year's open age, and the age below it.
    already_open = cohort[:, -1] // 2
    base = np.column_stack([cohort[:, 1:-1], cohort[:, -1] - already_open, already_open])
    changes = cells.assign(year=YEAR, births=0, deaths=deaths, net_migration=migration)
    births = changes[age == 0].assign(age=None, births=cohort[:, 0], deaths=0, net_migration=0)
    components = pd.concat([births.astype({"age": "Int64"}), changes], ignore_index=True)
    return {
        "base_population": cells.assign(population=base.ravel()),
        "demographic_components": components,
    }
