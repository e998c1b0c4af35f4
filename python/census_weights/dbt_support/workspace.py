"""The dbt-duckdb plugin that readies a census folder's working database before dbt opens it."""

import gc
import logging
from pathlib import Path
from typing import Any

from dbt.adapters.duckdb.plugins import BasePlugin
from dbt.flags import get_flags
from dbt_common.exceptions import DbtRuntimeError
from filelock import FileLock, Timeout

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import collect_garbage_rarely


def is_whole_build() -> bool:
    """Whether the running dbt command is a `dbt build` of everything."""
    flags = get_flags()
    narrowed = ("SELECT", "EXCLUDE", "SELECTOR")
    return flags.WHICH == "build" and not any(getattr(flags, name, None) for name in narrowed)


class Plugin(BasePlugin):
    """Holds the folder's lock while dbt is connected, and starts a whole build from nothing.

    Starting afresh is what lets a build succeed after one that was killed or ran out of disk.
    """

    def update_connection_config(self, creds: Any, config: dict[str, Any]) -> None:
        # On a full disk, each line that dbt fails to log would print a traceback.
        logging.raiseExceptions = False
        collect_garbage_rarely()
        gc.freeze()  # The parsed project stays to the end; searching it for garbage is wasted.
        folder = CensusFolder(Path(creds.path).parent.parent)
        if not folder.root.is_dir():
            raise DbtRuntimeError(
                f"The census folder {folder.root} does not exist. Point CENSUS_DIR at the folder "
                "that holds your inputs, or make one with `census-weights init DIR --example`."
            )
        try:
            folder.work.mkdir(exist_ok=True)
            self.lock = FileLock(folder.work / "build.lock", thread_local=False)
            self.lock.acquire(blocking=False)
        except Timeout:
            raise DbtRuntimeError(
                f"Another build is running in {folder.root}. Wait for it to finish, then build "
                "again. Nothing was changed."
            ) from None
        except OSError as error:
            raise DbtRuntimeError(
                f"Cannot write in {folder.root} ({error.strerror}). Build in a writable folder "
                "with free space; census.yml can point to inputs that are kept elsewhere."
            ) from None
        if is_whole_build():
            for leftover in folder.work.glob(folder.work_database.name + "*"):
                if leftover.is_file():
                    leftover.unlink()
