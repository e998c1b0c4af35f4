"""The estimates as an Excel workbook."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from census_weights.common.errors import CensusError
from census_weights.release.manifest import Manifest

MAX_ROWS = 1_048_575
COUNT, SHARE, DECIMAL = "#,##0", "0.00%", "#,##0.000"
WIDTHS = {"indicator": 24, "label": 36, "domain": 16, "domain_value": 16, "quality": 18}
FIXED_FORMATS = {
    **dict.fromkeys(("records", "enumerated_count", "weighted_count", "difference"), COUNT),
    "cv": "0.0",
}
WARNING_COLOURS = {"use_with_caution": "#FFF2CC", "do_not_publish": "#F8D7DA"}

# The last column of each is the number format of the row's estimates.
SHEETS = {
    "Estimates": (
        "indicator_estimates",
        f"""
        select estimates.*, case
            when statistic = 'total' then '{COUNT}'
            when impact.is_proportion then '{SHARE}' else '{DECIMAL}' end
        from indicator_estimates as estimates left join indicator_impact as impact using (indicator)
        order by impact.rowid, statistic, domain != 'all', domain,
            try_cast(domain_value as double), domain_value
        """,
    ),
    "Table 1": (
        "indicator_impact",
        f"select *, if(is_proportion, '{SHARE}', '{DECIMAL}') from indicator_impact",
    ),
}


class _Book:
    def __init__(self, path: Path) -> None:
        self.workbook = Workbook(path, {"constant_memory": True})
        self.style = cache(lambda **properties: self.workbook.add_format(properties))

    def sheet(self, name: str, headings: Sequence[str], widths: Iterable[int]) -> Any:
        sheet = self.workbook.add_worksheet(name)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        sheet.write_row(
            0, 0, headings, self.style(bold=True, font_color="white", bg_color="#1F4E79")
        )
        sheet.freeze_panes(1, 0)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def put(self, sheet: Any, row: int, column: int, value: Any, **style: Any) -> None:
        """Never `sheet.write`, which would take text for a formula or a link."""
        if isinstance(value, bool):
            sheet.write_boolean(row, column, value)
        elif isinstance(value, int | float) and math.isfinite(value):
            sheet.write_number(row, column, value, self.style(**style))
        elif value is not None:
            sheet.write_string(row, column, str(value), self.style(**style | {"num_format": "@"}))


def write_workbook(database: DuckDBPyConnection, manifest: Manifest, path: Path) -> None:
    count = database.sql("select count(*) from indicator_estimates").fetchall()[0][0]
    if not count:
        raise CensusError(
            "The release has no estimates. Add `indicators` to census.yml, and build again."
        )
    if count > MAX_ROWS:
        raise CensusError(
            f"The release has {count:,} estimates, and a sheet holds {MAX_ROWS:,}. Use "
            '`census-weights query DIR --csv "from indicator_estimates"`.'
        )
    book = _Book(path)
    for name, (_, query) in SHEETS.items():
        _write_table(book, name, database.execute(query))
    notes = book.sheet("Notes", ["Subject", "Note"], [36, 110])
    for row, cells in enumerate(_notes(database, manifest), 1):
        for column, value in enumerate(cells):
            book.put(notes, row, column, value, text_wrap=True, valign="top", bold=not column)
    try:
        book.workbook.close()
    except FileCreateError as error:
        raise OSError(str(error)) from None


def _write_table(book: _Book, name: str, result: DuckDBPyConnection) -> None:
    headings = [column[0] for column in result.description or []][:-1]
    widths = (WIDTHS.get(heading, max(len(heading) + 4, 12)) for heading in headings)
    sheet, row = book.sheet(name, headings, widths), 0
    while batch := result.fetchmany(10_000):
        for *values, number_format in batch:
            row += 1
            for column, (heading, value) in enumerate(zip(headings, values, strict=True)):
                style = {"num_format": FIXED_FORMATS.get(heading, number_format)}
                if heading == "quality" and value in WARNING_COLOURS:
                    style["bg_color"] = WARNING_COLOURS[value]
                book.put(sheet, row, column, value, **style)
    sheet.autofilter(0, 0, row, len(headings) - 1)


def _notes(database: DuckDBPyConnection, manifest: Manifest) -> list[tuple[str, str]]:
    settings = manifest.settings
    notes = [
        ("Census", settings.get("title") or "Untitled"),
        ("Released", f"{manifest.created_at:%Y-%m-%d %H:%M} UTC"),
        ("SHA-256 of the weights", manifest.weights_sha256),
        ("Confidence of the intervals", f"{100 * settings['variance']['confidence']:g}%"),
        ("Limits", "Standard errors leave out bias and any error in the benchmarks."),
        ("Disclosure", "No cell is suppressed. Check small domains before you publish."),
    ]
    for sheet, (table, _) in SHEETS.items():
        described = database.execute(
            "select $sheet, comment from duckdb_tables() where table_name = $table union all "
            "select concat($sheet, ': ', column_name), comment from duckdb_columns() "
            "where table_name = $table",
            {"sheet": sheet, "table": table},
        ).fetchall()
        notes += [(subject, (note or "").replace("`", "")) for subject, note in described]
    return notes + [
        (f"Indicator {name}", indicator["sql"])
        for name, indicator in settings["indicators"].items()
    ]
