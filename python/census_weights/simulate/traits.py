"""Traits that make a household harder to count than its neighbours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import duckdb
import numpy as np

from census_weights.common.errors import CensusError, first_line
from census_weights.common.sql import enclosed
from census_weights.simulate.tables import Array, Population, chance, values, with_columns


@dataclass(frozen=True)
class Trait:
    """A condition on persons. A household has the trait if `members` meet it; null does not.

    web, contact: how much lower its log-odds of a web answer and of contact are.
    """

    sql: str
    web: float = 0.5
    contact: float = 0.5
    members: Literal["any", "all"] = "any"

    @property
    def covariate(self) -> dict[str, Any]:
        """The trait as an entry of `propensity.covariates`."""
        summary = "max" if self.members == "any" else "min"
        return {"sql": f"coalesce(({self.sql}), false)", "summary": summary}


UNIVERSAL_TRAITS = {
    "lives_alone": Trait("household_size = 1", web=0.2, contact=0.7),
    "young": Trait("age < 35", web=0.3, contact=0.5, members="all"),
}
"""The traits that any census can tell."""

COUNTRY_TRAITS = {
    "immigrant": Trait("is_immigrant", web=0.7, contact=0.6),
    "little_schooled": Trait("age >= 25 and years_of_schooling < 6", web=0.6, contact=0.2),
}
"""The further traits of the simulated country."""


def of_persons(people: Population, sql: str, name: str, kind: str = "double") -> Array:
    """An expression over persons and their households, as numbers with NaN for null."""
    households = with_columns(people.households, household_size=people.households["_size"])
    shared = [
        column for column in households.column_names if column not in people.persons.schema.names
    ]
    wanted = [column for column in shared if column.lower() in sql.lower()]
    repeated = {column: households[column].take(people.persons["_household"]) for column in wanted}
    rows = with_columns(people.persons, **repeated)
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        try:
            # The line break ends a comment that the expression may close with.
            result = connection.from_arrow(rows).select(f"cast({enclosed(sql)} as {kind})::double")
            return result.to_arrow_table().column(0).to_numpy()
        except duckdb.Error as error:
            raise CensusError(
                f"{name} cannot be computed for each person: {first_line(error)} Write it over "
                "the columns of weighted_persons, with text in single quotes."
            ) from None


def with_traits(people: Population, traits: Mapping[str, Trait]) -> Population:
    """Add `_trait_<name>` for each trait, and the summed `_web_deficit` and `_contact_deficit`."""
    size, home = values(people.households, "_size"), values(people.persons, "_household")
    columns: dict[str, Array] = {
        "_web_deficit": np.zeros(len(size)),
        "_contact_deficit": np.zeros(len(size)),
    }
    for name, trait in traits.items():
        meets = of_persons(people, trait.sql, f"The trait `{name}`", "boolean") == 1
        count = np.bincount(home, meets, len(size))
        has = columns[f"_trait_{name}"] = count > 0 if trait.members == "any" else count == size
        columns["_web_deficit"] += trait.web * has
        columns["_contact_deficit"] += trait.contact * has
    return Population(with_columns(people.households, **columns), people.persons)


def with_immigrants(people: Population, rng: np.random.Generator) -> Population:
    """Add `is_immigrant` to simulated persons: about 5%, who cluster in households and segments."""
    segment = values(people.households, "_segment")
    share = rng.lognormal(-3.3, 0.7, segment.max() + 1)[segment]
    arrived = chance(rng, share * (1 + values(people.households, "_young")))
    born_abroad = chance(rng, 0.85 * arrived[values(people.persons, "_household")])
    return Population(people.households, with_columns(people.persons, is_immigrant=born_abroad))
