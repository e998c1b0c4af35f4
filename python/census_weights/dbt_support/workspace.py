"""The dbt-duckdb plugin that readies a census folder's working database before dbt opens it."""

import gc
import json
import logging
import os
import shutil
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

import duckdb
from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.distribution import distributor
from census_weights.dbt_support.duckdb_setup import apply_limits, fit_memory_to_inputs
from census_weights.dbt_support.locking import lock_folder
from census_weights.dbt_support.runner import collect_garbage_rarely, is_selected
from census_weights.settings import Settings
from census_weights.settings.found import find_settings


def is_whole_build() -> bool:
    """Whether the running dbt command is a `dbt build` of everything."""
    flags = get_flags()
    narrowed = ("SELECT", "EXCLUDE", "SELECTOR", "RESOURCE_TYPES", "EXCLUDE_RESOURCE_TYPES")
    return (
        flags.WHICH == "build"
        # `dbt retry` takes on the flags of the command that it repeats, and selects nothing.
        and is_selected("build_context")
        and not any(getattr(flags, name, None) for name in (*narrowed, "EMPTY", "SAMPLE"))
    )


class Plugin(BasePlugin):
    """Holds the folder's lock while dbt is connected, and starts a whole build from nothing.

    Starting afresh is what lets a build succeed after one that was killed or ran out of disk.
    """

    held = ExitStack()
    """The lock and the database, which `run_dbt` lets go of when its command ends."""

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        # On a full disk, each line that dbt fails to log would print a traceback.
        logging.raiseExceptions = False
        collect_garbage_rarely()
        gc.freeze()  # The parsed project stays to the end; searching it for garbage is wasted.
        root = Path(os.environ.get("CENSUS_DIR", "examples/simulated")).resolve()
        if not root.is_dir():
            raise DbtRuntimeError(
                f"The census folder {root} does not exist. Point CENSUS_DIR at the folder "
                "that holds your inputs, or make one with `census-weights init DIR --example`."
            )
        if "?" in str(root):
            raise DbtRuntimeError(
                f"DuckDB cannot keep a database in {root}, because it takes the `?` for the start "
                "of a URL's options. Rename the folder without it."
            )
        try:
            folder = CensusFolder.of_this_build(root)
            overrides = folder.overrides or json.dumps(get_flags().VARS or {}, default=str)
            # The model `settings` reports what is wrong with them.
            self.found = find_settings(root, overrides)
            self.settings = self.found.settings or Settings()
            self.held.callback(lock_folder(folder, self.settings).release)
        except CensusError as error:
            raise DbtRuntimeError(str(error)) from None
        # dbt-duckdb reads the profile's path as a URL, which a folder with `#` or `?` is not.
        creds.path = str(folder.work_database)
        # A check's first run is the one that reads the settings.
        if is_whole_build() or (folder.is_check and is_selected("build_context")):
            for leftover in folder.work.glob(folder.work_database.name + "*"):
                if leftover.is_file():
                    leftover.unlink()
            if not distributor():
                shutil.rmtree(folder.shared, ignore_errors=True)
        self.awaits_inputs = not folder.work_database.exists() and not self.settings.memory_limit

    def configure_connection(self, conn: DuckDBPyConnection) -> None:
        self.held.callback(conn.close)
        apply_limits(conn, self.settings, is_root=True)
        if cluster := distributor():
            cluster.attach(conn)

    def configure_cursor(self, cursor: DuckDBPyConnection) -> None:
        """dbt takes a cursor for each step, so the limit is fitted once the inputs are read."""
        self.found.offer(cursor)
        if self.awaits_inputs:
            with suppress(duckdb.CatalogException):
                fit_memory_to_inputs(cursor)
                self.awaits_inputs = False
