"""Reads every input of a census into the relations of schema `census_input`."""

import json
import shutil
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.access import OWNER, limit_access
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.common.phrases import listed
from census_weights.common.sql import identifier, literal
from census_weights.inputs import catalogue
from census_weights.inputs.catalogue import FLAT, HOUSEHOLDS, MICRODATA, PERSONS, TABLES, Layout
from census_weights.inputs.context import SCHEMA, Reading, parquet_relation
from census_weights.inputs.files import locating
from census_weights.inputs.files.opening import open_files, open_relation, report_damage
from census_weights.inputs.files.parsed_copies import forget_unused
from census_weights.inputs.journal import Finding, Journal
from census_weights.inputs.mapping import place_codes
from census_weights.inputs.mapping.columns import StandardInput, empty
from census_weights.inputs.mapping.flat import check_members_agree, split_households
from census_weights.inputs.mapping.labels import warn_of_unanswered
from census_weights.inputs.mapping.precision import derive_standard_errors
from census_weights.inputs.matched import leave_out_duplicates
from census_weights.inputs.population_tables.published import map_published
from census_weights.inputs.readings import ReadInput, readings_table
from census_weights.inputs.shapes.neighbours import derive_neighbours
from census_weights.inputs.user_layouts import CONTROL_PREFIX, control_layout, with_covariates
from census_weights.inputs.wording.words import Spellings, suggest
from census_weights.settings import Settings
from census_weights.settings.controls import Control
from census_weights.settings.inputs import Input
from census_weights.settings.table import read_settings

_SCRATCH_DATABASE = "census_weights_reading"
# The inputs that may be made from another, and how.
_INSTEAD = (
    (
        ["benchmarks"],
        TABLES["pes_persons"],
        " To estimate it from pes_persons, set `benchmarks.source: survey`.",
    ),
    (
        ["benchmarks"],
        catalogue.PES_RECORDS,
        " To estimate it from the survey, run `census-weights match DIR`, "
        "and set `benchmarks.source: survey`.",
    ),
    (
        catalogue.SURVEY_SAMPLES,
        catalogue.PES_RECORDS,
        " To make it of pes_records, run `census-weights match DIR`.",
    ),
)


def load_inputs(
    session: DuckDBPyConnection,
    settings: DuckDBPyRelation,
    context: DuckDBPyRelation,
    spellings: DuckDBPyRelation,
    matching: DuckDBPyRelation,
) -> pa.Table:
    """A row per input, with the query that reads it. The session's database is not written."""
    (relations,) = context.select("input_relations").fetchall()[0]
    folder, in_force = read_settings(settings)
    words = spellings.select("vocabulary, spelling, meaning, beside").fetchall()
    # A connection of its own, because a statement that fails would abort dbt's transaction.
    with session.cursor() as db:
        (home,) = db.sql("select current_database()").fetchall()[0]
        db.execute(f"attach ':memory:' as {_SCRATCH_DATABASE}; use {_SCRATCH_DATABASE}")
        try:
            loader = Loader(db, folder, in_force, Spellings(words), json.loads(relations))
            inputs = loader.read()
            loader.note_matching(matching.to_arrow_table().to_pylist()[0])
            readings = readings_table(inputs, loader.journal)
            loader.share_copies()
            return readings
        finally:
            db.execute(f"use {identifier(home)}; detach {_SCRATCH_DATABASE}")


