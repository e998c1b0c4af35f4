"""Who may read a file, so that no copy of confidential data is more open than the original.

Permissions are only ever taken away. On Windows, files take those of their folder.
"""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

OWNER, GROUP, OTHERS = 0o700, 0o070, 0o007
# On Windows, a folder made with OWNER gets an access list for its owner alone. What is written in
# it keeps that list when it is moved out, and would be closed to colleagues.
SCRATCH = OWNER if os.name == "posix" else OWNER | GROUP | OTHERS


def make_scratch(folder: Path) -> None:
    """A new folder for files that are moved to their place when they are whole."""
    folder.mkdir(mode=SCRATCH, parents=True)


def limit_access(
    target: Path,
    sources: Iterable[Path] = (),
    replaced: Path | None = None,
    place: Path | None = None,
) -> int:
    """Close `target`, and all in it, to whoever cannot read every one of `sources`.

    It also loses every permission that `replaced` lacks, file by file where both are folders.
    `place` is where it is about to be moved. Returns the permissions that the sources allow.
    """
    if os.name != "posix":
        return OWNER | GROUP | OTHERS
    target = target.resolve()
    origins = [*sources, *([replaced] if replaced else [])]
    allowed, groups = _readers(
        guard for source in origins for guard in _guards(source, (place or target).resolve())
    )
    for path in [target, *(target.rglob("*") if target.is_dir() else ())]:
        kept = allowed
        earlier = replaced / path.relative_to(target) if replaced else None
        if earlier is not None and earlier.exists():
            kept &= earlier.stat().st_mode | OWNER
        _restrict(path, kept, groups)
    return allowed


def _guards(source: Path, target: Path) -> Iterator[tuple[Path, int]]:
    """What stands between a reader and `source` but not `target`, with the bits that open it."""
    if os.path.exists(source):  # noqa: PTH110 (Path.exists raises where there is no access.)
        source = source.resolve()
        yield source, 0o011 if source.is_dir() else 0o044
        yield from ((folder, 0o011) for folder in source.parents if folder not in target.parents)


def _readers(guards: Iterable[tuple[Path, int]]) -> tuple[int, set[int]]:
    """The classes of user who pass every guard, and the groups that they must belong to."""
    allowed, groups = OWNER | GROUP | OTHERS, set()
    for path, needed in guards:
        status = path.stat()
        if not status.st_mode & needed & GROUP:
            allowed = OWNER
        elif not status.st_mode & needed & OTHERS:
            allowed &= OWNER if _has_access_list(path) else OWNER | GROUP
            groups.add(status.st_gid)
    return allowed, groups


def _has_access_list(path: Path) -> bool:
    """With one, the group's bits bound the named users and say nothing about the group."""
    with suppress(OSError, AttributeError):
        return "system.posix_acl_access" in os.listxattr(path)
    return False


def _restrict(path: Path, allowed: int, groups: set[int]) -> None:
    # A colleague's file cannot be changed, and was limited when they wrote it.
    with suppress(FileNotFoundError, PermissionError):
        if path.is_symlink():
            return
        if len(groups) == 1 and allowed & GROUP and path.stat().st_gid not in groups:
            with suppress(OSError):
                os.chown(path, -1, *groups)
        status = path.stat()
        if groups - {status.st_gid}:
            allowed &= OWNER
        mode = stat.S_IMODE(status.st_mode)
        if mode & 0o777 & ~allowed:
            path.chmod(mode & (allowed | 0o7000))
