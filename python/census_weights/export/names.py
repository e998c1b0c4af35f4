"""Variable names that SPSS and Stata accept."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain, count

SPSS_RESERVED = re.compile(r"all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with", re.IGNORECASE)
STATA_RESERVED = re.compile(r"byte|double|float|if|in|int|long|str\d+|strL|using|with")


def variable_names(
    columns: Sequence[str], longest: int, reserved: re.Pattern[str]
) -> dict[str, str]:
    """A distinct legal name for each column. Names that are already legal are served first."""
    wishes = {column: _legal(column, longest, reserved) for column in columns}
    names: dict[str, str] = {}
    taken: set[str] = set()
    for column in sorted(columns, key=lambda column: wishes[column] != column):
        wish = wishes[column]
        numbered = (f"{wish[: longest - len(str(n)) - 1]}_{n}" for n in count(2))
        names[column] = next(name for name in chain([wish], numbered) if name.lower() not in taken)
        taken.add(names[column].lower())
    return names


def _legal(column: str, longest: int, reserved: re.Pattern[str]) -> str:
    letters = unicodedata.normalize("NFKD", column)
    name = "".join(letter for letter in letters if not unicodedata.combining(letter))
    name = re.sub(r"[^A-Za-z0-9_]+", "_", name).strip("_")
    if not name[:1].isalpha() or reserved.fullmatch(name):
        name = f"v_{name}"
    return name[:longest].rstrip("_")
