"""The estimates as an Excel workbook."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.spreadsheets import COUNT, WARNING_COLOURS, Book
from census_weights.release.manifest import Manifest
from census_weights.release.reading import has_table
from census_weights.settings.labels import column_named

MAX_ROWS = 1_048_575
SHARE, DECIMAL = "0.00%", "#,##0.000"
WIDTHS = {"indicator": 24, "label": 36, "domain": 24, "domain_value": 20, "quality": 18}
LABEL_HEADINGS = ("domain_label", "domain_value_label")
FIXED_FORMATS = {
    **dict.fromkeys(("records", "enumerated_count", "weighted_count", "difference"), COUNT),
    **{f"net_undercount{part}": SHARE for part in ("", "_se", "_ci_low", "_ci_high")},
    "cv": "0.0",
    "deff": "0.00",
}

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
    "Coverage": ("coverage_estimates", f"select *, '{COUNT}' from coverage_estimates"),
}


def write_workbook(database: DuckDBPyConnection, manifest: Manifest, path: Path) -> None:
    count = database.sql("select count(*) from indicator_estimates").fetchall()[0][0]
    sheets = {
        name: (table, query)
        for name, (table, query) in SHEETS.items()
        if (count if table.startswith("indicator") else has_table(database, table))
    }
    if not sheets:
        raise CensusError(
            "The release has no estimates. Add `indicators` to census.yml, and build again."
        )
    if count > MAX_ROWS:
        raise CensusError(
            f"The release has {count:,} estimates, and a sheet holds {MAX_ROWS:,}. Use "
            '`census-weights query DIR --csv "from indicator_estimates"`.'
        )
    book, labels = Book(path), read_labels(database)
    for name, (_, query) in sheets.items():
        _write_table(book, name, database.execute(query), labels)
    book.notes("Notes", ["Subject", "Note"], _notes(database, manifest, sheets))
    book.close()


def _write_table(
    book: Book, name: str, result: DuckDBPyConnection, labels: Mapping[str, ColumnLabels]
) -> None:
    """Where the release has labels, those of each domain and value stand beside their codes."""
    columns = [column[0] for column in result.description or []][:-1]
    headings = columns.copy()
    is_labelled = "domain" in columns and any(own.label or own.values for own in labels.values())
    if is_labelled:
        after = columns.index("domain_value") + 1
        headings[after:after] = LABEL_HEADINGS
    widths = (WIDTHS.get(heading, max(len(heading) + 4, 12)) for heading in headings)
    sheet, row = book.sheet(name, headings, widths), 0
    while batch := result.fetchmany(10_000):
        for *values, number_format in batch:
            row += 1
            cells = dict(zip(columns, values, strict=True))
            if is_labelled:
                cells |= _domain_labels(cells, labels)
            for column, heading in enumerate(headings):
                style = {"num_format": FIXED_FORMATS.get(heading, number_format)}
                if heading == "quality" and cells[heading] in WARNING_COLOURS:
                    style["bg_color"] = WARNING_COLOURS[cells[heading]]
                book.put(sheet, row, column, cells[heading], **style)
    sheet.autofilter(0, 0, row, len(headings) - 1)


def _domain_labels(row: Mapping[str, Any], labels: Mapping[str, ColumnLabels]) -> dict[str, Any]:
    """A place whose code repeats is written `department/code`, and may be labelled by either."""
    domain, value, department = row["domain"], row["domain_value"], row.get("department")
    own = labels.get(domain) or labels.get(column_named(domain, labels) or "", ColumnLabels(domain))
    code = value.removeprefix(f"{department}/") if value and department else value
    found = own.label or domain, value and (own.of(code, department) or own.of(value) or value)
    return dict(zip(LABEL_HEADINGS, found, strict=True))


def _notes(
    database: DuckDBPyConnection, manifest: Manifest, sheets: Mapping[str, tuple[str, str]]
) -> list[tuple[str, str]]:
    settings = manifest.settings
    notes = [
        ("Census", settings.get("title") or "Untitled"),
        ("Released", f"{manifest.created_at:%Y-%m-%d %H:%M} UTC"),
        ("SHA-256 of the weights", manifest.weights_sha256),
        ("Confidence of the intervals", f"{100 * settings['variance']['confidence']:g}%"),
        ("Limits", "Standard errors leave out bias, and the error of any total without an se."),
        ("Disclosure", "No cell is suppressed. Check small domains before you publish."),
    ]
    for sheet, (table, _) in sheets.items():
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
