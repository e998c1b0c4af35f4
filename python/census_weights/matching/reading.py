"""Reads the lists to be matched as a build reads its inputs, with the matching fields."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.sql import identifier
from census_weights.inputs.catalogue import (
    FLAT,
    HOUSEHOLD_MATCHING_FIELDS,
    HOUSEHOLDS,
    MATCHING_FIELDS,
    MICRODATA,
    PES_RECORDS,
    REGISTER,
    TABLES,
    Layout,
)
from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.loading import Loader
from census_weights.inputs.mapping.mentions import mentions
from census_weights.inputs.readings import ReadInput
from census_weights.inputs.shapes.neighbours import derive_neighbours
from census_weights.settings.inputs import Input

FIELDS = [field.name for field in MATCHING_FIELDS]
LISTS = {"survey": PES_RECORDS, "register": REGISTER}
# Whatever else their columns are read into, these may not reach a release.
_IDENTIFYING = ("given_name", "surname", "phone", "id_number")


@dataclass
class ListLoader(Loader):
    """Leaves each input as a relation of the schema `census_input`."""

    scratch: Path = Path()

    def read_lists(self) -> dict[str, ReadInput]:
        """The persons, the households, and those of `LISTS` that are there."""
        self.db.execute(f"create schema {SCHEMA}")
        inputs = dict(zip(MICRODATA, self.load_microdata(), strict=True))
        for name, layout in LISTS.items():
            if (read := self.load_table(self._reading(layout), name)).found.headings:
                inputs[name] = read
        for name in ("segment_neighbours", "segment_shapes"):
            places = self.load_table(self._reading(TABLES[name]), name)
        derive_neighbours(places.reading, self.settings.inputs.segment_shapes.tolerance_metres)
        problems = [row["message"] for row in self.journal.messages() if row["blocks"]]
        if problems := problems or [
            text for name in inputs for text in _faults(name, inputs[name])
        ]:
            raise CensusError("\n".join(problems))
        return inputs

    def _reading(self, layout: Layout, options: Input | None = None) -> Reading:
        reading = replace(super()._reading(layout, options), scratch=self.scratch)
        if layout.name in MICRODATA:
            added = HOUSEHOLD_MATCHING_FIELDS if layout is HOUSEHOLDS else MATCHING_FIELDS
            reading.layout = replace(layout, fields=(*layout.fields, *added))
        return reading


def personal_headings(read: ReadInput) -> set[str]:
    """The columns of its file that the matching fields come from."""
    found, written = read.found, read.reading.options.columns
    parts = {
        name: {
            *heading.split(" + "),
            *(h for h in found.passed if name in written and mentions(written[name].sql or "", h)),
        }
        for name, heading in found.headings.items()
    }
    computed = {name for name, source in written.items() if not source.column}
    standard = set().union(*(parts[name] for name in parts if name in FLAT.names))
    # An age may be computed from a date of birth, which stays personal.
    if "age" in computed:
        standard -= parts.get("age", set())
    fields = {name: parts[name] - ({name} & computed) for name in parts if name in FIELDS}
    for name in _IDENTIFYING if read.reading.layout.name in MICRODATA else ():
        for heading in fields.get(name, set()) & standard:
            raise CensusError(
                f"{read.reading.file}: `{heading}` is the matching field `{name}`, "
                "and is also read "
                f"into a column that every release holds. In {read.reading.setting('columns')}, "
                "build the keys from columns that name nobody."
            )
    return set().union(*fields.values()) - standard


def _faults(name: str, read: ReadInput) -> Iterator[str]:
    """Cells that matching cannot do without. A build checks the census's others."""
    reading, table = read.reading, f"{SCHEMA}.{name}"
    for field in reading.layout.fields if name in LISTS else ():
        if field.name not in read.found.headings or field.name in FIELDS:
            continue
        is_given = (
            f"{identifier('_given_' + field.name)} is not null" if field.may_be_empty else "true"
        )
        [(count, first)] = reading.db.sql(f"""
            select count(*), min(_row, 5) from {table}
            where {identifier(field.name)} is null and {is_given}""").fetchall()
        if count:
            yield (
                f"{reading.file}: column `{field.name}` is empty or cannot be read in {count:,} "
                f"row(s), first in data row(s) {', '.join(map(str, first))}. Write "
                f"{field.kind.expected}, or see to {reading.setting('codes')}, "
                "`missing` or `where`."
            )
    if name != "households" and "person_id" in read.found.headings:
        counted = "source is distinct from 'administrative'" if name == "persons" else "true"
        repeated = reading.db.sql(f"""
            select min(_row, 2) as first from {table} where person_id is not null and {counted}
            group by household_id, person_id having count(*) > 1 order by first limit 1""")
        for (rows,) in repeated.fetchall():
            yield (
                f"{reading.file}: data rows {rows[0]} and {rows[1]} have the same `household_id` "
                f"and `person_id`. Give each record a key of its own, in "
                f"{reading.setting('columns')} or in the file."
            )
