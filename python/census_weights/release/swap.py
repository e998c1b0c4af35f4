"""Puts a finished release in place so that a crash at any moment leaves a whole one there."""

import ctypes
import os
import shutil
import sys
from pathlib import Path

from census_weights.common.files import link_or_copy

_AT_WORKING_DIRECTORY = -100
_RENAME_EXCHANGE = 2


def install(new: Path, current: Path, archived: Path | None = None) -> None:
    """Move `new` to `current`. What is there is kept in `archived`, if that is given."""
    _flush(new)
    if not current.exists():
        new.rename(current)
        return
    if archived is not None:
        _archive(current, archived)
    if _exchange(new, current):
        return
    # Without an atomic exchange, `current` is absent between two renames; the archive has it.
    replaced = new.with_name("replaced")
    shutil.rmtree(replaced, ignore_errors=True)
    current.rename(replaced)
    try:
        new.rename(current)
    except BaseException:
        replaced.rename(current)
        raise
    shutil.rmtree(replaced, ignore_errors=True)


def _archive(current: Path, archived: Path) -> None:
    archived.parent.mkdir(exist_ok=True)
    if archived.exists():  # An interrupted attempt got this far.
        shutil.copytree(current, archived, copy_function=link_or_copy, dirs_exist_ok=True)
        return
    partial = archived.with_name(".partial")
    shutil.rmtree(partial, ignore_errors=True)
    shutil.copytree(current, partial, copy_function=link_or_copy)
    _flush(partial)
    partial.rename(archived)


def _exchange(first: Path, second: Path) -> bool:
    rename = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    here = _AT_WORKING_DIRECTORY
    return rename is not None and not rename(
        here, bytes(first), here, bytes(second), _RENAME_EXCHANGE
    )


def _flush(directory: Path) -> None:
    """Windows flushes only what is open for writing, and no folder."""
    is_posix = os.name == "posix"
    for path in [*directory.iterdir(), directory]:
        if is_posix or path.is_file():
            descriptor = os.open(path, os.O_RDONLY if is_posix else os.O_RDWR)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)
