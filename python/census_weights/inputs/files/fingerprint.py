"""A digest of all that a build's result depends on, taken without reading the inputs as tables."""

import hashlib
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyRelation

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256, file_stamp
from census_weights.common.paths import CensusFolder
from census_weights.common.provenance import code_sha256, versions
from census_weights.inputs.files import locating
from census_weights.inputs.files.companions import companions
from census_weights.settings import Settings
from census_weights.settings.expression_scope import is_repeatable
from census_weights.settings.inputs import Input
from census_weights.settings.texts import texts_under

_READERS = ("pandas", "pyogrio", "pyproj", "pyreadstat", "python-calamine", "shapely", "xlrd")
# They change no result, so a build that ran out of memory resumes under other values.
_RESOURCES = ("memory_limit", "threads")
_SQL_SETTINGS = ("sql", "where", "subset")
_ENVIRONMENT = ("CENSUS_UNIT_TESTS", "CENSUS_SLICE_HOUSEHOLDS")


@dataclass(frozen=True)
class Fingerprint:
    """Taken before a build, which reads the settings and inputs itself and may find others."""

    digest: str
    root: Path
    settings: dict[str, Any]
    files: dict[Path, str]
    """The SHA-256 of every file that may be read."""
    stamps: dict[Path, str]

    def describes(self, settings: dict[str, Any], read: Mapping[str, str]) -> bool:
        """Whether it is that of a build with these settings, which `read` these paths and SHA-256s.

        Only then may the build reuse what is kept under the digest, or keep anything there.
        """
        digests = {self.root / path: sha256 for path, sha256 in read.items() if sha256}
        if settings != self.settings or not digests.items() <= self.files.items():
            return False
        try:
            present, _ = _files(self.root, Settings.model_validate(settings))
        except (CensusError, OSError):
            return False
        return {file: file_stamp(file) for file in present} == self.stamps


def changed_since_read(root: Path, readings: DuckDBPyRelation) -> list[str]:
    """The files of `input_readings` that have been written since, even if they were put back."""
    files = readings.select("unnest(files, recursive := true)").filter("stamp is not null")
    stamps = files.select("path, stamp").fetchall()
    return sorted({path for path, stamp in stamps if file_stamp(root / path) != stamp})


def take_fingerprint(root: Path, settings: Settings) -> Fingerprint | None:
    """None if an input cannot be read, or if the same inputs may give another result."""
    values = settings.model_dump(mode="json")
    if not all(map(is_repeatable, texts_under(_SQL_SETTINGS, values))):
        return None
    try:
        files, names = _files(root, settings)
        stamps = {file: file_stamp(file) for file in files}
        digests = {file: file_sha256(file) for file in sorted(files)}
    except (CensusError, OSError):
        return None
    decisive = {name: value for name, value in values.items() if name not in _RESOURCES}
    facts = [
        *(software_sha256(), decisive, str(root), _time_zone(), sorted(names)),
        {name: os.environ.get(name) for name in _ENVIRONMENT},
        {str(file): digest for file, digest in digests.items()},
    ]
    return Fingerprint(
        hashlib.sha256(json.dumps(facts).encode()).hexdigest(), root, values, digests, stamps
    )


def software_sha256() -> str:
    """A digest of the code, and of the versions of the packages that read and compute."""
    facts = [code_sha256(), versions(), list(map(metadata.version, _READERS))]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


def _time_zone() -> Any:
    """By name, because zones with one abbreviation may have had different offsets."""
    with duckdb.connect() as db:
        return db.sql("select current_setting('TimeZone'), current_setting('Calendar')").fetchall()


def _files(root: Path, settings: Settings) -> tuple[set[Path], set[str]]:
    """The files that are read, and the names of those that a warning may speak of."""
    inputs: dict[str, Input] = dict(settings.inputs)
    inputs |= {f"controls.{name}": control.totals for name, control in settings.controls.items()}
    matching = CensusFolder(root).matching
    files = {
        path for path in matching.glob("*") if path.is_file() and not locating.is_litter(path.name)
    }
    names: set[str] = set()
    for name, options in inputs.items():
        near = locating.near_misses(root, name)
        names |= set(near)
        for block in options.each_block():
            located = locating.locate(root, name, block.path, name)
            names |= set(map(str, located.passed_over))
            # A needed input is read from a file of its name, whatever the suffix.
            for file in located.files or [root / other for other in near]:
                files |= {file, *companions(root, file, block)}
    return files, names
