"""Finds the files of an input."""

import glob
import re
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path
from urllib.parse import unquote

from census_weights.common.errors import CensusError
from census_weights.inputs.wording.words import fold

MAX_FILES = 1000
SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".txt", ".gz", ".zip", ".parquet", ".pq", ".geojson", ".json"}
    | {".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".sav", ".zsav", ".dta"}
)
# Found by their name alone only where no file with one of the suffixes above has that name.
_LESSER_SUFFIXES = frozenset({".dat", ".shp", ".gpkg"})
SUFFIXES |= _LESSER_SUFFIXES
# Dictionaries, documents, scripts, checksums and the other parts of a shapefile.
_COMPANION_SUFFIXES = frozenset(
    {".dcf", ".xml", ".md", ".pdf", ".doc", ".docx", ".crc", ".md5", ".sha256", ".ini", ".db"}
    | {".yml", ".yaml", ".r", ".py", ".do", ".sps", ".sql", ".log", ".html", ".png", ".jpg"}
    | {".dbf", ".shx", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd"}
)


@dataclass(frozen=True)
class Located:
    """The files of an input, and those among them or beside them that may hold rows but are not."""

    files: list[Path]
    passed_over: list[Path]


def find_files(root: Path, name: str, path: str | None) -> list[Path]:
    """The files that `path` names or, without it, the file or folder called `name`, if any."""
    return locate(root, name, path, f"`inputs.{name}.path`").files


def locate(root: Path, name: str, path: str | None, setting: str) -> Located:
    named: set[str] = set()
    matches = _named(root, name) if path is None else matches_of(root, path)
    if path is not None and matches != [root / Path(path).expanduser()]:
        # A folder that the pattern spells out is wanted, whatever it is called.
        named = {
            *root.parts,
            *(part for part in _as_pattern(path).parts if not re.search("[*?]", part)),
        }
    litter = [m for m in matches if named and any(map(is_litter, set(m.parts) - named))]
    files = {file for match in matches if match not in litter for file in _files_in(match)}
    if path is not None and not files:
        raise CensusError(f"no file matches `{path}`. Correct {setting}, which starts from {root}.")
    if len(files) > MAX_FILES:
        raise CensusError(f"{len(files):,} files match; the limit is {MAX_FILES:,}. Merge them.")
    others = {file for match in matches for file in (match, *match.rglob("*"))} - files
    return Located(sorted(files), sorted(filter(may_hold_rows, others)))


def matches_of(root: Path, path: str) -> list[Path]:
    """The file or folder of that very name, or else all that fit it as a pattern."""
    if (target := root / Path(path).expanduser()).exists():
        return [target]
    pattern = str(_as_pattern(path))
    return _matching(root, pattern) or _matching(root, pattern.replace("[", "[[]"))


def _as_pattern(path: str) -> Path:
    return Path(path.replace("\\", "/")).expanduser()


def _matching(root: Path, pattern: str) -> list[Path]:
    found = glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207
    return [root / match for match in found]


def may_hold_rows(file: Path) -> bool:
    is_marker = file.name.startswith((".", "~$")) or (is_litter(file.name) and not file.suffix)
    is_companion = file.suffix.lower() in _COMPANION_SUFFIXES
    return file.is_file() and not (is_marker or is_companion)


def is_named_after(file_name: str, name: str) -> bool:
    """Whether a file or folder has the input's name, before all its suffixes."""
    return fold(file_name.split(".")[0]) == fold(name)


def _named(root: Path, name: str) -> list[Path]:
    matches = [
        entry
        for entry in sorted(root.iterdir())
        if is_named_after(entry.name, name)
        and not is_litter(entry.name)
        and (entry.suffix.lower() in SUFFIXES or (entry.is_dir() and _files_in(entry)))
    ]
    matches = [m for m in matches if m.suffix.lower() not in _LESSER_SUFFIXES] or matches
    if len(matches) > 1:
        raise CensusError(
            f"{' and '.join(match.name for match in matches)} could each be this input. "
            f"Keep one, or name it in `inputs.{name}.path`."
        )
    return matches


def near_misses(root: Path, name: str) -> list[str]:
    """Files that may be meant as this input, such as `segment_neighbors.csv` or `pes.rds`."""
    return [
        entry.name
        for entry in sorted(root.iterdir())
        if may_hold_rows(entry)
        and SequenceMatcher(None, fold(entry.name.split(".")[0]), fold(name)).ratio() > 0.9
    ]


def _files_in(match: Path) -> list[Path]:
    if not match.is_dir():
        return [match]
    files = [
        file
        for file in match.rglob("*")
        if file.suffix.lower() in SUFFIXES
        and file.is_file()
        and not any(map(is_litter, file.relative_to(match).parts))
    ]
    return [file for file in files if file.suffix.lower() not in _LESSER_SUFFIXES] or files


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
