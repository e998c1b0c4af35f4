"""Lets one command at a time write in a census folder's scratch space."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from filelock import BaseFileLock, FileLock, Timeout

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.privacy import guard_work
from census_weights.settings import Settings


def lock_folder(folder: CensusFolder, settings: Settings) -> BaseFileLock:
    """Also narrows the umask. A process may take the lock again, and releases it as often."""
    try:
        os.umask(os.umask(0o077) | guard_work(folder, settings))
        lock = FileLock(folder.lock, thread_local=False, is_singleton=True)
        lock.acquire(blocking=False)
    except Timeout:
        raise CensusError(
            f"Another build is running in {folder.root}. Wait for it to finish, then build "
            "again. Nothing was changed."
        ) from None
    except OSError as error:
        raise CensusError(
            f"Cannot write in {folder.root} ({error.strerror}). Build in a writable folder "
            "with free space; census.yml can point to inputs that are kept elsewhere."
        ) from None
    folder.last_build.unlink(missing_ok=True)
    return lock


@contextmanager
def locked(folder: CensusFolder, settings: Settings | None) -> Iterator[None]:
    """For a command that runs dbt several times, so that no other build comes between."""
    os.umask(umask := os.umask(0o077))
    try:
        lock = lock_folder(folder, settings or Settings())
        try:
            yield
        finally:
            lock.release()
    finally:
        os.umask(umask)
