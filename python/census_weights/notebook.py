"""Building a census and opening its release from Python."""

import json
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from duckdb import DuckDBPyConnection

from census_weights.cli import running, with_folder
from census_weights.cli.progress import BUILD_STAGES, Progress
from census_weights.common.errors import CensusError
from census_weights.common.paths import DATABASE, CensusFolder, StrPath
from census_weights.release import database

# DuckDB keeps one database for a path while any connection to it is open, even if the file is
# replaced. These are the connections handed out, each with its file and when that was written.
_opened: WeakKeyDictionary[DuckDBPyConnection, tuple[Path, int]] = WeakKeyDictionary()


def build(
    directory: StrPath,
    settings: Mapping[str, Any] | None = None,
    *,
    trial: str | None = None,
    afresh: bool = False,
) -> Path:
    """Do what `census-weights build` does, and return the folder of the release or the trial.

    `settings` are laid over census.yml, like `--vars`. The build's warnings become Python's, and
    its problems one `CensusError`. Connections to the release that it replaces are closed.
    """
    from census_weights.cli.build import build_or_reuse

    if trial == "":
        raise CensusError('A trial needs a name, as in trial="raking".')
    root = running.existing_folder(Path(directory))
    overrides = json.dumps(dict(settings), default=str) if settings else ""
    folder = CensusFolder(root, trial or "", overrides=overrides)
    _close(folder.destination)
    progress = Progress(BUILD_STAGES, is_silent=True)
    is_built, _ = build_or_reuse(replace(folder, root=root.resolve()), progress, afresh)
    for line in progress.announcements:
        if line.startswith("WARNING: "):
            warnings.warn(line.removeprefix("WARNING: "), stacklevel=2)
    if not is_built:
        problems = [line for line in progress.announcements if line.startswith("PROBLEM: ")]
        text = "\n".join(["The build failed, and nothing was published.", *problems])
        raise CensusError(with_folder(text, root))
    return folder.destination


def open_release(directory: StrPath) -> DuckDBPyConnection:
    """A read-only connection, with the macros, to a census folder's release or a release folder.

    Earlier connections to a release that has since been replaced are closed.
    """
    release = database.find_release(directory)
    stamp = (release / DATABASE).stat().st_mtime_ns
    _close(release, unless=stamp)
    connection = database.open_release(release)
    _opened[connection] = (release.resolve() / DATABASE, stamp)
    return connection


def _close(release: Path, unless: int | None = None) -> None:
    for connection, (path, stamp) in list(_opened.items()):
        if path == release.resolve() / DATABASE and stamp != unless:
            del _opened[connection]
            connection.close()
