"""Runs dbt on a census folder from Python, wherever the package is installed."""

import gc
import os
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from census_weights.common.paths import CensusFolder, dbt_project_dir


def collect_garbage_rarely() -> None:
    """dbt makes millions of small objects, and collecting them at Python's usual pace is slow."""
    gc.set_threshold(100_000)


def run_dbt(
    census_dir: Path,
    arguments: Sequence[str],
    on_event: Callable[[Any], None] | None = None,
    manifest: Any = None,
) -> Any:
    """Run one dbt command and return dbt's `dbtRunnerResult`.

    dbt prints nothing itself: its events go to `on_event` and to `.work/logs/dbt.log`.
    `manifest`, the result of an earlier `parse`, saves parsing the project again.
    """
    collect_garbage_rarely()
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    folder = CensusFolder(census_dir.resolve())
    project = str(dbt_project_dir())
    options = {
        "--project-dir": project,
        "--profiles-dir": project,
        "--target-path": str(folder.work / "target"),
        "--log-path": str(folder.work / "logs"),
        "--log-level": "none",
        "--log-level-file": "info",
    }
    command = [*arguments, *(word for option in options.items() for word in option)]
    before = os.environ.get("CENSUS_DIR")
    os.environ["CENSUS_DIR"] = str(folder.root)
    try:
        return dbtRunner(manifest, [on_event] if on_event else []).invoke(command)
    finally:
        if before is None:
            del os.environ["CENSUS_DIR"]
        else:
            os.environ["CENSUS_DIR"] = before
        gc.unfreeze()
        # dbt-duckdb would keep the database, and with it the folder's lock, until the process ends.
        environment = DuckDBConnectionManager._ENV
        if environment is not None:
            environment.close()
            for plugin in environment._plugins.values():
                if hasattr(plugin, "lock"):
                    plugin.lock.release()
        DuckDBConnectionManager.close_all_connections()
