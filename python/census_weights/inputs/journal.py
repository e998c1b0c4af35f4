"""What reading the inputs leaves on record, and the tables that it becomes."""

from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa


def _schema(**types: str) -> pa.Schema:
    return pa.schema({name: pa.type_for_alias(alias) for name, alias in types.items()})


_PLACE = {"input": "string", "file": "string", "column_name": "string"}
FINDINGS = _schema(**_PLACE, blocks="bool", message="string")
COLUMNS = _schema(
    **_PLACE,
    heading="string",
    family="string",
    expected="string",
    is_key="bool",
    may_be_empty="bool",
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
)


@dataclass
class Journal:
    """The files and standard columns that were read, and what the user must hear about them."""

    files: list[dict[str, Any]] = field(default_factory=list)
    columns: list[dict[str, Any]] = field(default_factory=list)
    findings: list[dict[str, Any]] = field(default_factory=list)
