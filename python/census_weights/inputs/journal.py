"""What reading the inputs leaves on record."""

from dataclasses import dataclass, field, replace
from itertools import groupby
from pathlib import Path
from typing import Any

import pyarrow as pa

from census_weights.common.phrases import merge_alike


def _schema(**types: str) -> pa.Schema:
    return pa.schema({name: pa.type_for_alias(alias) for name, alias in types.items()})


_PLACE = {"input": "string", "file": "string", "column_name": "string"}
FINDINGS = _schema(**_PLACE, blocks="bool", message="string")
COLUMNS = _schema(
    **_PLACE,
    heading="string",
    family="string",
    expected="string",
    is_refused="bool",
    setting="string",
)
FILES = _schema(
    input="string",
    path="string",
    sha256="string",
    bytes="int64",
    rows="int64",
    format="string",
    encoding="string",
    delimiter="string",
    sheet="string",
    header_row="int32",
    footer_rows="int32",
    left_out="string",
    stamp="string",
)
COLUMN_LABELS = _schema(input="string", column_name="string", label="string")
VALUE_LABELS = _schema(
    input="string", column_name="string", value="string", label="string", is_missing="bool"
)


@dataclass(frozen=True)
class Finding:
    """A problem, which `blocks` the build, or a warning."""

    input: str
    file: str
    column_name: str | None
    blocks: bool
    text: str


@dataclass
class Journal:
    """The files that were read, and what the user must hear about them."""

    files: list[dict[str, Any]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    kept: set[Path] = field(default_factory=set)
    """The folders with their parsed copies."""
    stamps: dict[str, str] = field(default_factory=dict)
    """The `file_stamp` of each file by its path, from before it was first read."""

    def stamped_files(self) -> list[dict[str, Any]]:
        return [entry | {"stamp": self.stamps.get(entry["path"])} for entry in self.files]

    def extend(self, other: "Journal") -> None:
        self.files += [entry for entry in other.files if entry not in self.files]
        self.findings += [finding for finding in other.findings if finding not in self.findings]

    def note_left_out(self, text: str, path: str | None = None) -> None:
        """Add to the account of what was not read of the file at `path`, or else of the last."""
        entry = next(entry for entry in reversed(self.files) if path in (None, entry["path"]))
        entry["left_out"] = "; ".join(filter(None, [entry.get("left_out"), text]))

    def messages(self) -> list[dict[str, Any]]:
        """The findings as rows, with one sentence for those that files or columns share."""
        rows = []
        for _, group in groupby(self.findings, lambda finding: finding.input):
            findings = list(group)
            for blocks in (True, False):
                rows += [
                    vars(finding) | {"message": f"{finding.file}: {finding.text}"}
                    for finding in _merged([f for f in findings if f.blocks == blocks])
                ]
        return rows


def _merged(findings: list[Finding]) -> list[Finding]:
    has_one_file = len({finding.file for finding in findings}) == 1

    def subject(finding: Finding) -> str:
        if not finding.column_name:
            return finding.file
        column = f"`{finding.column_name}`"
        return column if has_one_file else f"{column} of {finding.file}"

    kept = merge_alike([(subject(finding), finding.text) for finding in findings])
    return [replace(findings[position], text=text) for position, text in kept]
