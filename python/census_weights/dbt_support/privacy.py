"""Closes a census's copies of the data to whoever cannot read the inputs."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from census_weights.common.access import limit_access
from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.inputs.files.locating import is_named_after, matches_of
from census_weights.settings import Settings
from census_weights.settings.texts import texts_under


def guard_work(folder: CensusFolder, settings: Settings) -> int:
    """Make `.work`, before anything is read. Returns the permissions that it may not have."""
    folder.work.mkdir(parents=True, exist_ok=True)
    sources = [*_possible_inputs(folder.root, settings), folder.release / DATABASE]
    return 0o777 & ~limit_access(CensusFolder(folder.root).work, sources)


def guard_copies(folder: CensusFolder, sources: Collection[Path]) -> None:
    """Close what a build has published, and with a release the copies of earlier ones."""
    limit_access(folder.destination, sources)
    if not folder.trial:
        limit_access(folder.archive, sources)
        limit_access(folder.matching, sources)
        limit_access(folder.root / "trials", sources)
        # A link may lead to a folder that is shared for other things too.
        if not (exports := folder.root / "export").is_symlink():
            limit_access(exports, sources)


def _possible_inputs(root: Path, settings: Settings) -> Iterator[Path]:
    """Every file that is named after an input or by a setting, whether or not it will be read."""
    names = tuple(type(settings.inputs).model_fields)
    found = [path for path in root.iterdir() if any(is_named_after(path.name, n) for n in names)]
    for pattern in texts_under(("path", "totals"), settings.model_dump(mode="json")):
        with suppress(OSError):  # Reading the input says what is wrong with it.
            found += matches_of(root, pattern)
    for path in found:
        yield path
        if path.is_dir() and not root.is_relative_to(path.resolve()):
            yield from path.rglob("*")
