"""Checks a release from its own two files, trusting nothing that the build reported."""

import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import duckdb
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError, first_line
from census_weights.common.files import file_sha256
from census_weights.common.paths import DATABASE, StrPath
from census_weights.methods.blas import one_blas_thread
from census_weights.release.lineage import LINEAGE
from census_weights.release.manifest import (
    Manifest,
    read_manifest,
    row_counts,
    weights_sha256,
)
from census_weights.release.reading import reading, rows
from census_weights.verify import weights
from census_weights.verify.controls import controls
from census_weights.verify.estimates import estimates
from census_weights.verify.findings import NotRecomputable
from census_weights.verify.macros import stored_macros
from census_weights.verify.variance_parts import has_model_errors, model_errors, variance_parts


@dataclass(frozen=True)
class Check:
    name: str
    status: Literal["ok", "failed", "skipped"]
    details: list[str]


def verify_release(release: StrPath, with_estimates: bool = True) -> Iterator[Check]:
    """Each check of the release in the folder `release`, as it finishes."""
    release = Path(release)
    manifest = read_manifest(release)
    yield _run(
        "database_checksum", partial(_checksum, release / DATABASE, manifest.database_sha256)
    )
    if manifest.lineage_sha256 or (release / LINEAGE).exists():
        yield _run("lineage_checksum", partial(_lineage_checksum, release / LINEAGE, manifest))
    checks = {
        "weights_checksum": _weights_checksum,
        "row_counts": _row_counts,
        "recorded_build": _recorded_build,
        "one_weight": weights.one_weight,
        "benchmarks": weights.benchmarks,
        "controls": controls,
        "bounds": weights.bounds,
        "certainty_units": weights.certainty_units,
    }
    if with_estimates:
        checks["variance_parts"] = variance_parts
        if has_model_errors(manifest):
            checks["model_errors"] = model_errors
        checks |= {"estimates": estimates, "stored_macros": stored_macros}
    with reading(release) as database, one_blas_thread():
        # The manifest's expressions are run, and a release may come from anywhere.
        database.execute("set enable_external_access = false")
        for name, check in checks.items():
            yield _run(name, partial(check, database, manifest))


def verify_inputs(release: StrPath, census_dir: StrPath | None = None) -> Check:
    """Compare the inputs' hashes with the files in `census_dir`, or around the release.

    An archived release was replaced because something changed, so inputs that differ fail it only
    when `census_dir` is named.
    """
    release = Path(release)
    census_dir = Path(census_dir) if census_dir else None
    release = Path(os.path.abspath(release))  # noqa: PTH100 (A link to a release is not followed.)
    is_archived = census_dir is None and release.parent.name in ("archive", "trials")
    root = census_dir or (release.parent.parent if is_archived else release.parent)
    manifest = read_manifest(release)
    named, present = {item.get("path") for item in manifest.inputs}, manifest.present_inputs(root)
    changed = [
        f"{path} is not the file that this release was built from."
        for path in manifest.changed_inputs(root)
    ]
    if changed and not is_archived:
        return Check("inputs", "failed", [*changed, "Restore the inputs, or build again."])
    if changed:
        return Check("inputs", "skipped", [*changed, "Name the archived inputs with --inputs."])
    tally = f"{len(present)} of {len(named)} input files are present in {root}."
    return Check("inputs", "ok" if present else "skipped", [tally])


def _run(name: str, check: Callable[[], list[str]]) -> Check:
    try:
        faults = check()
    except NotRecomputable as reason:
        return Check(name, "skipped", list(reason.args))
    # A changed table may have any shape, and a changed manifest any content.
    except (duckdb.Error, CensusError, OSError, LookupError, TypeError, ValueError) as error:
        faults = [f"It could not be checked: {first_line(error)}."]
    return Check(name, "failed" if faults else "ok", faults)


def _checksum(path: Path, recorded: str) -> list[str]:
    if file_sha256(path) == recorded:
        return []
    return [f"{path.name} has been changed or damaged since it was published."]


def _lineage_checksum(path: Path, manifest: Manifest) -> list[str]:
    """The database and the manifest are a whole release, so the lineage may stay behind."""
    if not manifest.lineage_sha256:
        return [f"The manifest has no checksum of {path.name}, which is not this release's."]
    if not path.exists():
        raise NotRecomputable(
            f"{path.name} is missing, so the SQL that ran was not checked. Copy it from where the "
            "release was built."
        )
    return _checksum(path, manifest.lineage_sha256)


def _weights_checksum(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    if weights_sha256(database) == manifest.weights_sha256:
        return []
    return ["The weights in household_weights are not those that were published."]


def _row_counts(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    found, recorded = row_counts(database), manifest.row_counts
    return [
        f"{table}: {found.get(table, 'no')} rows, and the manifest records "
        f"{recorded.get(table, 'no such table')}."
        for table in sorted(found.keys() | recorded.keys())
        if found.get(table) != recorded.get(table)
    ]


def _recorded_build(database: DuckDBPyConnection, manifest: Manifest) -> list[str]:
    tests = rows(database, "select test, status from quality_checks")
    faults = [
        f"The test {row['test']} did not pass."
        for row in tests
        if row["status"] not in ("pass", "warn")
    ]
    if not tests:
        faults.append("quality_checks records no test.")
    stored = set(database.sql("select input, path, sha256 from input_files").fetchall())
    listed = {(item.get("input"), item.get("path"), item.get("sha256")) for item in manifest.inputs}
    if stored != listed:
        faults.append("The manifest and the table input_files name different inputs.")
    return faults
