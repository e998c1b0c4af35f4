"""Which software this is: what a manifest records, and what two builds must share to be alike."""

import hashlib
from importlib import metadata
from pathlib import Path
from platform import python_version

from census_weights.common.paths import dbt_project_dir

PACKAGES = ("census-weights", "dbt-core", "dbt-duckdb", "duckdb", "numpy", "scipy", "pyarrow")


def versions() -> dict[str, str]:
    return {"python": python_version()} | {name: metadata.version(name) for name in PACKAGES}


def code_sha256() -> str:
    """A digest of the dbt project and the Python source, so that edits show."""
    project, package = dbt_project_dir(), Path(__file__).parents[1]
    files = [
        (root, path)
        for root in (
            *(project / name for name in ("models", "macros", "seeds", "tests/dbt")),
            package,
        )
        for path in sorted(root.rglob("*"))
        if path.suffix in (".sql", ".py", ".yml", ".csv")
        and "dbt_project" not in path.relative_to(root).parts
    ]
    files += [(project, project / name) for name in ("dbt_project.yml", "profiles.yml")]
    digest = hashlib.sha256()
    for root, path in files:
        digest.update(path.relative_to(root).as_posix().encode() + b"\0" + path.read_bytes())
    return digest.hexdigest()
