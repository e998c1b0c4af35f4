"""`manifest.json`: what a release was made from, and the checksums that guard it."""

import hashlib
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection
from pydantic import BaseModel, ConfigDict, ValidationError

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.common.paths import DATABASE, MANIFEST, StrPath
from census_weights.common.provenance import PACKAGES as PACKAGES
from census_weights.common.provenance import code_sha256, versions
from census_weights.release.lineage import LINEAGE

FORMAT_VERSION = 1


class Manifest(BaseModel):
    """docs/reference/release.md describes each field."""

    model_config = ConfigDict(extra="allow")

    format_version: int
    created_at: datetime
    inputs: list[dict[str, Any]]
    settings: dict[str, Any]
    versions: dict[str, str]
    code_sha256: str
    row_counts: dict[str, int]
    weights_sha256: str
    database_sha256: str
    lineage_sha256: str | None = None
    time_zone: str | None = None

    def is_same_release(self, other: "Manifest") -> bool:
        """Whether both came from the same inputs, settings and code, and hold the same weights."""
        incidental = {"created_at", "database_sha256", "lineage_sha256"}
        return self.model_dump(exclude=incidental) == other.model_dump(exclude=incidental)

    def is_intact(self, directory: Path) -> bool:
        """Whether the files in `directory` are the ones that were published."""
        digests = {DATABASE: self.database_sha256, LINEAGE: self.lineage_sha256}
        return all(
            (directory / name).is_file() and file_sha256(directory / name) == digest
            for name, digest in digests.items()
            if digest
        )

    def present_inputs(self, census_dir: Path) -> dict[Path, dict[str, Any]]:
        """The input files that are found in `census_dir`, with their entries."""
        files = [item for item in self.inputs if item.get("path") and item.get("sha256")]
        located = {census_dir / item["path"]: item for item in files}
        return {path: item for path, item in located.items() if path.is_file()}

    def changed_inputs(self, census_dir: Path) -> list[str]:
        """Those of them that are no longer as they were read."""
        present = self.present_inputs(census_dir).items()
        return [item["path"] for path, item in present if file_sha256(path) != item["sha256"]]


def describe(
    directory: Path,
    database: DuckDBPyConnection,
    settings: dict[str, Any],
    time_zone: str | None = None,
) -> Manifest:
    """The manifest of the release in `directory`, whose database is open read-only."""
    inputs = database.sql("from input_files order by input, path").to_arrow_table().to_pylist()
    lineage = directory / LINEAGE
    return Manifest(
        format_version=FORMAT_VERSION,
        created_at=datetime.now(UTC),
        inputs=inputs,
        settings=settings,
        versions=versions(),
        code_sha256=code_sha256(),
        row_counts=row_counts(database),
        weights_sha256=weights_sha256(database),
        database_sha256=file_sha256(directory / DATABASE),
        lineage_sha256=file_sha256(lineage) if lineage.is_file() else None,
        time_zone=time_zone,
    )


def read_manifest(directory: StrPath) -> Manifest:
    directory = Path(directory)
    path = directory / MANIFEST
    try:
        manifest = Manifest.model_validate_json(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise CensusError(
            f"Cannot read {path} ({error.strerror}). Run `census-weights build` to make a release."
        ) from None
    except (ValidationError, UnicodeDecodeError):
        raise CensusError(
            f"{path} is damaged or is not a manifest. Restore it from a copy, or build again."
        ) from None
    if manifest.format_version > FORMAT_VERSION:
        raise CensusError(
            f"{path} has format version {manifest.format_version}, and this census-weights reads "
            f"up to {FORMAT_VERSION}. Upgrade census-weights."
        )
    return manifest


def row_counts(database: DuckDBPyConnection) -> dict[str, int]:
    tables = database.sql(
        "select table_name from duckdb_tables() where database_name = current_database() order by 1"
    ).fetchall()
    count = "select count(*) from query_table(?)"
    return {name: database.execute(count, [name]).fetchall()[0][0] for (name,) in tables}


def weights_sha256(database: DuckDBPyConnection) -> str:
    """A digest of every weight's exact bits, in the order of `household_key`."""
    digest = hashlib.sha256()
    query = "select weight, integer_weight::double from household_weights order by household_key"
    for batch in database.sql(query).to_arrow_reader():
        pairs = np.column_stack([column.to_numpy(zero_copy_only=False) for column in batch])
        digest.update(pairs.astype("<f8").tobytes())
    return digest.hexdigest()
