"""The last step of a build: write the release aside, then put it in place."""

import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.common.paths import DATABASE, MANIFEST, CensusFolder
from census_weights.release.database import open_read_only, write_database
from census_weights.release.manifest import Manifest, describe, read_manifest
from census_weights.release.swap import install
from census_weights.settings.schema import Settings

OUTCOME = pa.schema({"path": pa.string(), "outcome": pa.string(), "problem": pa.string()})


def publish(
    session: DuckDBPyConnection, folder: CensusFolder, settings: Settings, plan: DuckDBPyRelation
) -> pa.Table:
    """One row that says what became of the release."""
    steps = plan.order("kind, name").to_arrow_table().to_pylist()
    row = {"path": str(folder.release)}
    staging = folder.work / "new_release"
    if any(step["kind"] == "untested" for step in steps):
        row["outcome"] = "left as it was: only a `dbt build` that runs every test publishes"
        return pa.Table.from_pylist([row], OUTCOME)
    try:
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir(parents=True)
        row["outcome"] = _replace(folder, staging, _write(session, steps, staging, settings))
    except (OSError, duckdb.Error, CensusError) as error:
        row["problem"] = (
            f"The release could not be written to {folder.release}: {error}. Any earlier release "
            "is still whole. Check free disk space and permissions, close programs that hold "
            "the release open, and build again."
        )
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    return pa.Table.from_pylist([row], OUTCOME)


def _write(
    session: DuckDBPyConnection, steps: list[dict[str, Any]], staging: Path, settings: Settings
) -> Manifest:
    write_database(session, steps, staging / DATABASE)
    with open_read_only(staging / DATABASE) as database:
        database.execute("set memory_limit = '500MB'")
        if database.sql("from quality_checks where status = 'fail'").fetchall():
            raise CensusError("a blocking test has failed")
        manifest = describe(staging, database, settings.model_dump(mode="json"))
    (staging / MANIFEST).write_text(manifest.model_dump_json(indent=2) + "\n", encoding="utf-8")
    return manifest


def _replace(folder: CensusFolder, staging: Path, manifest: Manifest) -> str:
    if not folder.release.exists():
        install(staging, folder.release)
        return "published"
    try:
        earlier = read_manifest(folder.release)
        created = earlier.created_at
        if earlier.is_same_release(manifest) and earlier.database_sha256 == file_sha256(
            folder.release / DATABASE
        ):
            return "unchanged: this build gave the same result"
    except (CensusError, OSError):
        created = datetime.fromtimestamp(folder.release.stat().st_mtime, UTC)
    archived = folder.archive / created.strftime("%Y-%m-%dT%H%M%S.%fZ")
    install(staging, folder.release, archived)
    return f"published; the one it replaces is in {archived}"
