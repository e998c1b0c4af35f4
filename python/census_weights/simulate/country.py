"""A whole simulated country, made and written a piece at a time."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa

from census_weights.common.errors import CensusError
from census_weights.common.paths import StrPath
from census_weights.simulate import maps, registers
from census_weights.simulate.coverage_survey import all_records, sampled_blocks, sampled_share
from census_weights.simulate.fieldwork import REALISTIC, Response, do_fieldwork
from census_weights.simulate.geography import Segments, make_segments
from census_weights.simulate.layouts import LAYOUTS, SurveyLayout
from census_weights.simulate.population import make_population
from census_weights.simulate.shapes import SHAPES
from census_weights.simulate.tables import Population, identified, values
from census_weights.simulate.tallies import Tally
from census_weights.simulate.traits import (
    COUNTRY_TRAITS,
    UNIVERSAL_TRAITS,
    with_immigrants,
    with_traits,
)
from census_weights.simulate.worlds import variants, world_named
from census_weights.simulate.writer import CensusWriter

PIECE_PERSONS = 1_000_000
MOST_POLYGONS = 20_000


def simulate(
    directory: StrPath,
    persons: int,
    seed: int,
    *,
    shape: str = "uruguay",
    layout: str = "standard",
    progress: Callable[[str], None] | None = None,
    world: str | Response | None = None,
) -> None:
    """Write a census folder that is ready to build, with its truth under `truth/`.

    Args:
        directory: A folder that holds no census yet; it is made if need be.
        persons: The true population. The fieldwork misses about a tenth of it.
        seed: The same seed, persons and shape give the same country, in any layout.
        shape: `uruguay` (19 departments) or `brazil` (27, with smaller segments).
        layout: `standard` (Parquet, with every optional input), `uruguay` (one wide CSV),
            `survey` (only a census and its survey), `unmatched` (the same, with names) or `raw`
            (that as CSV files, without census.yml).
        progress: Called with a line of text as each piece is written.
        world: A name from `WORLDS`, or a `Response`. The country then has immigrants, household
            traits, and the records of a post-enumeration survey.
    """
    directory = Path(directory)
    for option, given, choices in (("shape", shape, SHAPES), ("layout", layout, LAYOUTS)):
        if given not in choices:
            raise CensusError(f"There is no {option} `{given}`. Choose from {', '.join(choices)}.")
    if seed < 0:
        raise CensusError(f"The seed cannot be {seed}. Choose a whole number from 0.")
    if world and layout == "uruguay":
        raise CensusError("A world needs the standard layout. Leave out one of the two.")
    has_variants = world and layout == "standard"
    if issubclass(LAYOUTS[layout], SurveyLayout):
        world = world or "every_error"
    response = world_named(world) if world else None
    sizes = SHAPES[shape].department_sizes(persons)
    segment_size = SHAPES[shape].segment_size(persons)
    rng, layout_rng, survey_rng = np.random.default_rng(seed).spawn(3)
    tally, done, surveys = Tally(), 0, []
    with CensusWriter(directory) as writer:
        files = LAYOUTS[layout](writer, layout_rng, persons)
        for number, outline in enumerate(maps.department_outlines(len(sizes), rng)):
            department = f"{number + 1:02}"
            segments = make_segments(
                int(sizes[number]),
                rng,
                segment_size=segment_size,
                is_capital=number == 0,
                outline=outline,
                polygons=persons / segment_size <= MOST_POLYGONS,
            )
            files.add_segments(department, segments)
            for people, piece in _pieces(department, segments, rng, response):
                files.add_people(department, people, registers.administrative_persons(people, rng))
                omitted = Population(
                    people.households.filter(~values(people.households, "_enumerated")),
                    people.persons.filter(people.persons["_missed"]),
                )
                if has_variants:
                    sample = sampled_blocks(people, sampled_share(persons), survey_rng)
                    surveys.append(all_records(sample, survey_rng.spawn(1)[0]))
                writer.append_people("truth/omitted_", omitted)
                tally.add(department, people, piece)
                tally.add_indicators(people)
                done += len(people.persons)
                if progress:
                    progress(f"Simulated {done:,} of {persons:,} persons")
        writer.csv("truth/segments", tally.segments().round(4))
        writer.csv("truth/indicators", tally.indicators())
        origin = f"Persons: {persons}; seed: {seed}; shape: {shape}; layout: {layout}."
        if world:
            origin += f" World: {world}."
        if has_variants:
            writer.survey(surveys)
            writer.variants(variants(COUNTRY_TRAITS, has_types=True))
        writer.describe(origin, files.finish(tally, response or REALISTIC))


def _pieces(
    department: str, segments: Segments, rng: np.random.Generator, response: Response | None
) -> Iterator[tuple[Population, pa.Table]]:
    """The department's population after fieldwork, some whole segments at a time."""
    piece = np.cumsum(values(segments.table, "persons")) // PIECE_PERSONS
    first = 1
    for number in np.unique(piece):
        table = segments.table.filter(piece == number)
        people = make_population(table, rng)
        if response:
            people = with_traits(with_immigrants(people, rng), UNIVERSAL_TRAITS | COUNTRY_TRAITS)
        people = do_fieldwork(people, table, rng, response or REALISTIC)
        yield identified(people, department, first), table
        first += len(people.households)
