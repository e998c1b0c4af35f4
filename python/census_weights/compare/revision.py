"""All that changed between two releases, or two editions of their tables, as a workbook."""

import csv
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE
from census_weights.compare.tables import Cell, Figure, Kind, Table
from census_weights.compare.writing import write_sheet
from census_weights.export.spreadsheets import Book
from census_weights.export.tables.history import is_table, listed_tables
from census_weights.export.tables.writing import NOTES
from census_weights.export.workbook import MAX_ROWS
from census_weights.release.diff import differences
from census_weights.release.manifest import read_manifest

WORKBOOK = "changes.xlsx"
_CHANGE = "after - before, (after - before) / nullif(abs(before), 0)"
_FIGURES: dict[str, Any] = {
    "Before": "number",
    "After": "number",
    "Change": "number",
    "Relative change": "change",
}
# Each sheet's query, and the kind of figure under each heading.
_SHEETS: dict[str, tuple[str, dict[str, Any]]] = {
    "Weights": (
        """select coalesce(place, 'all'), added, removed, changed, largest,
            households_a, households_b, persons_a, persons_b
        from weights where added + removed + changed > 0 order by place nulls first""",
        {"Department": None}
        | dict.fromkeys(["Households added", "Households removed", "Weights changed"], "count")
        | {"Largest change": "number"}
        | dict.fromkeys(["Households before", "Households after"], "count")
        | dict.fromkeys(["Persons before", "Persons after"], "count"),
    ),
    "Estimates": (
        f"""select indicator, statistic, domain, domain_value, before, after, {_CHANGE},
            se_a, se_b, low_a, high_a, low_b, high_b, quality_a, quality_b
        from estimates
        where not is_common or has_moved or has_new_se or has_new_se_design or has_new_interval
            or quality_a != quality_b
        order by indicator, statistic, domain != 'all', domain, domain_value""",
        dict.fromkeys(["Indicator", "Statistic", "Domain", "Value"])
        | _FIGURES
        | dict.fromkeys(["se before", "se after", "Low before", "High before"], "number")
        | dict.fromkeys(["Low after", "High after"], "number")
        | dict.fromkeys(["Quality before", "Quality after"]),
    ),
    "Control totals": (
        f"select control, place, before, after, {_CHANGE} from controls order by control, place",
        dict.fromkeys(["Control", "Group"]) | _FIGURES,
    ),
}


def is_edition(folder: Path) -> bool:
    return (folder / NOTES).is_file() and not (folder / DATABASE).exists()


def write_release_changes(
    first: Path, second: Path, summary: dict[str, list[str]], directory: Path
) -> Path:
    """`summary` is what `diff` prints. The workbook is no more open than either release."""
    tables = []
    with differences(first, second) as database:
        for title, (query, kinds) in _SHEETS.items():
            rows = [_cells(row, kinds.values()) for row in database.sql(query).fetchall()]
            tables.append(Table(title, "", list(kinds), rows))
    notes = []
    for side, release in (("Before", first), ("After", second)):
        manifest = read_manifest(release)
        built = f"{manifest.created_at:%Y-%m-%d %H:%M} UTC"
        notes.append((side, f"The release of {built}, sha256:{manifest.database_sha256}"))
    notes += [(subject, line) for subject, own in summary.items() for line in own or ["no change"]]
    notes.append(("Disclosure", "These figures carry no noise. Check them before you publish."))
    return _write(notes, tables, directory, [first / DATABASE, second / DATABASE])


def edition_changes(first: Path, second: Path) -> list[Table]:
    """For each table of either edition, the cells whose figure or mark differs."""
    before, after = _tables_of(first), _tables_of(second)
    return [
        Table(
            name.removesuffix(".csv"),
            "added" if name not in before else "removed" if name not in after else "",
            ["Cell", *_FIGURES, "Quality before", "Quality after"],
            list(_changed_cells(_read_cells(before.get(name)), _read_cells(after.get(name)))),
        )
        for name in sorted(before | after)
    ]


def _tables_of(edition: Path) -> dict[str, Path]:
    listed = listed_tables(edition)
    return {path.name: path for path in edition.iterdir() if path.name in listed and is_table(path)}


def write_edition_changes(first: Path, second: Path, tables: list[Table], directory: Path) -> Path:
    notes = [("Before", _source(first)), ("After", _source(second))]
    notes += [(table.title, told(table)) for table in tables]
    rows = [[table.title, *row] for table in tables for row in table.rows]
    cells = [Table("Figures", "", ["Table", *table.headings], rows) for table in tables[:1]]
    return _write(notes, cells, directory, [first / NOTES, second / NOTES])


def told(table: Table) -> str:
    return table.note or (f"{len(table.rows):,} figures changed" if table.rows else "no change")


Cells = dict[tuple[tuple[str, str], ...], tuple[str, int, str]]


def _read_cells(path: Path | None) -> Cells:
    """The labels, figure and mark under each cell's codes."""
    if path is None:
        return {}
    with path.open(encoding="utf-8-sig", errors="replace", newline="") as file:
        headings, *rows = csv.reader(file)
    end = headings.index("count")
    try:
        return {
            tuple(sorted(zip(headings[1:end:2], row[1:end:2], strict=True))): (
                " / ".join(row[2:end:2]),
                int(row[end]),
                row[end + 1],
            )
            for row in rows
        }
    except (ValueError, IndexError):
        raise CensusError(
            f"{path} has been edited: a row lacks a whole `count`. Restore it, or run "
            "`census-weights tables` on its release again."
        ) from None


def _changed_cells(before: Cells, after: Cells) -> Iterator[list[Cell]]:
    """A cell that a table leaves out is 0."""
    for key, (label, _, _) in (before | after).items():
        (_, old, old_mark), (_, new, new_mark) = (
            own.get(key, ("", 0, "")) for own in (before, after)
        )
        if old != new or (old and old_mark != new_mark):
            values = [label, old, new, new - old, (new - old) / old if old else None]
            yield [*_cells(values, [None, "count", "count", "count", "change"]), old_mark, new_mark]


def _source(edition: Path) -> str:
    with (edition / NOTES).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        found = (row[-1] for row in csv.reader(file) if row and "SHA-256" in row[-1])
        return next(found, f"The tables in {edition.resolve().name}, which name no release.")


def _cells(values: Iterable[Any], kinds: Iterable[Kind | None]) -> list[Cell]:
    return [
        Figure(value, kind) if kind else value for value, kind in zip(values, kinds, strict=True)
    ]


def _write(
    notes: list[tuple[str, str]], tables: list[Table], directory: Path, sources: list[Path]
) -> Path:
    with staged(directory, *sources) as scratch:
        book = Book(scratch / WORKBOOK)
        book.notes("Summary", ["Subject", "Change"], notes)
        for table in tables:
            for part, start in enumerate(range(0, len(table.rows), MAX_ROWS), 1):
                title = table.title if part == 1 else f"{table.title} {part}"
                rows = table.rows[start : start + MAX_ROWS]
                write_sheet(book, Table(title, "", table.headings, rows))
        book.close()
    return directory / WORKBOOK
