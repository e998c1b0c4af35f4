"""Picks one of the panels that a table prints below each other, each for other years."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, islice

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.inputs.context import Reading
from census_weights.inputs.formats.header import Header, NumberedRow, best_header
from census_weights.inputs.wording.words import years_in
from census_weights.settings.inputs import TotalsInput

MAX_ROWS = 50_000
_MAX_TITLE_ROWS = 3
_MAX_HEADER_ROWS = 12


@dataclass(frozen=True)
class _Panel:
    """`marker` is the row that tells its `years`."""

    marker: NumberedRow
    years: tuple[str, ...]
    rows: list[NumberedRow]

    def __str__(self) -> str:
        years = "-".join(dict.fromkeys([self.years[0], self.years[-1]]))
        return f"{years} (rows {self.rows[0][0]}-{self.rows[-1][0]})"


@dataclass(frozen=True)
class Chosen:
    """The header and rows to read, the row that tells their years, and the panels left out."""

    header: Header
    rows: Iterable[NumberedRow]
    titles: tuple[str, ...] = ()
    others: tuple[str, ...] = ()


def chosen_panels(
    reading: Reading, header: Header, rows: Iterable[NumberedRow], first: int
) -> Chosen:
    """The panels of the years that `columns` names, among those that reach row `first`."""
    if not isinstance(reading.options, TotalsInput):
        return Chosen(header, rows)
    rest = iter(rows)
    printed = list(islice(rest, MAX_ROWS))
    is_filtered = years_in(reading.options.where or "")
    panels = [] if len(printed) == MAX_ROWS or is_filtered else _panels(header, printed)
    panels = [panel for panel in panels if panel.rows[-1][0] >= first]
    if len({panel.years for panel in panels}) < 2:
        return Chosen(header, chain(printed, rest))
    years = _wanted_years(reading, header, panels)
    kept = [panel for panel in panels if panel.years == years]
    own = best_header(reading, kept[0].rows[:_MAX_HEADER_ROWS])
    has_own = own is not None and own.score[0] >= max(1, header.score[0])
    header = own if own and has_own else header
    in_header = {number for number, _ in header.printed}
    is_heading = any(panel.marker[0] in in_header for panel in kept)
    above = [row for row in printed if row[0] < panels[0].rows[0][0]]
    within = [row for p in kept for row in p.rows if is_heading or row is not p.marker]
    return Chosen(
        header,
        above + within,
        () if is_heading else (" ".join(kept[0].marker[1]).strip(),),
        tuple(str(panel) for panel in panels if panel.years != years),
    )


def _wanted_years(reading: Reading, header: Header, panels: list[_Panel]) -> tuple[str, ...]:
    options = reading.options
    names = [name for source in options.columns.values() for name in source.column or []]
    wanted = set(years_in(" ".join([*names, *options.own_sql()])))
    fitting = {panel.years for panel in panels if wanted and wanted <= set(panel.years)}
    if len(fitting) == 1:
        return fitting.pop()
    remedy = f"Give the rows of one in {reading.setting('rows')}"
    if "population" in reading.layout.names and not fitting:
        remedy += f", or name its year in {reading.setting('columns.population')}"
    raise CensusError(f"it has panels for {listed(map(str, panels))}. {remedy}.")


def _form(cells: list[str]) -> frozenset[str]:
    """What a row says, but for its numbers."""
    return frozenset(re.sub(r"\d+", "#", cell.strip()) for cell in cells) - {""}


def _panels(header: Header, rows: list[NumberedRow]) -> list[_Panel]:
    """A panel begins where a row with years, in or beside the header, comes again with others."""
    numbers = [number for number, _ in rows]
    if header.row not in numbers:
        return []
    last = numbers.index(header.row)
    top = last + 1 - max(1, len(header.printed))
    beside = [*range(top - 1, max(0, top - _MAX_TITLE_ROWS) - 1, -1), last + 1]
    alone = [k for k in beside if k < len(rows) and len(_form(rows[k][1])) == 1]
    for position in [*range(top, last + 1), *alone]:
        if not years_in(" ".join(rows[position][1])):
            continue
        form, lead = _form(rows[position][1]), position - top if position <= last else 0
        markers = [k for k, (_, cells) in enumerate(rows) if _tells_years(cells, form)]
        starts = [max(0, k - max(0, lead)) for k in markers]
        panels = [
            _Panel(rows[k], years_in(" ".join(rows[k][1])), rows[start:end])
            for k, start, end in zip(markers, starts, [*starts[1:], len(rows)], strict=False)
        ]
        if len({panel.years for panel in panels}) > 1 and _share_labels(panels):
            return panels
    return []


def _tells_years(cells: list[str], form: frozenset[str]) -> bool:
    is_count = (re.fullmatch(r"[\d., ]*\d *", cell) and not years_in(cell) for cell in cells)
    return _form(cells) == form and not any(is_count) and bool(years_in(" ".join(cells)))


def _share_labels(panels: list[_Panel]) -> bool:
    """Panels repeat their rows. What follows a count that only looks like a year does not."""
    labels = [
        {next(filter(str.strip, row[1])).strip() for row in panel.rows if row is not panel.marker}
        for panel in panels
    ]
    return all(labels[0] & own for own in labels)
