"""Finds the errors and uncomputed formulas of a sheet, which calamine reads as empty or as 0."""

import io
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from census_weights.inputs.formats.archives import chunks_to_search
from census_weights.inputs.formats.cell_errors import UNCOMPUTED

# Row and column, from 0, and the text to show there.
Cell = tuple[int, int, str]

_UNNAMED_ERROR = "#ERROR!"


def error_cells(file: Path, sheet: str) -> list[Cell] | None:
    """None for a format whose errors cannot be found."""
    if not zipfile.is_zipfile(file):
        return list(_of_xls(file, sheet))
    with zipfile.ZipFile(file) as archive:
        if "xl/workbook.xml" in archive.namelist():
            return list(_of_xlsx(archive, sheet))
        return list(_of_ods(archive, sheet)) if "content.xml" in archive.namelist() else None


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: ElementTree.Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _of_xlsx(archive: zipfile.ZipFile, sheet: str) -> Iterator[Cell]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    (entry,) = (item for item in book.findall(".//{*}sheet") if item.get("name") == sheet)
    target = {link.get("Id"): link.attrib["Target"] for link in links}[_attributes(entry)["id"]]
    part = str(PurePosixPath("/xl") / target).lstrip("/")
    with archive.open(part) as stream:
        chunks = chunks_to_search(stream)
        if not any(re.search(rb"""t=["']e["']|[<:]f[ >/]""", chunk) for chunk in chunks):
            return
    # A program that cannot compute formulas stores 0 for each, and asks Excel to compute them.
    awaits_excel = any(calc.get("fullCalcOnLoad") for calc in book.findall("{*}calcPr"))
    zeros: list[Cell] = []
    row = -1
    with archive.open(part) as stream:
        for _, line in ElementTree.iterparse(stream):
            if _local(line.tag) != "row":
                continue
            row, column = int(line.get("r", row + 2)) - 1, -1
            for cell in line.findall("{*}c"):
                column = (column_number(cell.get("r", "").rstrip("0123456789")) or column + 2) - 1
                value = cell.findtext("{*}v")
                if cell.get("t") == "e":
                    yield row, column, value or _UNNAMED_ERROR
                elif cell.find("{*}f") is None:
                    continue
                elif not value and cell.get("t") not in ("str", "inlineStr"):
                    yield row, column, UNCOMPUTED
                elif value == "0":
                    zeros.append((row, column, UNCOMPUTED))
                else:
                    awaits_excel = False
            line.clear()
    yield from zeros if awaits_excel else []


def _of_ods(archive: zipfile.ZipFile, sheet: str) -> Iterator[Cell]:
    row, name = 0, None
    with archive.open("content.xml") as stream:
        for event, line in ElementTree.iterparse(stream, ("start", "end")):
            if (event, _local(line.tag)) == ("start", "table"):
                row, name = 0, _attributes(line).get("name")
            if (event, _local(line.tag)) != ("end", "table-row"):
                continue
            height, column = int(_attributes(line).get("number-rows-repeated", 1)), 0
            for cell in line:
                own, shown = _attributes(cell), "".join(cell.itertext()).strip()
                width = int(own.get("number-columns-repeated", 1))
                is_error = "error" in (v for k, v in cell.items() if _local(k) == "value-type")
                is_error = is_error or ("formula" in own and shown.startswith(("#", "Err:")))
                if name == sheet and (is_error or ("formula" in own and "value-type" not in own)):
                    text = (shown or _UNNAMED_ERROR) if is_error else UNCOMPUTED
                    yield from (
                        (row + down, column + across, text)
                        for down in range(height)
                        for across in range(width)
                        if is_error or not shown
                    )
                column += width
            row += height
            line.clear()


def _of_xls(file: Path, sheet: str) -> Iterator[Cell]:
    import xlrd

    with xlrd.open_workbook(
        file, logfile=io.StringIO(), on_demand=True, ignore_workbook_corruption=True
    ) as book:
        cells = book.sheet_by_name(sheet)
        for row in range(cells.nrows):
            for column, kind in enumerate(cells.row_types(row)):
                if kind == xlrd.XL_CELL_ERROR:
                    code = cells.cell_value(row, column)
                    yield row, column, xlrd.error_text_from_code.get(code, _UNNAMED_ERROR)
