"""Simulated censuses with a known truth.

`simulate` writes a whole country, `simulate_replicates` many fieldworks of one region, and
`simulate_fieldwork` a new fieldwork of a real census's people. Their steps, `make_segments`,
`make_population` and `do_fieldwork`, work on Arrow tables in memory.
"""

from census_weights.simulate.country import simulate
from census_weights.simulate.fieldwork import IGNORABLE, Response, do_fieldwork
from census_weights.simulate.geography import make_segments
from census_weights.simulate.population import make_population
from census_weights.simulate.real import simulate_fieldwork
from census_weights.simulate.replicates import Region, make_region, simulate_replicates
from census_weights.simulate.tables import Population
from census_weights.simulate.traits import Trait
from census_weights.simulate.worlds import WORLDS

__all__ = [
    "IGNORABLE",
    "WORLDS",
    "Population",
    "Region",
    "Response",
    "Trait",
    "do_fieldwork",
    "make_population",
    "make_region",
    "make_segments",
    "simulate",
    "simulate_fieldwork",
    "simulate_replicates",
]
