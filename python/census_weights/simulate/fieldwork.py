"""Who answers on the web, whom the enumerators find, and who is missed."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from scipy.special import expit, logit

from census_weights.simulate.tables import Array, Population, chance, labelled, values, with_columns

MOST_VISITS = 6
POOR_AREA = 0.12
"""The poverty rate that about a third of the segments exceed."""


@dataclass(frozen=True)
class Response:
    """How households of one segment differ. Effects are on the log-odds scale.

    young: how much less a household with a head under 36 answers on the web.
    hardship: the same, per standard deviation of a household's hardship.
    dependence: the spread of a hidden reluctance that lowers both the web answer and contact.
    absent_share: the share of missed households that are recorded as absent residents.
    traits: the strength of the traits that `with_traits` gave the households; 1 is as stated.
    only_poor_are_reluctant: the hidden reluctance exists in poor segments alone.
    missed_links: the share of contacted web households that are recorded as not linked.
    missed_members: the chance that a counted household leaves out a member other than its first.
    missed_young: whether that chance is 4 times as high under age 5, and 3 times from 20 to 29.
    duplicates: the chance that a counted household is counted again; traits raise it.
    benchmark_excess, benchmark_noise: the mean and spread of a benchmark's relative error.
    """

    young: float = 1.3
    hardship: float = 0.2
    dependence: float = 0.0
    absent_share: float = 0.7
    traits: float = 0.0
    only_poor_are_reluctant: bool = False
    missed_links: float = 0.0
    missed_members: float = 0.0
    duplicates: float = 0.0
    benchmark_excess: float = 0.0
    benchmark_noise: float = 0.0
    missed_young: bool = False


REALISTIC = Response()
IGNORABLE = Response(young=0, hardship=0)
"""Every household of a segment has the same chances, as the propensity model assumes."""


def do_fieldwork(
    population: Population,
    segments: pa.Table,
    rng: np.random.Generator,
    response: Response = REALISTIC,
) -> Population:
    """The whole population again, with `mode`, `linked`, `visits`, `_enumerated` and `_absent`.

    A web household is always enumerated, and linked when an enumerator makes contact. Any other
    is enumerated only on contact. Certainty units are always enumerated in the field. A person
    who is not in the census is `_missed`, and a household that is in it twice is `_duplicated`.
    """
    households = population.households
    segment, certain = values(households, "_segment"), values(households, "_certain")
    count = len(segment)

    def effect(strength: float, name: str, centre: float = 0) -> Array | float:
        return strength * (values(households, name) - centre) if strength else 0.0

    def happens(probability: Array | float, size: int = count) -> Array:
        """Draws nothing for what never happens, so that it leaves the other draws as they are."""
        if not np.any(probability):
            return np.zeros(size, bool)
        return chance(rng, np.broadcast_to(probability, size))

    reluctance = response.dependence * rng.standard_normal(count, np.float32)
    if response.only_poor_are_reluctant:
        reluctance *= values(segments, "poverty_rate")[segment] > POOR_AREA
    visible = effect(response.young, "_young", 0.25) + effect(response.hardship, "_hardship")
    unwilling = visible + reluctance + effect(response.traits, "_web_deficit")
    elusive = effect(response.traits, "_contact_deficit")
    web_odds = logit(values(segments, "web_probability"))[segment] - unwilling
    contact_odds = logit(values(segments, "contact_probability"))[segment] - reluctance - elusive
    web = chance(rng, expit(web_odds)) & ~certain
    contacted = chance(rng, expit(contact_odds)) | certain

    # The households that took many visits resemble those that were missed, and live near them.
    visits = rng.geometric(expit(0.3 - unwilling)) + np.maximum(1.5 - contact_odds, 0).round()
    visits = np.minimum(visits, MOST_VISITS)
    enumerated = web | contacted
    absent = ~enumerated & (rng.random(count, np.float32) < response.absent_share)
    linked = contacted & ~happens(response.missed_links)
    duplicated = enumerated & ~certain & happens(response.duplicates * np.exp(elusive))
    home = values(population.persons, "_household")
    is_dispensable = (np.diff(home, prepend=-1) == 0) & ~certain[home]
    forgotten: Array | float = response.missed_members
    if response.missed_young:
        age = values(population.persons, "age")
        forgotten *= np.select([age < 5, (age >= 20) & (age < 30)], [4, 3], 1)
    missed = ~enumerated[home] | (is_dispensable & happens(forgotten, len(home)))
    observed = with_columns(
        households,
        mode=labelled(web, ("CAPI", "CAWI"), ~enumerated),
        linked=pa.array(linked, mask=~web),
        visits=pa.array(
            np.where(web | certain, contacted, visits).astype(np.int8), mask=~enumerated
        ),
        _enumerated=enumerated,
        _absent=absent,
        _duplicated=duplicated,
    )
    return Population(observed, with_columns(population.persons, _missed=missed))


def census_records(people: Population) -> Population:
    """What the census holds of identified people whose fieldwork is done."""
    found = Population(people.households, people.persons.filter(~values(people.persons, "_missed")))
    once = found.where(values(people.households, "_enumerated"))
    twice = once.where(values(once.households, "_duplicated")).with_suffix(" again")
    count = len(twice.households)
    if not count:
        return once
    # The second record comes from a visit, which nobody linked to the first.
    households = with_columns(
        twice.households,
        mode=labelled(np.zeros(count), ("CAPI", "CAWI")),
        linked=pa.nulls(count, pa.bool_()),
    )
    rows = values(twice.persons, "_household") + np.int32(len(once.households))
    persons = with_columns(twice.persons, _household=rows)
    return Population(
        pa.concat_tables([once.households, households], promote_options="permissive"),
        pa.concat_tables([once.persons, persons], promote_options="permissive"),
    )
