"""Creates the relations of schema `census_input`, one per input."""

import json
import shutil
from dataclasses import dataclass, field, replace

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.errors import CensusError, first_line
from census_weights.common.paths import CensusFolder
from census_weights.common.sql import identifier
from census_weights.dbt_support.duckdb_setup import fit_memory_to_census
from census_weights.inputs import catalogue, linking
from census_weights.inputs.catalogue import FLAT, HOUSEHOLDS, PERSONS, TABLES, Layout
from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.flat import split_households
from census_weights.inputs.imputing import with_imputed
from census_weights.inputs.journal import COLUMNS, FILES, FINDINGS, Journal
from census_weights.inputs.locating import find_files, near_misses
from census_weights.inputs.mapping import Mapped, empty, map_table
from census_weights.inputs.neighbours import derive_neighbours
from census_weights.inputs.opening import open_files, open_relation
from census_weights.inputs.wide import lengthen
from census_weights.inputs.words import Spellings, suggest
from census_weights.settings import Settings
from census_weights.settings.inputs import Input
from census_weights.settings.table import read_settings


def load_inputs(
    session: DuckDBPyConnection,
    settings: DuckDBPyRelation,
    context: DuckDBPyRelation,
    spellings: DuckDBPyRelation,
) -> pa.Table:
    """Load every input and return a row per table read. Problems go to `census_input.findings`."""
    relations, is_root = context.select("input_relations, is_root").fetchall()[0]
    folder, in_force = read_settings(settings)
    words = Spellings(spellings.select("vocabulary, spelling, meaning, beside").fetchall())
    # A connection of its own, because a statement that fails would abort dbt's transaction.
    with session.cursor() as db:
        files = Loader(db, folder, in_force, words, json.loads(relations)).load()
        if is_root and not in_force.memory_limit:
            rows = sum(row["rows"] or 0 for row in files.to_pylist() if row["input"] == "persons")
            fit_memory_to_census(db, rows, len(db.table(f"{SCHEMA}.persons").columns))
        return files


