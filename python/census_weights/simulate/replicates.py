"""Many independent fieldworks as the departments of one census, for simulation studies.

Departments are weighted independently, so one build weights every replicate.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from census_weights.common.paths import StrPath
from census_weights.simulate.fieldwork import IGNORABLE, Response, census_records, do_fieldwork
from census_weights.simulate.geography import Segments, make_segments
from census_weights.simulate.population import make_population
from census_weights.simulate.tables import Population, identified, in_department
from census_weights.simulate.tallies import Tally, long_form
from census_weights.simulate.writer import CensusWriter


@dataclass(frozen=True)
class Region:
    """One department's segments and true population."""

    segments: Segments
    population: Population


def make_region(
    persons: int, seed: int, *, segment_size: float = 778, is_capital: bool = False
) -> Region:
    """A region to replicate. The options are those of `make_segments`."""
    rng = np.random.default_rng(seed)
    segments = make_segments(persons, rng, segment_size=segment_size, is_capital=is_capital)
    return Region(segments, make_population(segments.table, rng))


def simulate_replicates(
    directory: StrPath,
    region: Region,
    replicates: int,
    seed: int,
    *,
    response: Response = IGNORABLE,
    settings: Mapping[str, Any] | None = None,
    localities: bool = False,
) -> None:
    """Write fieldworks of one fixed region as departments `001`, `002` and so on.

    The benchmarks are the truth, and `truth/` holds the region's households, persons and
    segments once. `settings` become `census.yml`. With `localities`, each locality's true
    households are its benchmark.
    """
    directory = Path(directory)
    rng = np.random.default_rng(seed)
    table = region.segments.table
    fieldworks = (
        (
            f"{number:03}",
            Region(region.segments, do_fieldwork(region.population, table, rng, response)),
        )
        for number in range(1, replicates + 1)
    )
    with CensusWriter(directory) as writer:
        segments = write_departments(writer, fieldworks).segments()
        if localities:
            true = segments.groupby(["department", "locality_id"], observed=True)["households"]
            writer.csv("locality_benchmarks", true.sum().reset_index())
        writer.append_people("truth/", identified(region.population, "truth"))
        writer.append("truth/segments", table)
        writer.describe("Its departments are replicates of one region.", settings or {})


def write_departments(writer: CensusWriter, fieldworks: Iterable[tuple[str, Region]]) -> Tally:
    """Write named regions whose fieldwork is done, with their true persons as the benchmarks."""
    tally = Tally()
    for department, region in fieldworks:
        people = identified(region.population, department)
        writer.append_people("", census_records(people))
        writer.append("segment_neighbours", in_department(department, region.segments.neighbours()))
        tally.add(department, people, region.segments.table)
    columns = ["department", "segment_id", "absent_households", "poverty_rate"]
    writer.append("segments", pa.Table.from_pandas(tally.segments()[columns]))
    writer.csv("benchmarks", long_form(tally.persons))
    return tally
