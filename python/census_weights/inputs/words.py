"""Reads headings, coded words and ages however they are spelled."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable

from census_weights.common.errors import CensusError, did_you_mean
from census_weights.inputs.catalogue import MAX_AGE


def plain(text: str) -> str:
    """Lower case, without accents, invisible marks or stray spaces."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    kept = (letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join("".join(kept).split())


def fold(text: str) -> str:
    """What spellings of one heading or code share: `Segment ID ` and `segment_id`, `01` and `1`."""
    text = plain(text)
    if number := re.fullmatch(r"(-?)0*(\d+)([.,]0+)?", text):
        return number[1] + number[2]
    return re.sub(r"[\W_]+", "", text) or text


def suggest(given: str, choices: Collection[str]) -> str:
    """A sentence that offers the nearest of `choices` and lists the first of them."""
    listed = ", ".join(choice[:40] for choice in list(choices)[:15])
    more = ", ..." if len(choices) > 15 else ""
    return f"{did_you_mean(given, choices, fold)} There are: {listed}{more}.".lstrip()


class Spellings:
    """The rows of the `spellings` seed: vocabulary, spelling, meaning, and `beside`."""

    def __init__(self, rows: Iterable[tuple[str, str, str, str | None]]) -> None:
        self._meanings: dict[str, dict[str, list[tuple[str, set[str]]]]] = {}
        for vocabulary, spelling, meaning, beside in rows:
            entries = self._meanings.setdefault(vocabulary, defaultdict(list))
            entries[fold(spelling)].append((meaning, set((beside or "").split())))

    def knows(self, vocabulary: str, text: str) -> bool:
        return fold(text) in self._meanings[vocabulary]

    def is_total(self, text: str) -> bool:
        """Whether `text` stands for all ages or both sexes."""
        return self.knows("total", text) or self.knows("all", text)

    def meaning(self, vocabulary: str, text: str, column: Collection[str] = ()) -> str | None:
        """What `text` means in a column whose folded values are `column`; None if nothing."""
        entries = self._meanings[vocabulary].get(fold(text), [])
        fitting = [meaning for meaning, beside in entries if not beside or beside & set(column)]
        if entries and len(fitting) != 1:
            raise CensusError(f"`{text}` could be {' or '.join(entry[0] for entry in entries)}")
        return fitting[0] if fitting else None


_UNIT = re.compile(r"\b(de edad|anos?|years?( old)?|yrs?|ans?|aged?|edad|de|from)\b|^'")
_WHOLE = r"(\d{1,9})(?:[.,]0+)?"
_OPEN = r"\+|(?:y|o|and|or|e|ou|et|&) ?(?:mas|\+|over|more|older|above|up|mais|plus)|plus"


def age_span(text: str) -> tuple[int, int | None] | None:
    """The first and last age of `7`, `5 a 9`, `under 1` or `100 y más`, whose last is None."""
    text = _UNIT.sub("", plain(text)).strip()
    span: tuple[int, int | None]
    if found := re.fullmatch(_WHOLE, text):
        span = int(found[1]), int(found[1])
    elif found := re.fullmatch(rf"{_WHOLE} *(?:[-‐–—−_]|a|to) *{_WHOLE}", text):
        span = int(found[1]), int(found[2])
    elif found := re.fullmatch(rf"{_WHOLE} *(?:{_OPEN})|(?:>=|≥) *{_WHOLE}", text):
        span = int(found[1] or found[2]), None
    elif found := re.fullmatch(rf"(?:<|under|less than|menos|menor(?:es)?) *{_WHOLE}", text):
        span = 0, int(found[1]) - 1
    else:
        return None
    return span if span[0] <= (MAX_AGE if span[1] is None else span[1]) <= MAX_AGE else None
