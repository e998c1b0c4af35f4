"""Closes a build's scratch space, before anything is read, to whoever cannot read the inputs."""

import glob
from collections.abc import Iterator
from pathlib import Path

from census_weights.common.access import limit_access
from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.settings import Settings
from census_weights.settings.texts import texts_under


def guard_work(folder: CensusFolder, settings: Settings) -> int:
    """Make `.work`, and return the permissions that nothing in it may have."""
    folder.work.mkdir(parents=True, exist_ok=True)
    sources = [*_possible_inputs(folder.root, settings), folder.release / DATABASE]
    return 0o777 & ~limit_access(CensusFolder(folder.root).work, sources)


def _possible_inputs(root: Path, settings: Settings) -> Iterator[Path]:
    """Every file that is named after an input or by a setting, whether or not it will be read."""
    names = tuple(type(settings.inputs).model_fields)
    found = [path for path in root.iterdir() if path.name.lower().split(".")[0] in names]
    for pattern in texts_under(("path", "totals"), settings.model_dump(mode="json")):
        given = str(Path(pattern).expanduser())
        found.append(root / given)
        found += [root / name for name in glob.glob(given, root_dir=root, recursive=True)]  # noqa: PTH207
    for path in found:
        yield path
        if path.is_dir() and not root.is_relative_to(path.resolve()):
            yield from path.rglob("*")
