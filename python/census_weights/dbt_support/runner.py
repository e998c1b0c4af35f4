"""Runs dbt on a census folder from Python, wherever the package is installed."""

import gc
import logging
import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder, StrPath, dbt_project_dir

# Importing and parsing keep most of what they make. The plugin lowers this again.
_WHILE_PARSING = 2_000_000
# It only saves time: dbt uses that file if it is of this very project.
_EARLIER_PARSE = "DBT_PARTIAL_PARSE_FILE_PATH"


def collect_garbage_rarely() -> None:
    """dbt makes millions of small objects, and collecting them at Python's usual pace is slow."""
    gc.set_threshold(100_000)


def is_selected(model: str) -> bool:
    """Whether the running dbt command selected this model of the package."""
    from dbt import selected_resources

    return f"model.census_weights.{model}" in selected_resources.SELECTED_RESOURCES


def parse_project(folder: CensusFolder) -> Any:
    """dbt's manifest, for `run_dbt`."""
    parsed = run_dbt(folder, ["parse", "--no-write-json"])
    if isinstance(parsed.exception, KeyboardInterrupt):
        raise parsed.exception
    if parsed.exception:
        raise CensusError(f"dbt could not start in {folder.root}: {parsed.exception}")
    return parsed.result


def run_dbt(
    census_dir: StrPath | CensusFolder,
    arguments: Sequence[str],
    on_event: Callable[[Any], None] | None = None,
    manifest: Any = None,
) -> Any:
    """Run one dbt command and return dbt's `dbtRunnerResult`.

    dbt prints nothing itself: its events go to `on_event` and to `.work/logs/dbt.log`.
    `manifest`, the result of an earlier `parse`, saves parsing the project again. The user's
    `DBT_TARGET` and its like are meant for their own project, and are hidden from this one.
    """
    gc.set_threshold(_WHILE_PARSING)
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner
    from dbt.selected_resources import set_selected_resources

    from census_weights.dbt_support.workspace import Plugin

    set_selected_resources(set())  # dbt would keep those of the last run in this process.
    given = census_dir if isinstance(census_dir, CensusFolder) else CensusFolder(Path(census_dir))
    folder = replace(given, root=given.root.resolve())
    work = CensusFolder(folder.root).work
    project = str(dbt_project_dir())
    options = {
        "--project-dir": project,
        "--profiles-dir": project,
        "--target-path": str(work / "target"),
        "--log-path": str(work / "logs"),
        "--log-level": "none",
        "--log-level-file": "info",
    }
    command = [*arguments]
    for option in options.keys() - set(arguments):
        command += [option, options[option]]
    foreign = {name for name in os.environ if name.startswith("DBT_")} - {_EARLIER_PARSE}
    before = {name: os.environ.pop(name, None) for name in {*foreign, *folder.environment}}
    os.environ.update(folder.environment)
    os.umask(umask := os.umask(0o077))  # The plugin narrows it.
    try:
        return dbtRunner(manifest, [on_event] if on_event else []).invoke(command)
    finally:
        os.umask(umask)
        for name, value in before.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value
        gc.unfreeze()
        collect_garbage_rarely()
        # dbt-duckdb would keep the database, and with it the folder's lock, until the process ends.
        Plugin.held.close()
        DuckDBConnectionManager.close_all_connections()
        # Windows would not let the folder be moved or deleted while the log is open.
        for handler in logging.getLogger("file_log").handlers:
            handler.close()
