"""A whole simulated country, made and written a piece at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from census_weights.errors import CensusError
from census_weights.simulate import maps, surveys, tallies
from census_weights.simulate.fieldwork import do_fieldwork
from census_weights.simulate.geography import Segments, make_segments
from census_weights.simulate.housing import INDICATORS
from census_weights.simulate.population import make_population
from census_weights.simulate.shapes import SHAPES
from census_weights.simulate.tables import Array, Population, values
from census_weights.simulate.writer import CensusWriter, identified, in_department

PIECE_PERSONS = 1_000_000
MOST_POLYGONS = 20_000
DOMAINS = ["department", "sex", "segment_type"]


@dataclass
class _Country:
    """What is kept of the pieces once they are written."""

    segments: list[pd.DataFrame] = field(default_factory=list)
    indicators: list[pd.DataFrame] = field(default_factory=list)
    persons: dict[str, Array] = field(default_factory=dict)
    omitted: dict[str, Array] = field(default_factory=dict)
    features: list[str] = field(default_factory=list)

    def count(self, department: str, people: Population, segments: pa.Table) -> None:
        counted = in_department(department, tallies.by_segment(people, segments))
        self.segments.append(counted.to_pandas())
        self.indicators.append(tallies.by_indicator(people))
        for sums, weights in (
            (self.persons, None),
            (self.omitted, ~people.of_members("_enumerated")),
        ):
            sums[department] = sums.get(department, 0) + tallies.by_sex_and_age(
                people.persons, weights
            )


def simulate(
    directory: Path,
    persons: int,
    seed: int,
    *,
    shape: str = "uruguay",
    progress: Callable[[str], None] | None = None,
) -> None:
    """Write a census folder that is ready to build, with its truth under `truth/`.

    persons: the true population; the fieldwork misses about a tenth of it.
    seed: the same arguments give the same data.
    shape: `uruguay` (19 departments) or `brazil` (27, with smaller segments).
    progress: called with a line of text as each piece is written.
    """
    if shape not in SHAPES:
        raise CensusError(f"There is no shape `{shape}`. Choose from {', '.join(SHAPES)}.")
    if seed < 0:
        raise CensusError(f"The seed cannot be {seed}. Choose a whole number from 0.")
    sizes = SHAPES[shape].department_sizes(persons)
    segment_size = SHAPES[shape].segment_size(persons)
    rng = np.random.default_rng(seed)
    country, done = _Country(), 0
    with CensusWriter(directory) as writer:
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
            writer.append("segment_neighbours", in_department(department, segments.neighbours()))
            if segments.polygons is not None:
                ids = segments.table["segment_id"].to_pylist()
                country.features += maps.features(department, ids, segments.polygons)
            for people, piece in _pieces(department, segments, rng):
                enumerated = values(people.households, "_enumerated")
                writer.add_people(people, enumerated)
                writer.add_people(people, ~enumerated, "truth/omitted_")
                country.count(department, people, piece)
                done += len(people.persons)
                if progress:
                    progress(f"Simulated {done:,} of {persons:,} persons")
        _write_aggregates(writer, country, rng)
        origin = f"It was made by `census-weights simulate DIR --persons {persons} --seed {seed}`."
        writer.describe(origin, _settings())


def _pieces(
    department: str, segments: Segments, rng: np.random.Generator
) -> Iterator[tuple[Population, pa.Table]]:
    """The department's population after fieldwork, some whole segments at a time."""
    piece = np.cumsum(values(segments.table, "persons")) // PIECE_PERSONS
    first = 1
    for number in np.unique(piece):
        table = segments.table.filter(piece == number)
        people = do_fieldwork(make_population(table, rng), table, rng)
        yield identified(people, department, first), table
        first += len(people.households)


def _write_aggregates(writer: CensusWriter, country: _Country, rng: np.random.Generator) -> None:
    segments = pd.concat(country.segments, ignore_index=True)
    cells = tallies.long_form(country.persons, "persons")
    cells["omitted_persons"] = tallies.long_form(country.omitted)["population"]
    writer.csv("benchmarks", tallies.long_form(country.persons))
    writer.csv("segments", surveys.segment_register(segments, rng))
    writer.csv("locality_benchmarks", surveys.locality_benchmarks(segments, rng))
    writer.csv("pes", surveys.post_enumeration_survey(segments, cells, rng))
    writer.csv("omission_rates", surveys.omission_rates(segments, rng))
    writer.csv("direct_estimates", surveys.direct_estimates(segments, rng))
    writer.csv("truth/segments", segments.round(4))
    writer.csv("truth/indicators", tallies.true_indicators(pd.concat(country.indicators), DOMAINS))
    if country.features:
        lines = ",\n".join(country.features)
        text = f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n'
        writer.path("segment_shapes.geojson").write_text(text, "utf-8")


def _settings() -> dict[str, object]:
    return {
        "title": "Simulated census",
        "indicators": {
            name: {"unit": "person", "sql": sql, "label": label}
            for name, (sql, label) in INDICATORS.items()
        },
        "domains": DOMAINS,
    }
