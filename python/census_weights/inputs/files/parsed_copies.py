"""Keeps a file's parsed copy for the next build, check or trial of the very same bytes."""

import hashlib
import json
import shutil
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from census_weights.common.access import OWNER
from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256, file_stamp, link_or_copy
from census_weights.inputs.context import OpenedFile, Reading, exact_path
from census_weights.inputs.files.companions import companions
from census_weights.inputs.formats import read_file
from census_weights.inputs.formats.cell_errors import errors_with_a_meaning
from census_weights.inputs.formats.delimited import has_same_header
from census_weights.inputs.journal import Finding, Journal

# Settings that act on the parsed cells. Any other may change what the cells are.
_APPLIED_LATER = {
    *("path", "where", "codes", "missing", "blanks"),
    *("unknown_age_or_sex", "household_columns"),
}
# These change the cells of some files only, which `_is_read_alike` tells from the kept copy.
_APPLIED_BY_SOME = {"columns", "decimal"}
_ENTRY = "parsed.json"


def read_or_reuse(reading: Reading, file: Path, software: str) -> OpenedFile:
    """The file as `read_file` opens it, with its digest and size among how it was read.

    `software` is a digest of what reads it, which is too slow to take for each of many files.
    """
    others = companions(reading.root, file, reading.options)
    stamps = list(map(file_stamp, [file, *others]))
    facts = {"sha256": file_sha256(file), "bytes": file.stat().st_size}
    if reading.kept is None:
        opened = read_file(reading, file)
    else:
        beside = {other.name: file_sha256(other) for other in others}
        place = reading.kept / _key(reading, [software, facts["sha256"], beside])
        reading.journal.kept.add(place)
        own = replace(reading, journal=Journal())
        try:
            if not (found := _reuse(own, place)):
                found = read_file(own, file)
                if stamps == list(map(file_stamp, [file, *others])):
                    _keep(own, place, found)
            opened = found
        finally:
            reading.journal.extend(own.journal)
    opened.how |= facts
    return opened


def forget_unused(folder: Path, journal: Journal) -> None:
    """Removes the copies of other files, unless a problem may have kept one from being read."""
    if folder.is_dir() and not any(finding.blocks for finding in journal.findings):
        for place in set(folder.iterdir()) - journal.kept:
            shutil.rmtree(place, ignore_errors=True)


def _key(reading: Reading, digests: list[Any]) -> str:
    options = reading.options.model_dump(mode="json", exclude=_APPLIED_LATER | _APPLIED_BY_SOME)
    facts: list[Any] = [digests, reading.file, reading.layout.names, reading.layout.setting]
    facts.append(options)
    facts.append(errors_with_a_meaning(reading))
    facts.append(reading.db.sql("select current_setting('TimeZone')").fetchall())
    if (persons := reading.persons) and reading.options.dictionary:
        facts += [persons.record, persons.path, persons.member, reading.options.path]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:32]


def _applied_by_some(reading: Reading) -> dict[str, Any]:
    return reading.options.model_dump(mode="json", include=_APPLIED_BY_SOME)


def _keep(reading: Reading, place: Path, opened: OpenedFile) -> None:
    """A Parquet input has no copy. Where there is no room for one, the next build parses again."""
    queries = opened.relation + opened.condition
    copies = [file for file in reading.scratch.iterdir() if exact_path(file) in queries]
    if not copies:
        return
    entry = {
        "opened": asdict(opened),
        "options": _applied_by_some(reading),
        "scratch": str(reading.scratch),
        "copies": {file.name: file_sha256(file) for file in copies},
        "files": reading.journal.files,
        "findings": list(map(asdict, reading.journal.findings)),
    }
    with suppress(OSError):
        shutil.rmtree(place, ignore_errors=True)
        place.parent.mkdir(mode=OWNER, exist_ok=True)
        place.mkdir()
        for file in copies:
            link_or_copy(file, place / file.name)
        (place / _ENTRY).write_text(json.dumps(entry), encoding="utf-8")


def _reuse(reading: Reading, place: Path) -> OpenedFile | None:
    try:
        entry = json.loads((place / _ENTRY).read_text(encoding="utf-8"))
        opened = OpenedFile(**entry["opened"])
        if not _is_read_alike(reading, opened, entry["options"]):
            return None
        for name, digest in entry["copies"].items():
            if file_sha256(place / name) != digest:
                return None
            link_or_copy(place / name, reading.scratch / name)
            moved = exact_path(Path(entry["scratch"]) / name), exact_path(reading.scratch / name)
            opened.relation = opened.relation.replace(*moved)
            opened.condition = opened.condition.replace(*moved)
        findings = [Finding(**finding) for finding in entry["findings"]]
        reading.journal.extend(Journal(entry["files"], findings))
    except (CensusError, OSError, ValueError, LookupError, TypeError):
        return None
    return opened


def _is_read_alike(reading: Reading, opened: OpenedFile, before: dict[str, Any]) -> bool:
    """`columns` tell which row is the header and which items of fixed width are codes.

    A workbook's numbers become text with the mark of `decimal`.
    """
    now, kind = _applied_by_some(reading), opened.how["format"]
    if kind == "workbook":
        return now == before
    if now["columns"] == before["columns"] or kind in ("spss", "stata"):
        return True
    return kind == "csv" and has_same_header(reading, opened)
