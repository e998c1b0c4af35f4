"""Knows, without building, that a build would give the release that is already there."""

import json
import shutil
from contextlib import suppress
from typing import Any

from filelock import FileLock

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.common.paths import DATABASE, MANIFEST, CensusFolder
from census_weights.dbt_support.privacy import guard_copies, guard_work
from census_weights.inputs.files.fingerprint import Fingerprint
from census_weights.release.manifest import read_manifest
from census_weights.settings import Settings

UNCHANGED = "unchanged: it was built from these very inputs, settings and code"


def note_build(folder: CensusFolder, fingerprint: Fingerprint, warnings: list[str]) -> None:
    """Records a build that has just passed, if it read nothing that the fingerprint lacks."""
    with suppress(CensusError, OSError):
        manifest = read_manifest(folder.destination)
        read = {item["path"]: item["sha256"] for item in manifest.inputs}
        if fingerprint.describes(manifest.settings, read):
            record = {"made": _identity(folder, fingerprint), "warnings": warnings}
            folder.last_build.write_text(json.dumps(record), encoding="utf-8")


def warnings_if_unchanged(
    folder: CensusFolder, settings: Settings, fingerprint: Fingerprint
) -> list[str] | None:
    """Those of the last build, if it was of this very census and what it published is intact."""
    try:
        record = json.loads(folder.last_build.read_text(encoding="utf-8"))
        with FileLock(folder.lock, timeout=0):
            manifest = read_manifest(folder.destination)
            if record["made"] != _identity(folder, fingerprint):
                return None
            if not (manifest.is_intact(folder.destination) and folder.work_database.is_file()):
                return None
            # The inputs may since have been closed to some readers.
            guard_work(folder, settings)
            sources = [*manifest.present_inputs(folder.root), folder.release / DATABASE]
            guard_copies(folder, sources)
            return list(record["warnings"])
    except (CensusError, OSError, ValueError, LookupError, TypeError):
        return None


def forget_earlier_builds(folder: CensusFolder) -> None:
    """Unless one is running, which the build then reports."""
    if folder.work.is_dir():
        with suppress(OSError), FileLock(folder.lock, timeout=0):
            folder.last_build.unlink(missing_ok=True)
            for kept in (folder.parsed, folder.shared, folder.work / "target"):
                shutil.rmtree(kept, ignore_errors=True)


def _identity(folder: CensusFolder, fingerprint: Fingerprint) -> list[Any]:
    manifest = file_sha256(folder.destination / MANIFEST)
    return [fingerprint.digest, fingerprint.settings, folder.trial, manifest]
