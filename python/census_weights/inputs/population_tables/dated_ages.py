"""Age groups that a spreadsheet took for dates: `05-Sep` for 5-9, and `Oct-14` for 10-14."""

import re
from dataclasses import replace

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.inputs.context import Reading, Table
from census_weights.inputs.mapping.codes import distinct_codes
from census_weights.inputs.population_tables.used_columns import source_column
from census_weights.inputs.wording.headings import split_heading
from census_weights.inputs.wording.words import age_span, fold, plain

# How the names of the months begin.
_MONTHS = (
    "jan|ene|gen|янв",
    "fe[bv]|фев",
    "ma[ar]|mr[tz]|мар",
    "a[pbv]r|апр",
    "ma[iyg]|mei|ма[ий]",
    "jun|juin|giu|июн",
    "jul|juil|lug|июл",
    "aug|ago|aou|авг",
    "se[pt]|сен",
    "o[ckut]t|окт",
    "nov|ноя",
    "d[ei][cz]|дек",
)
_NAMED = re.compile(r"(?:(\d\d?)[-./ ]+)?([^\W\d]{3,10})\.?(?:[-/ ]*(\d\d|\d{4}))?")
_NUMBERED = re.compile(r"(\d{1,4})[-./](\d\d?)[-./](\d{1,4})(?:[ t]0?0:00(?::00)?)?")
_IDEOGRAPHIC = re.compile(r"(\d\d?) ?[月월] ?(\d\d?) ?[日일]")

Span = tuple[int, int]


def with_dated_ages(reading: Reading, table: Table) -> Reading:
    """The reading with a code for each date that fills the gap between two ages exactly."""
    column = source_column(reading, table, "age")
    if column:
        try:
            labels = distinct_codes(reading, table.sql, column.sql)
        except CensusError:
            return reading  # The mapping reports it.
    else:
        parts = (split_heading(reading, c.heading, True, False) for c in table.columns)
        labels = list(dict.fromkeys(part.rest for part in parts))
    codes = reading.options.codes.get("age", {})
    coded = {fold(code): meaning or "" for code, meaning in codes.items()}
    known = [span for label in labels if (span := age_span(coded.get(fold(label), label)))]
    dates = {
        label: spans
        for label in labels
        if fold(label) not in coded and not age_span(label) and (spans := _possible_spans(label))
    }
    found = {
        label: f"{first}-{last}"
        for label, spans in _between_ages(dates, known).items()
        if len(spans) == 1
        for first, last in spans
    }
    if column and (left := [label for label in dates if label not in found]):
        raise CensusError(
            f"a spreadsheet seems to have turned ages into dates: {listed(map(_quoted, left), 5)}. "
            "The ages beside them do not settle which they were. Export the table with that "
            f"column as text, or give the ages in {reading.setting('codes.age')}, as in "
            '{"05-Sep": 5-9}.'
        )
    if not found:
        return reading
    meant = listed(f"{_quoted(label)} as {ages}" for label, ages in found.items())
    reading.warn(
        f"a spreadsheet has turned ages into dates. By the ages beside them, they were read so: "
        f"{meant}. To confirm or change that, list them in {reading.setting('codes.age')}.",
        "age",
    )
    update = {"codes": reading.options.codes | {"age": {**found, **codes}}}
    return replace(reading, options=reading.options.model_copy(update=update))


def _quoted(label: str) -> str:
    return f"`{label}`"


def _possible_spans(label: str) -> set[Span]:
    """What may have been typed: a day and a month in either order, or a month and a year."""
    text = plain(label)
    pairs: list[tuple[int, int]] = []
    if named := _NAMED.fullmatch(text):
        months = [k for k, name in enumerate(_MONTHS, 1) if re.match(name, named[2])]
        pairs = [(month, int(n) % 100) for month in months for n in (named[1], named[3]) if n]
    elif numbered := _NUMBERED.fullmatch(text):
        numbers = list(map(int, numbered.groups()))
        year, one, other = numbers if len(numbered[1]) == 4 else numbers[::-1]
        pairs = [(one, other)] + [(one * other, year % 100)] * (1 in (one, other))
    elif ideographic := _IDEOGRAPHIC.fullmatch(label.strip()):
        pairs = [(int(ideographic[1]), int(ideographic[2]))]
    return {(min(pair), max(pair)) for pair in pairs}


def _between_ages(
    dates: dict[str, set[Span]], known: list[tuple[int, int | None]]
) -> dict[str, set[Span]]:
    """Each date's spans that begin after an age and end before one, be those dates or not."""
    while True:
        spans = [*known, *(span for possible in dates.values() for span in possible)]
        starts, ends = {first for first, _ in spans}, {last for _, last in spans}
        kept = {
            label: {(a, b) for a, b in possible if a < b and a - 1 in ends and b + 1 in starts}
            for label, possible in dates.items()
        }
        if kept == dates:
            return kept
        dates = kept
