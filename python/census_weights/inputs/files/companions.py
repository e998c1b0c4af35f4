"""The other files that decide how a file is read."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path, PurePosixPath

from census_weights.settings.inputs import Input

SHAPEFILE_START = b"\0\0\x27\x0a"
_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")


def companions(root: Path, file: Path, options: Input) -> list[Path]:
    """All of them that are there."""
    found = unsaved_changes(file)
    if options.dictionary:
        found.append(dictionary_file(root, options))
    with file.open("rb") as stream:
        if stream.read(len(SHAPEFILE_START)) == SHAPEFILE_START:
            names = [entry.name for entry in file.parent.iterdir()]
            found += map(file.with_name, shapefile_parts(file.name, names).values())
    return [other for other in found if other.is_file()]


def dictionary_file(root: Path, options: Input) -> Path:
    return root / Path(str(options.dictionary)).expanduser()


def shapefile_parts(shapes: str, names: Iterable[str]) -> dict[str, str]:
    """The other files of the shapefile `shapes` among `names`, by their suffix in lower case."""
    stem = str(PurePosixPath(shapes).with_suffix("")).lower()
    found = {name.lower(): name for name in names}
    return {suffix: found[stem + suffix] for suffix in _SHAPEFILE_PARTS if stem + suffix in found}


def unsaved_changes(geopackage: Path) -> list[Path]:
    """The file, if any, in which a GIS holds changes that it has not yet saved into this one."""
    log = geopackage.with_name(f"{geopackage.name}-wal")
    with suppress(OSError):
        return [log] if log.stat().st_size else []
    return []
