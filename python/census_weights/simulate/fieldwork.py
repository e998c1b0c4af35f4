"""Who answers on the web, whom the enumerators find, and who is missed."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from scipy.special import expit, logit

from census_weights.settings import Settings
from census_weights.simulate.population import COLLECTIVE, HOMELESS
from census_weights.simulate.tables import Population, chance, labelled, values, with_columns

MOST_VISITS = 6
CERTAINTY_RESIDENTS = Settings.model_fields["certainty_min_residents"].default


@dataclass(frozen=True)
class Response:
    """How households of one segment differ. Effects are on the log-odds scale.

    young: how much less a household with a head under 36 answers on the web.
    hardship: the same, per standard deviation of a household's hardship.
    dependence: the spread of a hidden reluctance that lowers both the web answer and contact.
    absent_share: the share of missed households that are recorded as absent residents.
    """

    young: float = 1.3
    hardship: float = 0.2
    dependence: float = 0.0
    absent_share: float = 0.7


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
    is enumerated only on contact. Certainty units are always enumerated in the field.
    """
    households = population.households
    segment, kind = values(households, "_segment"), values(households, "dwelling_type")
    young, hardship = values(households, "_young"), values(households, "_hardship")
    count = len(segment)
    is_large = values(households, "_size") >= CERTAINTY_RESIDENTS
    certain = (kind == HOMELESS) | ((kind == COLLECTIVE) & is_large)

    reluctance = response.dependence * rng.standard_normal(count, np.float32)
    unwilling = response.young * (young - 0.25) + response.hardship * hardship + reluctance
    web_odds = logit(values(segments, "web_probability"))[segment] - unwilling
    contact_odds = logit(values(segments, "contact_probability"))[segment] - reluctance
    web = chance(rng, expit(web_odds)) & ~certain
    contacted = chance(rng, expit(contact_odds)) | certain

    # The households that took many visits resemble those that were missed, and live near them.
    visits = rng.geometric(expit(0.3 - unwilling)) + np.maximum(1.5 - contact_odds, 0).round()
    visits = np.minimum(visits, MOST_VISITS)
    enumerated = web | contacted
    observed = with_columns(
        households,
        mode=labelled(web, ("CAPI", "CAWI"), ~enumerated),
        linked=pa.array(contacted, mask=~web),
        visits=pa.array(
            np.where(web | certain, contacted, visits).astype(np.int8), mask=~enumerated
        ),
        _enumerated=enumerated,
        _absent=~enumerated & (rng.random(count, np.float32) < response.absent_share),
    )
    return Population(observed, population.persons)
