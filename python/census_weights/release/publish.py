"""The last step of a build: write the release aside, then put it in place."""

import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.access import limit_access, make_scratch
from census_weights.common.errors import CensusError, first_line
from census_weights.common.paths import DATABASE, MANIFEST, CensusFolder
from census_weights.dbt_support.privacy import guard_copies
from census_weights.dbt_support.runner import is_selected
from census_weights.inputs.files.fingerprint import changed_since_read
from census_weights.release.content import has_same_content
from census_weights.release.database import open_read_only, write_database
from census_weights.release.lineage import LINEAGE, record_lineage
from census_weights.release.manifest import Manifest, describe, read_manifest
from census_weights.release.swap import install
from census_weights.settings.schema import Settings

OUTCOME = pa.schema({"path": pa.string(), "outcome": pa.string(), "problem": pa.string()})


def publish(
    session: DuckDBPyConnection,
    folder: CensusFolder,
    settings: Settings,
    plan: DuckDBPyRelation,
    checks: DuckDBPyRelation | None = None,
    readings: DuckDBPyRelation | None = None,
) -> pa.Table:
    """One row that says what became of the release."""
    _free_memory()
    steps = plan.order("kind, position, name").to_arrow_table().to_pylist()
    row = {"path": str(folder.destination)}
    # A plan that an earlier command made knows nothing of what was rebuilt since.
    if not is_selected("release_plan") or any(step["kind"] == "untested" for step in steps):
        row["outcome"] = (
            "left as it was: only a `dbt build` that makes every table and runs every test "
            "publishes, so that a release never mixes two builds"
        )
        return pa.Table.from_pylist([row], OUTCOME)
    target = folder.destination.resolve()
    aside = _beside(folder, target)
    staging = aside / "new"
    try:
        if checks is not None and checks.filter("status = 'fail'").fetchall():
            raise CensusError("a blocking test has failed")
        shutil.rmtree(aside, ignore_errors=True)
        make_scratch(aside)
        staging.mkdir()
        manifest = _write(session, steps, staging, settings)
        written = [] if readings is None else changed_since_read(folder.root, readings)
        if changed := written or manifest.changed_inputs(folder.root):
            row["problem"] = (
                f"The release was not published, because {', '.join(changed)} changed while the "
                "build was reading it. Build again."
            )
        else:
            sources = [*manifest.present_inputs(folder.root), *_host_database(session, folder)]
            row["outcome"] = _replace(folder, staging, target, manifest, sources)
            guard_copies(folder, [*sources, folder.release / DATABASE])
    except (OSError, duckdb.Error, CensusError) as error:
        row["problem"] = (
            f"The release could not be written to {folder.destination}: {first_line(error)}. Any "
            "earlier release is still whole. Check free disk space and permissions, close "
            "programs that hold the release open, and build again."
        )
    finally:
        shutil.rmtree(aside, ignore_errors=True)
    return pa.Table.from_pylist([row], OUTCOME)


def _free_memory() -> None:
    """Writing the release needs the most memory of all steps. Allocators keep what was freed."""
    for pool in (pa.default_memory_pool(), pa.system_memory_pool()):
        pool.release_unused()


def _beside(folder: CensusFolder, target: Path) -> Path:
    """A scratch folder from which a rename reaches `target`; a link may lead to another disk."""
    if target.is_relative_to(folder.root) and not folder.work.is_symlink():
        return folder.work / "new_release"
    return target.with_name(f".{target.name}.partial")


def _host_database(session: DuckDBPyConnection, folder: CensusFolder) -> list[Path]:
    """Inside another dbt project, the inputs may be tables of that project's database."""
    query = "select path from duckdb_databases() where database_name = current_database()"
    paths = [Path(path).resolve() for (path,) in session.sql(query).fetchall() if path]
    return [path for path in paths if path != folder.work_database.resolve()]


def _write(
    session: DuckDBPyConnection, steps: list[dict[str, Any]], staging: Path, settings: Settings
) -> Manifest:
    write_database(session, steps, staging / DATABASE)
    published = [step["name"] for step in steps if step["kind"] == "table"]
    (staging / LINEAGE).write_text(record_lineage(session, published), encoding="utf-8")
    [(zone,)] = session.sql("select current_setting('TimeZone')").fetchall()
    with open_read_only(staging / DATABASE) as database:
        database.execute("set memory_limit = '500MB'")
        manifest = describe(staging, database, settings.model_dump(mode="json"), zone)
    for step in (step for step in steps if step["kind"] == "table"):
        if step["row_count"] not in (None, manifest.row_counts.get(step["name"])):
            raise CensusError(f"the copy of {step['name']} lacks the rows that were tested")
    (staging / MANIFEST).write_text(manifest.model_dump_json(indent=2) + "\n", encoding="utf-8")
    return manifest


def _replace(
    folder: CensusFolder, staging: Path, target: Path, manifest: Manifest, sources: list[Path]
) -> str:
    # A trial holds the same records as the release, so it is kept as close.
    sources = [*sources, folder.release / DATABASE]
    limit_access(staging, sources, replaced=target, place=target)
    target.parent.mkdir(parents=True, exist_ok=True)
    if folder.trial:
        limit_access(target.parent, sources)
        install(staging, target)
        return "a trial: the release is as it was"
    if not target.exists() or not any(target.iterdir()):
        install(staging, target)
        return "published"
    if folder.release.is_symlink() and not any((target / n).exists() for n in (DATABASE, MANIFEST)):
        raise CensusError(
            f"it is a link to {target}, which holds other files and no release. Link it to a "
            "folder of its own"
        )
    try:
        earlier = read_manifest(target)
        created = earlier.created_at
        if (
            earlier.is_same_release(manifest)
            and earlier.is_intact(target)
            and has_same_content(target, staging)
        ):
            return "unchanged: this build gave the same result"
    except (CensusError, OSError):
        created = datetime.fromtimestamp(target.stat().st_mtime, UTC)
    archived = folder.archive / created.strftime("%Y-%m-%dT%H%M%S.%fZ")
    folder.archive.mkdir(exist_ok=True)
    limit_access(folder.archive, sources)
    install(staging, target, archived)
    return f"published; the one it replaces is in {archived}"
