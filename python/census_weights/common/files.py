"""Telling whether a file is whole, and writing one so that nobody finds half of it."""

import hashlib
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from uuid import uuid4

from census_weights.common.access import limit_access, make_scratch
from census_weights.common.errors import CensusError
from census_weights.common.paths import StrPath


def file_sha256(path: StrPath) -> str:
    path = Path(path)
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def file_stamp(path: Path) -> str:
    """Changes when the file is written, so it tells whether a digest just taken still holds.

    The time of its status tells of a file that was put back with its date, as `mv` does.
    """
    with suppress(OSError):
        status = path.stat()
        return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"
    return ""


def link_or_copy(source: str | Path, target: str | Path) -> None:
    if Path(target).exists() and Path(target).samefile(source):
        return
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


@contextmanager
def staged(directory: Path, *origins: Path, like: Path | None = None) -> Iterator[Path]:
    """A scratch folder whose files move into `directory` once all of them are written.

    None is more open than the files that they are made from, or than the one it replaces.
    """
    sources = [*origins, *([like] if like else [])]
    try:
        if not directory.exists():
            directory.mkdir(parents=True)
            limit_access(directory, sources)
        make_scratch(scratch := directory.resolve() / f".partial-{uuid4().hex[:8]}")
        try:
            yield scratch
            for path in sorted(scratch.iterdir()):
                if path.is_file():
                    limit_access(path, sources, replaced=directory / path.name)
                    path.replace(directory / path.name)
        finally:
            shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise CensusError(
            f"Cannot write in {directory} ({error.strerror or error}). Check free space and "
            "permissions, close programs that hold its files open, or name another folder with "
            "--output."
        ) from None
