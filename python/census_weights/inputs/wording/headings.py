"""The headings that an input expects, and what one over persons says about their sex and age."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from census_weights.inputs.context import Reading
from census_weights.inputs.wording.units import split_unit
from census_weights.inputs.wording.words import age_span, fold, years_in

MAX_WORDS = 16
SHARES = "percent"
# Where headings written for a program hide their spaces: Hombres_0, PopMale, F90, 2020年男0歳.
_BREAK = re.compile(
    r"_|(?<=[a-z]{2})(?=[A-Z][a-z]{2})|(?<=^[FHKMNVWfhkmnvw])(?=\d)|(?<=[男女性])(?=\d)|(?<=[\d年])(?=[男女])"
)


@dataclass(frozen=True)
class Parts:
    """`2023 Hombres 0-4` has a sex and an age, as written, and the `rest` is 2023."""

    sex: str | None
    age: str | None
    rest: str


def split_heading(reading: Reading, heading: str, by_sex: bool, by_age: bool) -> Parts:
    """`by_sex` and `by_age` say what to look for. Either may be a word for a total."""
    spellings = reading.spellings
    own_codes = {fold(code) for code in reading.options.codes.get("age", {})}

    def is_sex(text: str) -> bool:
        return text[0].isalpha() and _names_sex(reading, text)

    def is_both(text: str) -> bool:
        return spellings.is_total(_coded_sex(reading, text))

    def is_age(text: str) -> bool:
        return bool(
            fold(text) in own_codes
            or age_span(text)
            or spellings.is_total(text)
            or any(spellings.knows(words, text) for words in ("unknown", "open"))
        )

    bare, unit = split_unit(heading)
    words = _BREAK.sub(" ", bare).split()
    sex = age = None
    if by_sex and len(words) <= MAX_WORDS:
        # `Maschi e femmine` is a total, though it names a sex.
        sex, words = _take(words, is_both if is_both(" ".join(words)) else is_sex)
        if sex is None:
            sex, words = _take(words, is_both)
    if by_age and len(words) <= MAX_WORDS:
        age, words = _take(words, is_age)
    # Shares are a set of columns apart from the counts.
    return Parts(sex, age, " ".join([*words, *([SHARES] if unit and unit.is_share else [])]))


def _coded_sex(reading: Reading, text: str) -> str:
    """What `codes.sex` says that a word means, or else the word."""
    codes = reading.options.codes.get("sex", {}) if text[:1].isalpha() else {}
    return next((to or text for code, to in codes.items() if fold(code) == fold(text)), text)


def _names_sex(reading: Reading, text: str) -> bool:
    return reading.spellings.knows("sex", _coded_sex(reading, text))


def _take(words: list[str], fits: Callable[[str], bool]) -> tuple[str | None, list[str]]:
    """The longest run of words that fits, the last if there are several, and the other words."""
    for size in range(len(words), 0, -1):
        for start in range(len(words) - size, -1, -1):
            if fits(run := " ".join(words[start : start + size])):
                return run, words[:start] + words[start + size :]
    return None, words


def sexes_named(reading: Reading, parts: Iterable[Parts]) -> set[str]:
    """The different words for a sex, folded, that these headings have."""
    return {fold(p.sex) for p in parts if p.sex and _names_sex(reading, p.sex)}


def expected_headings(reading: Reading) -> set[str]:
    """The folded names of the standard columns, and of those that `columns` names."""
    names = [name for source in reading.options.columns.values() for name in source.column or []]
    names += [name for field in reading.layout.fields for name in (field.name, *field.aliases)]
    return set(map(fold, names))


def lacks_only_ages(reading: Reading, headings: Iterable[str]) -> bool:
    """Whether these are a population table's, and each is known to be something else than age."""
    if not {"age", "population"} <= set(reading.layout.names) or "age" in reading.options.columns:
        return False
    known = expected_headings(reading) - {"age", "agegroup", "agefrom"}
    return all(
        reading.spellings.meaning("heading", bare) in ("sex", "population")
        or fold(bare) in known
        or ((parts.sex or years_in(bare)) and not age_span(parts.age or ""))
        for bare, _ in map(split_unit, filter(str.strip, headings))
        for parts in [split_heading(reading, bare, True, True)]
    )


def sex_headings(reading: Reading, headings: Iterable[str]) -> list[str]:
    """The headings that are just the name of a sex, if there are exactly two."""
    words = (heading for heading in headings if heading.strip()[:1].isalpha() and len(heading) < 20)
    found = list(dict.fromkeys(word for word in words if reading.spellings.knows("sex", word)))
    return found if len(found) == 2 else []
