"""Variable names that SPSS and Stata accept."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import chain, count

SPSS_RESERVED = re.compile(r"all|and|by|eq|ge|gt|le|lt|ne|not|or|to|with", re.IGNORECASE)
STATA_RESERVED = re.compile(r"byte|double|float|if|in|int|long|str\d+|strL|using|with")


def variable_names(
    columns: Sequence[str], longest: int, reserved: re.Pattern[str], in_bytes: bool = False
) -> dict[str, str]:
    """A distinct legal name for each column. Names that are already legal are served first.

    Stata counts a name's length in characters, and SPSS `in_bytes`.
    """

    def cut(name: str, suffix: str = "") -> str:
        room = longest - len(suffix)
        return (name.encode()[:room].decode(errors="ignore") if in_bytes else name[:room]) + suffix

    wishes = {column: cut(_legal(column, reserved)).rstrip("_") for column in columns}
    names: dict[str, str] = {}
    taken: set[str] = set()
    for column in sorted(columns, key=lambda column: wishes[column] != column):
        wish = wishes[column]
        choices = chain([wish], (cut(wish, f"_{n}") for n in count(2)))
        names[column] = next(name for name in choices if name.casefold() not in taken)
        taken.add(names[column].casefold())
    return names


def _legal(column: str, reserved: re.Pattern[str]) -> str:
    """Latin letters lose their accents. Those of other scripts keep their marks."""
    kept, is_latin = [], True
    for sign in unicodedata.normalize("NFKD", column):
        category = unicodedata.category(sign)
        if category.startswith("M"):
            kept.append("" if is_latin else sign)
        else:
            is_latin = sign.isascii() or not sign.isalpha()
            kept.append(sign if sign.isalpha() or category == "Nd" or sign == "_" else " ")
    name = re.sub(" +", "_", unicodedata.normalize("NFC", "".join(kept))).strip("_")
    return name if name[:1].isalpha() and not reserved.fullmatch(name) else f"v_{name}"
