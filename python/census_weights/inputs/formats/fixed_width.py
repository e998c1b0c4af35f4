"""Fixed-width files, cut into columns as their dictionary says, many lines at a time."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from census_weights.common.errors import CensusError
from census_weights.inputs.catalogue import MICRODATA
from census_weights.inputs.context import OpenedFile, Reading, parquet_relation
from census_weights.inputs.files.companions import dictionary_file
from census_weights.inputs.formats.delimited import read_delimited
from census_weights.inputs.formats.dictionary import read_dictionary
from census_weights.inputs.formats.encoding import Text, as_text
from census_weights.inputs.formats.left_out import LeftOut, record_companion, without_rows
from census_weights.inputs.formats.lines import SPACE, Lines, numbers, read_lines, texts
from census_weights.inputs.formats.record_layout import Dictionary, Item, Record
from census_weights.inputs.wording.words import fold, suggest

MAX_DIGITS = 18
ERASED = ord("~")


def read_with_dictionary(reading: Reading, file: Path) -> OpenedFile:
    source = dictionary_file(reading.root, reading.options)
    if not source.is_file():
        raise CensusError(
            f"its dictionary {reading.options.dictionary} is not there. Correct "
            f"{reading.setting('dictionary')}, which starts from {reading.root}."
        )
    dictionary = read_dictionary(source)
    record_companion(reading, source, "dictionary")
    record = _chosen_record(reading, dictionary)
    stated = {"encoding": reading.options.encoding or dictionary.encoding}
    text, encoding = as_text(
        replace(reading, options=reading.options.model_copy(update=stated)), file
    )
    if _has_header(text, record):
        opened = read_delimited(reading, text)
    else:
        opened = _Cutter(reading, dictionary, record).read(text)
    if text.path.parent == reading.scratch:
        text.path.unlink()
    opened.how["encoding"] = encoding
    opened.column_labels = {item.name: item.label for item in record.items if item.label}
    opened.value_labels = {i.name: i.value_labels for i in record.items if i.value_labels}
    opened.missing_codes = {item.name: list(item.missing) for item in record.items if item.missing}
    return opened


def _has_header(text: Text, record: Record) -> bool:
    """An extract in CSV comes with the same dictionary."""
    with text.open() as stream:
        line = fold(stream.readline(100_000))
    return len(record.items) > 1 and all(fold(item.name) in line for item in record.items[-2:])


def _chosen_record(reading: Reading, dictionary: Dictionary) -> Record:
    records, wanted = dictionary.records, reading.options.record
    if wanted or len(records) == 1 or reading.layout.name not in MICRODATA:
        fitting = _named_records(records, wanted) if wanted else records
    elif reading.layout.name == "persons":
        fitting = _records_of_persons(records, None)
    else:
        of_persons = _records_of_persons(records, _record_of_members(reading))
        fitting = [r for r in records if not r.repeats and r not in of_persons]
    if len(fitting) != 1:
        opening = f"its dictionary has no record `{wanted}`" if wanted else "it has several records"
        raise CensusError(
            f"{opening}. {suggest(wanted or '', [record.name for record in records])} "
            f"Name one in {reading.setting('record')}."
        )
    return fitting[0]


def _named_records(records: list[Record], name: str) -> list[Record]:
    return [record for record in records if fold(record.name) == fold(name)] or [
        record for record in records if fold(name) in map(fold, (record.code, record.label))
    ]


def _record_of_members(reading: Reading) -> str | None:
    return reading.persons.record if reading.persons else None


def _records_of_persons(records: list[Record], name: str | None) -> list[Record]:
    """The one of that name; failing that those that repeat, or else those of the lowest level."""
    lowest = max(len(record.keys_above) for record in records)
    return (
        (_named_records(records, name) if name else [])
        or [record for record in records if record.repeats]
        or [record for record in records if lowest and len(record.keys_above) == lowest]
    )


def _residents(reading: Reading, dictionary: Dictionary, dwelling: Record) -> set[str]:
    """The codes of the records that make a dwelling a household; none for any other input."""
    if reading.layout.name != "households" or dwelling.repeats or not dwelling.keys:
        return set()
    records = _records_of_persons(dictionary.records, _record_of_members(reading))
    return {
        record.code
        for record in records
        if record is not dwelling and all(key in record.keys for key in dwelling.keys)
    }


class _Cutter:
    """Writes the lines of one record to Parquet, and accounts for every other line."""

    def __init__(self, reading: Reading, dictionary: Dictionary, record: Record) -> None:
        self.reading, self.dictionary, self.record = reading, dictionary, record
        self.width = max(item.span.stop for item in record.items)
        self.width = max(
            self.width, dictionary.record_type.span.stop if dictionary.record_type else 0
        )
        self.counts: Counter[str] = Counter()
        self.long_lines: list[int] = []
        self.no_numbers: Counter[str] = Counter()
        self.residents = _residents(reading, dictionary, record)
        self.dwellings: list[NDArray[np.bytes_]] = []
        self.inhabited: list[NDArray[np.bytes_]] = []
        # An identifier stays as it was typed, with its zeros.
        sources, fields = reading.options.columns, reading.layout.fields
        self.identifiers = {
            fold(name)
            for field in fields
            if field.kind.family == "identifier"
            for name in (
                sources[field.name].column or [] if field.name in sources else [field.name]
            )
        }

    def read(self, text: Text) -> OpenedFile:
        schema = pa.schema((f"c{k}", self._type(item)) for k, item in enumerate(self.record.items))
        target = self.reading.scratch_file(".parquet")
        with pq.ParquetWriter(target, schema, write_statistics=False) as writer:
            for lines in read_lines(text, self.width):
                if len(own := self._own_lines(lines)):
                    writer.write_table(pa.table(self._columns(own), schema=schema))
        if self.long_lines:
            self.reading.warn(
                f"{len(self.long_lines):,} lines go beyond position {self.width:,}, where record "
                f"{self.record.name} ends, first line {self.long_lines[0]:,}. The rest of them was "
                f"not read. Check that {self.reading.setting('dictionary')} is this file's own."
            )
        for name, count in self.no_numbers.items():
            self.reading.warn(
                f"`{name}` is empty in {count:,} records, where its sub-items do not make one "
                "number. Use the sub-items, which were read.",
                name,
            )
        left_out = LeftOut()
        for kind, count in self.counts.items():
            left_out.add(kind, count)
        vacant = self._vacant_rows()
        left_out.add(f"uninhabited {self.record.name} record", len(vacant))
        return OpenedFile(
            parquet_relation(target),
            [item.name for item in self.record.items],
            condition=" and ".join(without_rows(self.reading, vacant)) or "true",
            how={"format": self.dictionary.format, "left_out": left_out.text},
        )

    def _type(self, item: Item) -> pa.DataType:
        is_code = fold(item.name) in self.identifiers and item.length > 1
        if item.is_text or (not item.decimals and (is_code or item.length > MAX_DIGITS)):
            return pa.string()
        return pa.float64() if item.decimals else pa.int64()

    def _own_lines(self, lines: Lines) -> Lines:
        is_empty = lines.are_blank()
        is_erased = (lines.cut(1)[0] == ERASED) & (self.dictionary.format == "cspro")
        self.counts["empty line"] += int(is_empty.sum())
        self.counts["erased record"] += int(is_erased.sum())
        lines = lines[~is_empty & ~is_erased]
        marker = self.dictionary.record_type
        if marker is None or not len(lines):
            return lines
        codes = texts(lines.cut(marker.span.stop)[marker.span]).fill_null("").dictionary_encode()
        records = {record.code: record for record in self.dictionary.records}
        own = lines[:0]
        for index, code in enumerate(codes.dictionary.to_pylist()):
            part = lines[codes.indices.to_numpy() == index]
            if code not in records:
                raise CensusError(
                    f"line {part.numbers[0]:,} has record type `{code}`, and its dictionary has "
                    f"only {', '.join(f'`{known}`' for known in records)}. Mend the line, or check "
                    f"that {self.reading.setting('dictionary')} is this file's own."
                )
            if records[code] is self.record:
                own = part
                continue
            self.counts[f"{records[code].name} record"] += len(part)
            if code in self.residents:
                self.inhabited.append(self._households(part))
        if self.residents and len(own):
            self.dwellings.append(self._households(own))
        return own

    def _households(self, lines: Lines) -> NDArray[np.bytes_]:
        characters = lines.cut(max(item.span.stop for item in self.record.keys))
        keys = np.vstack([characters[item.span] for item in self.record.keys]).T
        # Their low bytes tell keys apart well enough: a clash only keeps a dwelling for the checks.
        return np.ascontiguousarray(keys, np.uint8).view(f"S{keys.shape[1]}").ravel()

    def _vacant_rows(self) -> list[int]:
        # A file without residents is a wholly vacant area only if the persons are read from it.
        persons, own = self.reading.persons, self.reading.options
        holds_persons = (
            persons and own.path and (persons.path, persons.member) == (own.path, own.member)
        )
        if not (self.dwellings and (self.inhabited or holds_persons)):
            return []
        inhabited = pa.chunked_array(map(pa.array, self.inhabited), pa.binary()).unique()
        dwellings = pa.chunked_array(map(pa.array, self.dwellings))
        rows = np.flatnonzero(~pc.is_in(dwellings, inhabited).to_numpy())
        if len(rows):
            self.reading.warn(
                f"{len(rows):,} of its {len(dwellings):,} {self.record.name} records have no "
                "residents, so they are no households and were left out. Where residents were "
                "absent, count those dwellings in `absent_households` of the input segments."
            )
        return list(map(int, rows))

    def _columns(self, lines: Lines) -> list[pa.Array]:
        self._check_lengths(lines)
        characters, columns = lines.cut(self.width), []
        for item in self.record.items:
            if self._type(item) == pa.string():
                columns.append(texts(characters[item.span]))
                continue
            column, unreadable = numbers(characters[item.span], item.decimals)
            if len(unreadable) and item.has_subitems:
                self.no_numbers[item.name] += len(unreadable)
            elif len(unreadable):
                raise CensusError(
                    f"line {lines.numbers[unreadable[0]]:,} has "
                    f"`{texts(characters[item.span, unreadable[:1]])[0]}` where its dictionary has "
                    f"the number `{item.name}` (positions {item.start} to {item.span.stop}). Mend "
                    f"the line, or check {self.reading.setting('dictionary')} and "
                    f"{self.reading.setting('encoding')}."
                )
            columns.append(column)
        return columns

    def _check_lengths(self, lines: Lines) -> None:
        """CSPro trims the blanks that end a line, so its lines may stop after any item."""
        may_end = np.full(self.width + 1, self.dictionary.format == "cspro")
        for item in self.record.items:
            may_end[item.start : item.span.stop] = item.is_text
        may_end[[item.span.stop for item in self.record.items]] = self.dictionary.format == "cspro"
        may_end[self.width] = True
        is_cut = ~may_end[np.minimum(lines.lengths, self.width)]
        if self.dictionary.format == "cspro":
            is_cut &= lines.text[lines.starts + lines.lengths - 1] != SPACE
        for index in np.flatnonzero(is_cut)[:1]:
            raise CensusError(
                f"line {lines.numbers[index]:,} stops at position {lines.lengths[index]:,}, within "
                f"record {self.record.name}. The file was cut short, or "
                f"{self.reading.setting('dictionary')} is not its own."
            )
        self.long_lines += lines.numbers[~lines.are_blank(after=self.width)].tolist()
