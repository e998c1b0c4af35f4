"""Reads headings, coded words and ages however they are spelled."""

import csv
import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import lru_cache

from census_weights.common.errors import CensusError, did_you_mean
from census_weights.common.paths import dbt_project_dir
from census_weights.inputs.catalogue import MAX_AGE
from census_weights.inputs.wording import ages as wording

MAX_LISTED = 300
Spelling = tuple[str, str, str, str | None]


def plain(text: str) -> str:
    """Lower case, without accents, invisible marks or stray spaces."""
    letters = unicodedata.normalize("NFKD", text).casefold()
    kept = (letter for letter in letters if unicodedata.category(letter) not in ("Mn", "Cf"))
    return " ".join("".join(kept).split())


@lru_cache(maxsize=1 << 16)
def fold(text: str) -> str:
    """What spellings of one heading or code share: `Segment ID ` and `segment_id`, `01` and `1`."""
    text = plain(text)
    if number := re.fullmatch(r"(-?)0*(\d+)([.,]0+)?", text):
        return number[1] + number[2]
    return re.sub(r"[\W_]+", "", text) or text


def suggest(given: str, choices: Collection[str]) -> str:
    """A sentence that offers the nearest of `choices` and lists them."""
    listed = ", ".join(choice[:40] for choice in list(choices)[:MAX_LISTED])
    more = f", and {len(choices) - MAX_LISTED:,} more" if len(choices) > MAX_LISTED else ""
    return f"{did_you_mean(given, choices, fold)} There are: {listed}{more}.".lstrip()


def installed_spellings() -> list[Spelling]:
    """The rows that dbt's seed `spellings` is made from."""
    with (dbt_project_dir() / "seeds" / "spellings.csv").open(encoding="utf-8") as seed:
        return [(a, b, c, d or None) for a, b, c, d in list(csv.reader(seed))[1:]]


class Spellings:
    """The rows of the `spellings` seed: vocabulary, spelling, meaning, and `beside`."""

    def __init__(self, rows: Iterable[Spelling]) -> None:
        self._meanings: dict[str, dict[str, list[tuple[str, set[str]]]]] = {}
        for vocabulary, spelling, meaning, beside in rows:
            entries = self._meanings.setdefault(vocabulary, defaultdict(list))
            entries[fold(spelling)].append((meaning, set((beside or "").split())))

    def knows(self, vocabulary: str, text: str) -> bool:
        return fold(text) in self._meanings[vocabulary]

    def is_total(self, text: str) -> bool:
        """Whether `text` stands for all ages or both sexes."""
        return self.knows("total", text) or self.knows("all", text)

    def is_aside(self, text: str) -> bool:
        """Whether a table prints `text` among its ages, as a median or the months of infants."""
        return self.knows("statistic", text) or bool(wording.MONTHS.fullmatch(plain(text)))

    def meaning(self, vocabulary: str, text: str, column: Collection[str] = ()) -> str | None:
        """What `text` means in a column whose folded values are `column`; None if nothing."""
        entries = self._meanings[vocabulary].get(fold(text), [])
        fitting = [
            meaning
            for meaning, beside in entries
            if not beside or any(set(company.split("+")) <= set(column) for company in beside)
        ]
        if entries and len(fitting) != 1:
            raise CensusError(f"`{text}` could be {' or '.join(entry[0] for entry in entries)}")
        return fitting[0] if fitting else None

    def sure_meaning(self, vocabulary: str, text: str, column: Collection[str] = ()) -> str | None:
        """As `meaning`, but None for a text that could mean several things."""
        try:
            return self.meaning(vocabulary, text, column)
        except CensusError:
            return None


def _bare_age(text: str) -> str:
    """A label without its units and footnote marks. Eurostat's `Y_LT5:Less than 5` is `lt5`."""
    text = plain(re.sub("[⁰¹²³⁴-⁹]", "", text)).replace("’", "'")
    text = re.sub(r"^y_?((?:[lg][te])?\d[\dt-]*)(?::.*)?$", r"\1", text)
    text = wording.ONE.sub("1", re.sub(r"(?<=\d)t(?=\d)|_", " ", text))
    return " ".join(wording.FILLERS.sub(" ", text).split())


@lru_cache(maxsize=1 << 16)
def age_span(text: str) -> tuple[int, int | None] | None:
    """The first and last age of `7`, `5 a 9`, `under 1` or `100 y más`, whose last is None."""
    bare = _bare_age(text)
    ages = [int(age) for age in re.findall(r"(\d{1,9})(?:[.,]0+(?!\d))?", bare)]
    span: tuple[int, int | None]
    if wording.SINGLE.fullmatch(bare) or wording.BOTH_ENDS.fullmatch(bare):
        span = ages[0], ages[-1]
    elif wording.END_EXCLUDED.fullmatch(bare):
        span = ages[0], ages[-1] - 1
    elif wording.OPEN.fullmatch(bare):
        span = ages[0], None
    elif wording.ABOVE.fullmatch(bare):
        span = ages[0] + 1, None
    elif wording.BELOW.fullmatch(bare):
        span = 0, ages[0] - 1
    elif wording.UP_TO.fullmatch(bare):
        span = 0, ages[0]
    else:
        return None
    return span if span[0] <= (MAX_AGE if span[1] is None else span[1]) <= MAX_AGE else None


def is_above_age(text: str) -> bool:
    """Whether it is worded as `over 85`, which some offices write for 85 and over."""
    return bool(wording.ABOVE.fullmatch(_bare_age(text)))


def years_in(text: str) -> tuple[str, ...]:
    """The calendar years that it names, in order."""
    return tuple(dict.fromkeys(re.findall(r"(?<!\d)(?:18|19|20|21)\d\d(?!\d)", text)))


def joined_dimensions(heading: str) -> list[str]:
    """The names in a heading of Eurostat's, such as `unit,age,sex,geo\\TIME_PERIOD`."""
    found = re.fullmatch(r"(\w+(?:,\w+)+)\\\w+", heading.strip())
    return found[1].split(",") if found else []
