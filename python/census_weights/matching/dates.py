"""Reads dates of birth, which need not be valid: a day and a month may have changed places."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta

from census_weights.inputs.wording.words import plain

Parts = tuple[int | None, int | None, int | None]
"""Year, month and day."""

_MONTHS = (
    *("jan|ene", "feb|fev", "mar|mrz", "apr|abr|avr", "may|mai|maj", "jun|juin", "jul|juil"),
    *("aug|ago|aou", "sep|set", "oct|okt|out", "nov", "dec|dic|dez"),
)
# Where the year, month and day stand. Of those that fit a file equally, the first is taken.
_ORDERS = ((2, 1, 0), (0, 1, 2), (2, 0, 1))
_SPREADSHEET_EPOCH = date(1899, 12, 30)


def month_of(text: str) -> int | None:
    word = plain(text).strip()
    if re.fullmatch(r"\d{1,2}([.]0+)?", word):
        return int(float(word))
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, word)), None)


def read_dates(texts: Iterable[str]) -> dict[str, Parts]:
    """Those that can be read. Dates of one shape take the order under which most are valid."""
    shapes: dict[str, dict[str, list[Parts]]] = defaultdict(dict)
    for text in texts:
        words = re.findall(r"\d+|[a-z]{3,}", re.sub(r"[ t]\d\d?:\d\d.*|[.]0+$", "", plain(text)))
        if readings := _readings(words):
            shape = f"{len(words)} {len(words[0]) == 4} {len(words[0]) > 6}"
            shapes[shape][text] = readings
    found: dict[str, Parts] = {}
    for dates in shapes.values():
        best = max(range(3), key=lambda n: sum(_is_valid(own[n]) for own in dates.values()))
        found |= {text: own[best] for text, own in dates.items()}
    return found


def _readings(words: list[str]) -> list[Parts]:
    """One for each of `_ORDERS`."""
    if len(words) == 3:
        if len(digits := [word for word in words if word.isdigit()]) == 2:
            day, year = digits[::-1] if len(digits[0]) == 4 else digits
            return [(int(year), month_of(next(filter(str.isalpha, words))), int(day))] * 3
        return [_in_order(words, order) for order in _ORDERS] if len(digits) == 3 else []
    if len(words) != 1 or not (number := words[0]).isdigit() or not 4 <= len(number) <= 8:
        return []
    if len(number) == 4:
        return [(int(number), None, None)] * 3
    if len(number) == 5:
        day_of = _SPREADSHEET_EPOCH + timedelta(int(number))
        return [(day_of.year, day_of.month, day_of.day)] * 3
    number = number.zfill(8) if len(number) == 7 else number
    year_last = [number[:2], number[2:4], number[4:]]
    year_first = [number[:-4], number[-4:-2], number[-2:]]
    return [_in_order(year_last if order[0] else year_first, order) for order in _ORDERS]


def _in_order(words: list[str], order: tuple[int, int, int]) -> Parts:
    year, month, day = (int(words[place][:9]) for place in order)
    return year, month, day


def _is_valid(parts: Parts) -> bool:
    year, month, day = (part or 0 for part in parts)
    return (year < 100 or 1600 < year < 2200) and 1 <= month <= 12 and 1 <= day <= 31
