"""Finds the files of an input."""

import glob
from difflib import SequenceMatcher
from pathlib import Path
from urllib.parse import unquote

from census_weights.common.errors import CensusError
from census_weights.inputs.words import fold

MAX_FILES = 1000
SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".txt", ".gz", ".zip", ".parquet", ".pq", ".geojson", ".json"}
    | {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".sav", ".zsav", ".dta"}
)


def find_files(root: Path, name: str, path: str | None) -> list[Path]:
    """The files that `path` names or, without it, the file or folder called `name`, if any."""
    if path is None:
        matches = _named(root, name)
    elif (target := root / Path(path).expanduser()).exists():
        matches = [target]
    else:
        pattern = str(Path(path.replace("\\", "/")).expanduser())
        found = glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207
        matches = [root / match for match in found if not is_litter(Path(match).name)]
    files = sorted({file for match in matches for file in _files_in(match)})
    if path is not None and not files:
        raise CensusError(
            f"no file matches `{path}`. Correct `inputs.{name}.path`, which starts from {root}."
        )
    if len(files) > MAX_FILES:
        raise CensusError(f"{len(files):,} files match; the limit is {MAX_FILES:,}. Merge them.")
    return files


def _named(root: Path, name: str) -> list[Path]:
    matches = [
        entry
        for entry in sorted(root.iterdir())
        if fold(entry.name.split(".")[0]) == fold(name)
        and not is_litter(entry.name)
        and (entry.suffix.lower() in SUFFIXES or (entry.is_dir() and _files_in(entry)))
    ]
    if len(matches) > 1:
        raise CensusError(
            f"{' and '.join(match.name for match in matches)} could each be this input. "
            f"Keep one, or name it in `inputs.{name}.path`."
        )
    return matches


def near_misses(root: Path, name: str) -> list[str]:
    """Files that may be meant as this input, such as `segment_neighbors.csv`."""
    return [
        entry.name
        for entry in sorted(root.iterdir())
        if entry.suffix.lower() in SUFFIXES
        and SequenceMatcher(None, fold(entry.name.split(".")[0]), fold(name)).ratio() > 0.9
    ]


def _files_in(match: Path) -> list[Path]:
    if not match.is_dir():
        return [match]
    return [
        file
        for file in match.rglob("*")
        if file.suffix.lower() in SUFFIXES
        and file.is_file()
        and not any(map(is_litter, file.relative_to(match).parts))
    ]


def is_litter(name: str) -> bool:
    """Hidden files, Excel's lock files and Spark's markers."""
    return name.startswith((".", "~$", "_"))


def label(root: Path, file: Path) -> str:
    """The path as users know it: from the census folder, where it lies inside."""
    return (file.relative_to(root) if file.is_relative_to(root) else file).as_posix()


def partitions(root: Path, file: Path) -> dict[str, str | None]:
    """The columns that folders such as `REGION=11` give to a file."""
    pairs = (part.partition("=") for part in Path(label(root, file)).parent.parts)
    return {
        unquote(key): None if value == "__HIVE_DEFAULT_PARTITION__" else unquote(value)
        for key, sign, value in pairs
        if key and sign
    }