@dataclass
class Loader:
    db: DuckDBPyConnection
    folder: CensusFolder
    settings: Settings
    spellings: Spellings
    relations: dict[str, str] = field(default_factory=dict)
    journal: Journal = field(default_factory=Journal)

    def read(self) -> dict[str, ReadInput]:
        """Every input by name. Problems go to the journal, and leave an input empty."""
        self.db.execute(f"drop schema if exists {SCHEMA} cascade; create schema {SCHEMA}")
        self._empty_scratch()
        self._check_relations()
        persons, households = self.load_microdata()
        forget_unused(self.folder.parsed, self.journal)
        inputs = {"persons": persons, "households": households}
        for name, layout in TABLES.items():
            is_sample = name in catalogue.SURVEY_SAMPLES
            layout = with_covariates(layout, self.settings) if is_sample else layout
            inputs[name] = self.load_table(self._reading(layout), name)
        self._link(inputs)
        for position, (name, control) in enumerate(self.settings.controls.items(), 1):
            inputs[CONTROL_PREFIX + name] = self._load_control(name, control, position)
        return inputs

    def note_matching(self, record: dict[str, Any]) -> None:
        """Takes `matching_record` into the journal, and personal columns' values out of it."""
        known = {entry["path"] for entry in self.journal.files}
        self.journal.files += [entry for entry in record["files"] if entry["path"] not in known]
        personal = set(map(str.lower, self.settings.personal_columns))
        self.journal.findings = [
            finding
            for finding in self.journal.findings
            if finding.blocks or (finding.column_name or "").lower() not in personal
        ]
        if problems := record["problems"]:
            # All else may follow from these.
            self.journal.findings = [
                Finding("matching", "matching", None, True, p) for p in problems
            ]

    def _link(self, inputs: dict[str, ReadInput]) -> None:
        persons, households = inputs["persons"], inputs["households"]
        for name, layout in TABLES.items():
            inputs[name].place_codes = place_codes.standard_codes(layout.names)
        rates, survey = inputs["omission_rates"], inputs["pes"]
        classes = place_codes.omission_classes(
            rates.reading, rates.found, persons.found, households.found
        )
        rates.class_sql, rates.place_codes = classes.of_rate, classes.codes
        if self.settings.propensity.capabilities.input == "omission_rates":
            holder = persons if "segment_id" in persons.found.headings else households
            holder.class_sql = classes.of_household
        survey.place_codes = place_codes.name_survey_domains(
            survey.reading, persons.found, households.found
        )
        for name in ("omission_rates", "pes"):
            confidence = getattr(self.settings.inputs, name).confidence
            derive_standard_errors(inputs[name].reading, inputs[name].found, confidence)
        tolerance = self.settings.inputs.segment_shapes.tolerance_metres
        derive_neighbours(replace(inputs["segment_shapes"].reading), tolerance)

    def _reading(self, layout: Layout, options: Input | None = None) -> Reading:
        options = options or getattr(self.settings.inputs, layout.name)
        return Reading(
            self.db,
            self.folder.root,
            self.folder.input_copies,
            self.spellings,
            self.journal,
            layout,
            options,
            kept=self.folder.parsed if layout.name in MICRODATA else None,
            persons=self.settings.inputs.persons if layout is HOUSEHOLDS else None,
        )

    def _empty_scratch(self) -> None:
        shutil.rmtree(self.folder.input_copies, ignore_errors=True)
        self.folder.input_copies.mkdir(parents=True, mode=OWNER)

    def share_copies(self) -> None:
        """Open the parsed copies, so far their owner's alone, to whoever can read every input."""
        sources = [self.folder.root / entry["path"] for entry in self.journal.files]
        for copies in filter(Path.is_dir, (self.folder.input_copies, self.folder.parsed)):
            allowed = limit_access(copies, sources)
            if not self.relations:
                with suppress(PermissionError):  # A colleague's, who has opened it already.
                    copies.chmod(copies.parent.stat().st_mode & (allowed | 0o7000))
                limit_access(copies, sources)

    def _check_relations(self) -> None:
        names = list(type(self.settings.inputs).model_fields)
        names += [CONTROL_PREFIX + name for name in self.settings.controls]
        for name in self.relations.keys() - set(names):
            reading = replace(self._reading(PERSONS), file="dbt_project.yml")
            reading.report(f"`census_inputs.{name}` is not an input. {suggest(name, names)}")

    def _is_there(self, reading: Reading) -> bool:
        try:
            return reading.layout.name in self.relations or any(
                _locate(replace(reading, options=block)).files
                for block in reading.options.each_block()
            )
        except CensusError:
            return True

    def load_microdata(self) -> tuple[ReadInput, ReadInput]:
        """Persons and households are views, so their further columns are read only if needed."""
        taken = [*catalogue.PUBLISHED_NAMES, *PERSONS.names, *HOUSEHOLDS.names]
        if self._is_there(reading := self._reading(HOUSEHOLDS)):
            households = ReadInput(reading, self._read_records(reading, taken), "households")
            reading = self._reading(PERSONS)
            found = self._read_records(reading, [*taken, *households.found.passed.values()])
            persons = ReadInput(reading, found, "persons")
            self.db.execute(f"create view {SCHEMA}.households as {households.found.sql}")
        else:
            persons, households = self._load_flat_file(taken)
        self.db.execute(f"create view {SCHEMA}.persons as {persons.found.sql}")
        for read in (persons, households):
            known = {*FLAT.names, *read.reading.layout.names}
            further = [name for name in read.kept_columns if name not in known]
            columns = {name: read.found.origins[name] for name in further}
            warn_of_unanswered(read.reading, f"{SCHEMA}.{read.table}", columns, self.settings)
        if self.settings.inputs.persons.unknown_age_or_sex == "impute":
            persons.is_imputed = _can_impute(persons)
        return persons, households

    def _load_flat_file(self, taken: list[str]) -> tuple[ReadInput, ReadInput]:
        _warn_of_near_misses(self._reading(HOUSEHOLDS))
        inputs = self.settings.inputs
        shared = {
            key: getattr(inputs.households, key) | getattr(inputs.persons, key)
            for key in ("columns", "codes")
        }
        reading = self._reading(FLAT, inputs.persons.model_copy(update=shared))
        persons = self._read_records(reading, taken)
        households = split_households(reading, persons, self.settings)
        copy = reading.scratch / "households.parquet"
        written = self.db.execute(f"copy ({households.sql}) to {literal(copy)}").fetchall()
        households.sql, households.rows = f"from {parquet_relation(copy)}", written[0][0]
        self.db.execute(f"create view {SCHEMA}.households as {households.sql}")
        check_members_agree(reading, households, self.settings)
        lacks_all = {"department", "segment_id"} <= persons.refused and "age" in persons.headings
        if lacks_all or inputs.households.where:
            self._reading(HOUSEHOLDS).report(
                "there is no such file, so the households are taken from the persons. Add "
                "households.csv, or give their columns and `where` under `inputs.persons`."
            )
        as_households = replace(HOUSEHOLDS, configured_in=PERSONS.setting)
        return (
            ReadInput(replace(reading, layout=PERSONS), persons, "persons"),
            ReadInput(replace(reading, layout=as_households), households, "households"),
        )

    def _read_records(self, reading: Reading, taken: list[str]) -> StandardInput:
        found = self._read(reading, taken)
        if self.settings.matching.remove_duplicates and found.headings:
            leave_out_duplicates(reading, found)
        return found

    def load_table(self, reading: Reading, table: str) -> ReadInput:
        found = self._read(reading, ["rowid"])  # A column of that name would hide DuckDB's.
        self.db.execute(f"create table {SCHEMA}.{table} as {found.sql}")
        return ReadInput(reading, found, table)

    @cached_property
    def _record_columns(self) -> tuple[dict[str, str], dict[str, str]]:
        """The relation and the type of each column of the microdata, once those are read."""
        holders, types = {}, {}
        for relation in MICRODATA:
            columns = self.db.table(f"{SCHEMA}.{relation}")
            for column, sql_type in zip(columns.columns, columns.types, strict=True):
                holders[column.lower()], types[column.lower()] = relation, str(sql_type)
        return holders, types

    def _load_control(self, name: str, control: Control, position: int) -> ReadInput:
        holders, types = self._record_columns
        reading = self._reading(control_layout(name, control, types), control.totals)
        names = [column.lower() for column in reading.layout.names]
        if len(set(names)) < len(names):
            reading.report("its `by` names a column twice, or names `total` or `se`. Correct it.")
            reading.layout = replace(reading.layout, fields=catalogue.CONTROL_FIELDS)
            return self.load_table(replace(reading, journal=Journal()), f"control_{position}")
        totals = self.load_table(reading, f"control_{position}")
        codes = {
            group.name: holders[group.name.lower()]
            for group in reading.layout.fields
            if group.is_key and group.kind == catalogue.IDENTIFIER and group.name.lower() in holders
        }
        totals.place_codes = place_codes.group_codes(codes)
        return totals

    def _read(self, reading: Reading, taken: list[str]) -> StandardInput:
        if not self._is_there(reading):
            name = reading.layout.name
            near = locating.near_misses(reading.root, name)
            foreign = [file for file in near if locating.is_named_after(file, name)]
            if not (foreign and self._need(name)):
                self._report_absence(reading)
                return empty(reading.layout)
            # Its reader either knows it by its content or says how to convert it.
            reading.options = reading.options.model_copy(update={"path": foreign[0]})
        parts = []
        for options in reading.options.each_block():
            block = replace(reading, options=options)
            parts.append(self._read_block(block, taken))
            reading.file = block.file
        if not all(part.headings for part in parts):
            return empty(reading.layout)
        return replace(
            parts[0],
            sql=" union all by name ".join(f"({part.sql})" for part in parts),
            headings={name: heading for part in parts for name, heading in part.headings.items()},
            refused=set().union(*(part.refused for part in parts)),
            rows=sum(part.rows for part in parts),
        )

    def _report_absence(self, reading: Reading) -> None:
        name = reading.layout.name
        is_configured = reading.options.columns or reading.options.where
        if need := self._need(name) or ("census.yml has settings for it" if is_configured else ""):
            put = f"Put {name}.csv (or .parquet, .xlsx, .sav, .dta) in {reading.root}, or give"
            hints = [
                hint
                for lacking, other, hint in _INSTEAD
                if name in lacking and self._is_there(self._reading(other))
            ]
            reading.report(
                f"this input is missing, and {need}. {'Give' if '.' in name else put} its place "
                f"in {reading.setting('path')}." + "".join(hints[:1])
            )
        _warn_of_near_misses(reading)

    def _read_block(self, reading: Reading, taken: list[str]) -> StandardInput:
        name = reading.layout.name
        try:
            if name in self.relations:
                table = open_relation(reading, self.relations[name])
            elif not (located := _locate(reading)).files:
                raise CensusError(f"a block has no file. Set {reading.setting('path')}.")
            elif opened := open_files(reading, located.files):
                table = opened
                _warn_of_passed_over(reading, located)
            else:
                return empty(reading.layout)
            mapped = map_published(reading, table, taken)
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
            report_damage(reading, error)
        return empty(reading.layout)

    def _need(self, name: str) -> str:
        """Why the build cannot do without this input, or nothing if it can."""
        benchmarks, propensity = self.settings.benchmarks, self.settings.propensity
        if name in benchmarks.capabilities.inputs and name not in MICRODATA:
            return f"`benchmarks.source: {benchmarks.source}` needs it"
        if name == propensity.capabilities.input:
            return f"`propensity.model: {propensity.model}` needs it"
        if name == "pes_persons" and self.settings.calibration.reads_missed_members:
            return "`calibration.missed_members: survey` needs it"
        if name.startswith(CONTROL_PREFIX):
            return "every control needs totals"
        return "every census needs it" if name in MICRODATA else ""


