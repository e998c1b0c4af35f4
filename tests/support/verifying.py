"""Runs one of `verify`'s checks."""

from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading


def findings(check, release):
    with reading(release) as database:
        database.execute("set enable_external_access = false")
        return " ".join(check(database, read_manifest(release)))