@dataclass
class Loader:
    db: DuckDBPyConnection
    folder: CensusFolder
    settings: Settings
    spellings: Spellings
    relations: dict[str, str] = field(default_factory=dict)
    journal: Journal = field(default_factory=Journal)

    def load(self) -> pa.Table:
        self.db.execute(f"drop schema if exists {SCHEMA} cascade; create schema {SCHEMA}")
        scratch = self._reading(PERSONS).scratch
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(parents=True)
        self._check_relations()
        microdata = self._load_microdata()
        tables = {name: self._load_table(layout) for name, layout in TABLES.items()}
        linking.align_codes(self.db, {name for name, mapped in tables.items() if mapped.headings})
        rates = self._reading(TABLES["omission_rates"])
        rates.file = self._file_of("omission_rates")
        linking.classify_households(rates, tables["omission_rates"], *microdata)
        linking.align_survey_domains(self._reading(TABLES["pes"]), *microdata)
        tolerance = self.settings.inputs.segment_shapes.tolerance_metres
        derive_neighbours(self._reading(TABLES["segment_shapes"]), tolerance)
        self._store("findings", pa.Table.from_pylist(self.journal.findings, FINDINGS))
        self._store("standard_columns", pa.Table.from_pylist(self.journal.columns, COLUMNS))
        return pa.Table.from_pylist(self.journal.files, FILES)

    def _reading(self, layout: Layout, options: Input | None = None) -> Reading:
        options = options or getattr(self.settings.inputs, layout.name)
        scratch = self.folder.work / "inputs"
        return Reading(
            self.db, self.folder.root, scratch, self.spellings, self.journal, layout, options
        )

    def _file_of(self, name: str) -> str:
        return next(
            (column["file"] for column in self.journal.columns if column["input"] == name), name
        )

    def _store(self, name: str, rows: pa.Table) -> None:
        self.db.from_arrow(rows).create(f"{SCHEMA}.{name}")

    def _check_relations(self) -> None:
        names = list(type(self.settings.inputs).model_fields)
        for name in self.relations.keys() - set(names):
            reading = replace(self._reading(PERSONS), file="dbt_project.yml")
            reading.report(f"`census_inputs.{name}` is not an input. {suggest(name, names)}")

    def _is_there(self, name: str) -> bool:
        options = getattr(self.settings.inputs, name)
        try:
            return name in self.relations or any(
                find_files(self.folder.root, name, block.path) for block in options.each_block()
            )
        except CensusError:
            return True

    def _load_microdata(self) -> tuple[Mapped, Mapped]:
        """Persons and households are views, so their further columns are read only if needed."""
        taken = [*catalogue.PUBLISHED_NAMES, *PERSONS.names, *HOUSEHOLDS.names]
        inputs = self.settings.inputs
        is_flat = not self._is_there("households")
        if is_flat:
            shared = {
                key: getattr(inputs.households, key) | getattr(inputs.persons, key)
                for key in ("columns", "codes")
            }
            reading = self._reading(FLAT, inputs.persons.model_copy(update=shared))
            persons = self._read(reading, taken)
            households = split_households(reading, persons, self.settings)
            self._describe(replace(reading, layout=HOUSEHOLDS), households, "persons")
            if {"department", "segment_id"} <= persons.refused or inputs.households.where:
                self._reading(HOUSEHOLDS).report(
                    "there is no such file, so the households are taken from the persons. Add "
                    "households.csv, or give their columns and `where` under `inputs.persons`."
                )
        else:
            reading = self._reading(HOUSEHOLDS)
            households = self._read(reading, taken)
            self._describe(reading, households)
            reading = self._reading(PERSONS)
            persons = self._read(reading, [*taken, *households.passed.values()])
        self._describe(replace(reading, layout=PERSONS), persons)
        if inputs.persons.unknown_age_or_sex == "impute":
            persons.sql = with_imputed(reading, persons.sql)
        self.db.execute(f"create view {SCHEMA}.persons as {persons.sql}")
        kind = "table" if is_flat else "view"
        self.db.execute(f"create {kind} {SCHEMA}.households as {households.sql}")
        return persons, households

    def _load_table(self, layout: Layout) -> Mapped:
        reading = self._reading(layout)
        mapped = self._read(reading, [])
        self._describe(reading, mapped)
        self.db.execute(f"create table {SCHEMA}.{identifier(layout.name)} as {mapped.sql}")
        return mapped

    def _read(self, reading: Reading, taken: list[str]) -> Mapped:
        name = reading.layout.name
        if not self._is_there(name):
            need = self._need(name) or (
                "census.yml has settings for it" if self._is_configured(reading) else ""
            )
            if need:
                reading.report(
                    f"this input is missing, and {need}. Put {name}.csv (or .parquet, .xlsx, .sav, "
                    f".dta) in {reading.root}, or give its place in {reading.setting('path')}."
                )
            for file in near_misses(reading.root, name):
                reading.warn(f"{file} was not read. If it is this input, name it {name}.")
            return empty(reading.layout)
        parts = []
        for options in reading.options.each_block():
            block = replace(reading, options=options)
            parts.append(self._read_block(block, taken))
            reading.file = block.file
        if not all(part.headings for part in parts):
            return empty(reading.layout)
        return Mapped(
            " union all by name ".join(f"({part.sql})" for part in parts),
            {name: heading for part in parts for name, heading in part.headings.items()},
            parts[0].passed,
            set().union(*(part.refused for part in parts)),
        )

    @staticmethod
    def _is_configured(reading: Reading) -> bool:
        return bool(reading.options.columns or reading.options.where)

    def _read_block(self, reading: Reading, taken: list[str]) -> Mapped:
        name = reading.layout.name
        try:
            if name in self.relations:
                table = open_relation(reading, self.relations[name])
            elif not (files := find_files(reading.root, name, reading.options.path)):
                raise CensusError(f"a block has no file. Set {reading.setting('path')}.")
            elif opened := open_files(reading, files):
                table = opened
            else:
                return empty(reading.layout)
            mapped = map_table(*lengthen(reading, table), taken)
            has_rows = self.db.sql(f"select 1 from ({mapped.sql}) where not _is_total limit 1")
            if self._need(name) and not has_rows.fetchall():
                filtered = (
                    f" that {reading.setting('where')} keeps" if reading.options.where else ""
                )
                raise CensusError(f"it has no rows{filtered}. Check that it is the right table.")
            return mapped
        except CensusError as error:
            reading.report(str(error))
        except duckdb.InvalidInputException as error:
            reading.report(f"it is damaged ({first_line(error)}). Copy or export it again.")
        return empty(reading.layout)

    def _need(self, name: str) -> str:
        """Why the build cannot do without this input, or nothing if it can."""
        source = getattr(self.settings.benchmarks, "source", "table")
        by_source = {
            "table": ["benchmarks"],
            "margins": ["benchmarks", "department_totals"],
            "projection": ["base_population", "demographic_components"],
        }
        model = self.settings.propensity.model
        if name in by_source.get(source, []):
            return f"`benchmarks.source: {source}` needs it"
        if (name, model) == ("omission_rates", "external"):
            return f"`propensity.model: {model}` needs it"
        return "every census needs it" if name in ("persons", "households") else ""

    def _describe(self, reading: Reading, mapped: Mapped, configured_as: str = "") -> None:
        """Tell the checks in SQL which columns there are, and how to speak of them."""
        for standard in reading.layout.fields if mapped.headings else ():
            self.journal.columns.append(
                {
                    "input": reading.layout.name,
                    "file": reading.file,
                    "column_name": standard.name,
                    "heading": mapped.headings.get(standard.name),
                    "family": standard.kind.family,
                    "expected": standard.kind.expected,
                    "is_key": standard.is_key,
                    "may_be_empty": standard.may_be_empty,
                    "is_refused": standard.name in mapped.refused,
                    "setting": f"inputs.{configured_as or reading.layout.name}",
                }
            )