def _can_impute(persons: ReadInput) -> bool:
    """Whether anybody has a known sex and age. If so, it announces how many do not."""
    [(known, unknown)] = persons.reading.db.sql(f"""
        select
            count(*) filter (sex is not null and age is not null),
            count(*) filter (_given_sex is null or _given_age is null)
        from ({persons.found.sql})""").fetchall()
    if unknown and known:
        persons.reading.warn(
            f"{unknown:,} persons of unknown age or sex were given one at random, in proportion to "
            "the known ones. `age_is_imputed` and `sex_is_imputed` mark them. If the values are "
            "known, fill them in or map their `codes`."
        )
    return bool(known)


def _locate(reading: Reading) -> locating.Located:
    path = reading.options.path
    return locating.locate(reading.root, reading.layout.name, path, reading.setting("path"))


def _warn_of_near_misses(reading: Reading) -> None:
    for file in locating.near_misses(reading.root, reading.layout.name):
        reading.warn(
            f"{file} was not read. If it is this input, name it in {reading.setting('path')}."
        )


def _warn_of_passed_over(reading: Reading, located: locating.Located) -> None:
    if names := [locating.label(reading.root, file) for file in located.passed_over]:
        reading.warn(
            f"files that are temporary, hidden or of an unknown kind were not read with it: "
            f"{listed(names, 5)}. If they belong to this input, rename or move them."
        )
