"""What clerks have decided. `decisions.csv` keeps all of it, whatever becomes of a workbook."""

import csv
from collections.abc import Iterator, Mapping
from dataclasses import astuple, dataclass, fields, replace
from pathlib import Path
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.inputs.matched import REVIEW, workbooks
from census_weights.inputs.wording.words import fold

DECISIONS = "decisions.csv"
FOLLOW_UP = "follow_up"
"""The source of a decision on one census record that the survey did not find."""
_UNDECIDED = dict.fromkeys(("unsure", "unresolved", "undecided", "nose"), "unsure")
_YES = "yes y true 1 si sim oui ja verdadero"
_NO = "no n false 0 nao non nein falso"
OF_PAIRS = (
    dict.fromkeys(f"{_YES} same match matched link linked duplicate accept".split(), "same")
    | dict.fromkeys(
        f"{_NO} different nomatch nonmatch notmatch nolink nonlink reject".split(), "different"
    )
    | _UNDECIDED
)
OF_RECORDS = (
    dict.fromkeys(["correct", "correcto"], "correct")
    | dict.fromkeys(["erroneous", "erroneo"], "erroneous")
    | _UNDECIDED
)

Key = tuple[str, ...]


@dataclass(frozen=True)
class Decision:
    source: str
    source_household_id: str
    source_person_id: str
    household_id: str
    person_id: str
    decision: str
    reason: str
    note: str

    @property
    def key(self) -> Key:
        return astuple(self)[:5]


COLUMNS = [field.name for field in fields(Decision)]


def read_decisions(folder: Path, known: Mapping[str, str]) -> dict[Key, Decision]:
    """Those kept, and over them those of each workbook whose SHA-256 is not among `known`."""
    kept = {}
    if (folder / DECISIONS).exists():
        with (folder / DECISIONS).open(encoding="utf-8-sig", newline="") as file:
            kept = {row.key: row for _, row in _rows(folder / DECISIONS, list(csv.reader(file)))}
    changed: dict[Key, tuple[str, Decision]] = {}
    for path in workbooks(folder):
        if file_sha256(path) in known.values():
            continue
        for place, row in _of_workbook(path):
            if (before := kept.get(row.key)) == row or not (row.decision or row.note):
                continue
            if before and not row.decision:
                row = replace(before, note=row.note)
            other = changed.setdefault(row.key, (place, row))
            if row.decision and other[1].decision not in ("", row.decision):
                raise CensusError(
                    f"{place} and {other[0]} decide the same case differently. Make them agree; "
                    "nothing was changed."
                )
            if row.decision:
                changed[row.key] = place, row
    return kept | {key: row for key, (_, row) in changed.items()}


def write_decisions(path: Path, decisions: Mapping[Key, Decision]) -> None:
    """Every cell begins with `'`, so that a spreadsheet takes none for a number or a formula."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        writer.writerows(
            [f"'{cell}" for cell in astuple(decisions[key])] for key in sorted(decisions)
        )


def _of_workbook(path: Path) -> Iterator[tuple[str, Decision]]:
    try:
        with CalamineWorkbook.from_path(path) as book:
            sheets = {
                name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
                for name in book.sheet_names
            }
    except (CalamineError, OSError):
        raise CensusError(
            f"{path} cannot be read as a workbook. Close it, or restore it from a copy. To go on "
            f"without its new decisions, move it out of {path.parent}; "
            f"{DECISIONS} has the earlier ones."
        ) from None
    found = [(name, rows) for name, rows in sheets.items() if _header(rows) is not None]
    if not found:
        raise CensusError(
            f"{path} has no sheet with the columns {', '.join(COLUMNS[:6])}, as {REVIEW} is "
            f"written. Put those headings back, or move the file out of {path.parent}."
        )
    for name, rows in found:
        yield from _rows(f"{path}, sheet {name}", rows)


def _header(rows: list[list[Any]]) -> int | None:
    """Sorting may have moved it."""
    needed = {"household_id", "person_id", "decision"}
    return next((n for n, row in enumerate(rows) if needed <= {*map(_heading, row)}), None)


def _heading(cell: Any) -> str:
    return _text(cell).lower()


def _rows(file: object, rows: list[list[Any]]) -> Iterator[tuple[str, Decision]]:
    if (header := _header(rows)) is None:
        raise CensusError(f"{file} has lost its headings. Restore it from a copy.")
    headings = list(map(_heading, rows[header]))
    for number, row in enumerate(rows):
        cells = dict(zip(headings, map(_text, row), strict=False))
        if number == header or not any(cells.get(name) for name in ("decision", "note")):
            continue
        place = f"{file}, row {number + 1}"
        if not cells.get("person_id") or "source" not in cells:
            raise CensusError(
                f"{place} has a decision, but no `source` or `person_id`. Put them back, or clear "
                "the row; nothing was changed."
            )
        words = OF_RECORDS if cells["source"] == FOLLOW_UP else OF_PAIRS
        written = cells.get("decision", "")
        if written and fold(written) not in words:
            raise CensusError(
                f"{place}: write {', '.join(dict.fromkeys(words.values()))} or nothing under "
                "`decision`, and any remark under `note`. Nothing was changed."
            )
        cells["decision"] = words.get(fold(written), "")
        yield place, Decision(*(cells.get(name, "") for name in COLUMNS))


def _text(cell: Any) -> str:
    whole = isinstance(cell, float) and cell.is_integer()
    return str(int(cell) if whole else cell).strip().removeprefix("'")
