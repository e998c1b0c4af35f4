"""The sets of input files that a simulated country can be written as."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from census_weights.common.paths import dbt_project_dir
from census_weights.simulate import flat_file, maps, registers, surveys
from census_weights.simulate.coverage_survey import (
    all_records,
    sampled_blocks,
    sampled_share,
    unmatched_records,
)
from census_weights.simulate.fieldwork import REALISTIC, Response, census_records
from census_weights.simulate.geography import Segments
from census_weights.simulate.housing import INDICATORS
from census_weights.simulate.names import PERSONAL, as_written, with_names
from census_weights.simulate.tables import (
    Population,
    in_department,
    repeated,
    with_columns,
)
from census_weights.simulate.tallies import DOMAINS, Tally, long_form
from census_weights.simulate.worlds import as_published
from census_weights.simulate.writer import CensusWriter

_PERSON = "household_id person_id given_name surname sex age birth_date address"
RAW_FILES = {
    "census_people": f"{_PERSON} years_of_schooling employed",
    "census_homes": "household_id department segment_id segment_type dwelling_type rooms heating",
    "coverage_survey": f"stratum cluster weight department segment_id segment_type {_PERSON}",
}
RAW_HEADINGS = {
    **{"household_id": "HH_ID", "person_id": "LINE_NO", "given_name": "FIRST_NAME"},
    **{"surname": "LAST_NAME", "birth_date": "DOB", "department": "PROVINCE", "segment_id": "EA"},
    **{"cluster": "PSU", "weight": "WGT"},
}


class StandardLayout:
    """Every input under its default name, with the default column names."""

    def __init__(self, writer: CensusWriter, rng: np.random.Generator, persons: int = 0) -> None:
        self.writer, self.rng = writer, rng
        self.features: list[str] = []

    def add_segments(self, department: str, segments: Segments) -> None:
        self.writer.append("segment_neighbours", in_department(department, segments.neighbours()))
        if segments.polygons is not None:
            ids = segments.table["segment_id"].to_pylist()
            self.features += maps.features(department, ids, segments.polygons)

    def add_people(self, department: str, people: Population, added: pa.Table) -> None:
        counted = census_records(people)
        self.writer.append("households", counted.households)
        parts = [
            with_columns(rows, source=repeated(source, len(rows)))
            for source, rows in (("enumerated", counted.persons), ("administrative", added))
        ]
        persons = pa.concat_tables(parts, promote_options="default")
        self.writer.append("persons", in_department(department, persons))

    def finish(self, tally: Tally, response: Response = REALISTIC) -> Mapping[str, Any] | str:
        """Write the inputs that need the whole country, and return the settings."""
        writer, rng, segments = self.writer, self.rng, tally.segments()
        published = {
            name: as_published(true, response, rng) for name, true in tally.persons.items()
        }
        writer.csv("benchmarks", long_form(published))
        writer.csv("segments", surveys.segment_register(segments, rng))
        writer.csv("locality_benchmarks", surveys.locality_benchmarks(segments, rng))
        writer.csv("pes", surveys.post_enumeration_survey(segments, tally.cells(), rng))
        writer.csv("omission_rates", surveys.omission_rates(segments, rng))
        writer.csv("direct_estimates", surveys.direct_estimates(segments, rng))
        for name, frame in registers.margins(tally.persons).items():
            writer.csv(f"demography/{name}", frame)
        for name, frame in registers.last_year(tally.persons, rng).items():
            writer.append(f"demography/{name}", pa.Table.from_pandas(frame, preserve_index=False))
        if self.features:
            lines = ",\n".join(self.features)
            text = f'{{"type":"FeatureCollection","features":[\n{lines}\n]}}\n'
            writer.path("segment_shapes.geojson").write_text(text, "utf-8")
        return {
            "title": "Simulated census",
            "indicators": {
                name: {"unit": "person", "sql": sql, "label": label}
                for name, (sql, label) in INDICATORS.items()
            },
            "domains": DOMAINS,
        }


class UruguayLayout:
    """One flat person file and the linkage counts of the segments."""

    def __init__(self, writer: CensusWriter, rng: np.random.Generator, persons: int = 0) -> None:
        self.writer, self.rng = writer, rng
        self.path = writer.path("personas.csv")

    def add_segments(self, department: str, segments: Segments) -> None:
        """This layout has no geography."""

    def add_people(self, department: str, people: Population, added: pa.Table) -> None:
        with self.path.open("ab") as file:
            flat_file.append_persons(file, people, added, self.rng)

    def finish(self, tally: Tally, response: Response = REALISTIC) -> Mapping[str, Any] | str:
        self.writer.csv("segmentos", flat_file.linkage_counts(tally.segments()))
        self.writer.csv("truth/population", long_form(tally.persons))
        return (dbt_project_dir() / "examples/uruguay-layout/census.yml").read_text("utf-8")


class SurveyLayout:
    """Nothing but a census without paradata, and its post-enumeration survey."""

    def __init__(self, writer: CensusWriter, rng: np.random.Generator, persons: int) -> None:
        self.writer, self.rng, self.share = writer, rng, sampled_share(persons)
        self.surveys: list[dict[str, pd.DataFrame]] = []

    def add_segments(self, department: str, segments: Segments) -> None:
        """This layout has no geography."""

    def add_people(self, department: str, people: Population, added: pa.Table) -> None:
        self.add_census(census_records(people))
        self.surveys.append(all_records(sampled_blocks(people, self.share, self.rng), self.rng))

    def add_census(self, counted: Population) -> None:
        households = counted.households.drop_columns(["mode", "linked", "visits"])
        self.writer.append_people("", Population(households, counted.persons))

    def finish(self, tally: Tally, response: Response = REALISTIC) -> Mapping[str, Any] | str:
        self.writer.survey(self.surveys, as_parquet=True)
        self.writer.csv("truth/population", long_form(tally.persons))
        return (dbt_project_dir() / "examples/scenario-e/census.yml").read_text("utf-8")


class UnmatchedLayout(SurveyLayout):
    """The same with names, before matching. The survey takes whole segments."""

    def add_people(self, department: str, people: Population, added: pa.Table) -> None:
        people = with_names(people, self.rng)
        counted = census_records(people)
        written = as_written(counted.persons.select(PERSONAL).to_pandas(), self.rng)
        columns = {name: pa.array(written[name], pa.string()) for name in PERSONAL}
        self.add_census(Population(counted.households, with_columns(counted.persons, **columns)))
        sample = sampled_blocks(people, self.share, self.rng, block=len(people.households))
        records = unmatched_records(sample, self.rng)
        links = records[["household_id", "person_id", "_household_id"]].dropna()
        links.columns = ["source_household_id", "person_id", "household_id"]
        self.writer.append("truth/links", pa.Table.from_pandas(links, preserve_index=False))
        self.surveys.append({"pes_records": records})


class RawLayout(UnmatchedLayout):
    """The same as an office would have it: CSV under its own headings, and no census.yml."""

    def __init__(self, writer: CensusWriter, rng: np.random.Generator, persons: int) -> None:
        super().__init__(writer, rng, persons)
        self.paths = {name: writer.path(f"{name}.csv") for name in RAW_FILES}

    def add_census(self, counted: Population) -> None:
        self._append("census_people", counted.persons.to_pandas())
        self._append("census_homes", counted.households.to_pandas())

    def finish(self, tally: Tally, response: Response = REALISTIC) -> Mapping[str, Any] | str:
        self._append("coverage_survey", pd.concat(own["pes_records"] for own in self.surveys))
        self.writer.csv("truth/population", long_form(tally.persons))
        return ""

    def _append(self, name: str, rows: pd.DataFrame) -> None:
        path = self.paths[name]
        rows = rows[RAW_FILES[name].split()].convert_dtypes()
        rows = rows.rename(columns=lambda x: RAW_HEADINGS.get(x, x))
        rows.to_csv(path, mode="a", header=not path.exists(), index=False, lineterminator="\n")


LAYOUTS: dict[str, type[StandardLayout | UruguayLayout | SurveyLayout]] = {
    "standard": StandardLayout,
    "uruguay": UruguayLayout,
    "survey": SurveyLayout,
    "unmatched": UnmatchedLayout,
    "raw": RawLayout,
}
