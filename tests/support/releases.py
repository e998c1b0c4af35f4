"""Copies of a release, changed behind the build's back."""

import json
import shutil

import duckdb

from census_weights.cli import main
from census_weights.common.files import file_sha256
from census_weights.release.manifest import row_counts, weights_sha256


def altered(release, target, sql="", forge=True, **settings):
    """Copy a release, run SQL on it and, if `forge`, make the manifest's checksums match."""
    target.mkdir(parents=True)
    database = shutil.copy(release / "census.duckdb", target / "census.duckdb")
    shutil.copy(release / "lineage.json", target)
    manifest = json.loads((release / "manifest.json").read_text(encoding="utf-8"))
    if sql:
        with duckdb.connect(database) as connection:
            connection.execute(sql)
            if forge:
                manifest["row_counts"] = row_counts(connection)
                manifest["weights_sha256"] = weights_sha256(connection)
    if forge:
        manifest["database_sha256"] = file_sha256(database)
    for name, value in settings.items():
        earlier = manifest["settings"][name]
        manifest["settings"][name] = earlier | value if isinstance(earlier, dict) else value
    (target / "manifest.json").write_text(json.dumps(manifest), encoding="utf-8")
    return target


def command(capsys, *arguments):
    """The exit status and all that the command printed."""
    return main(list(map(str, arguments))), "".join(capsys.readouterr())
