"""Guesses which codes stand for no answer."""

import re
from collections import Counter

from census_weights.inputs.context import Column
from census_weights.inputs.drafting.mapper import Mapper
from census_weights.inputs.drafting.sources import Source
from census_weights.inputs.mapping.codes import Codebook
from census_weights.inputs.mapping.labels import labelled_unanswered
from census_weights.inputs.wording.no_answer_labels import means_no_answer
from census_weights.inputs.wording.usual_codes import usual_codes
from census_weights.inputs.wording.words import age_span

# A code of this many digits, in this many columns, is taken to mean no answer in all of them.
_SHARED_DIGITS, _SHARED_COLUMNS = 4, 5


def draft_missing(mapper: Mapper) -> None:
    """For the further columns: codes labelled as no answer, and nines far from other values."""
    source = mapper.source
    used = [column for columns in mapper.mapped.values() for column in columns]
    further = [column for column in source.columns if column not in used]
    apart = {column.heading: _standing_apart(source, column) for column in further}
    counts = Counter(code for codes in apart.values() for code in codes)
    shared = sorted(
        c for c, n in counts.items() if n >= _SHARED_COLUMNS and len(c) >= _SHARED_DIGITS
    )
    # A column of amounts or serial numbers may hold such a code as a true value.
    if shared and all(_spares(source, column, shared, apart) for column in further):
        mapper.set(("missing", "*"), shared, "far from the other values of many columns")
    else:
        shared = []
    for column in further:
        labelled = labelled_unknown(source, column)
        far = [code for code in apart[column.heading] if code not in shared]
        if labelled or far:
            guess = "far from the other values" if far else "by the labels"
            mapper.set(("missing", column.heading), labelled + far, guess)


def labelled_unknown(source: Source, column: Column) -> list[str]:
    codes = Codebook(labelled_unanswered(source.reading.spellings, column, means_no_answer).items())
    return sorted(v for v, text in source.texts(column).items() if text != v and v in codes)


def unknown_ages(source: Source, column: Column) -> list[str]:
    """The values that are no age, by themselves or by their labels."""
    impossible = [value for value, text in source.texts(column).items() if not age_span(text)]
    unlabelled = [value for value in impossible if not age_span(value)]
    return sorted({*unlabelled, *labelled_unknown(source, column)})


def _is_usual(value: str) -> bool:
    digits = value.removeprefix("-")
    return digits.isdigit() and value in usual_codes(len(digits))


def _standing_apart(source: Source, column: Column) -> list[str]:
    texts = source.texts(column)
    if not all(re.fullmatch(r"-?\d{1,18}", value) for value in texts):
        return []
    codes = [value for value, text in texts.items() if _is_usual(value) and text == value]
    others = [int(value) for value in texts if value not in codes]
    if not others:
        return []
    return sorted(c for c in codes if int(c) > 2 * max(others) or int(c) < 0 <= min(others))


def _spares(source: Source, column: Column, codes: list[str], apart: dict[str, list[str]]) -> bool:
    """Whether the column has none of `codes` among its true values."""
    if values := source.values(column):
        others = [value for value in values if not _is_usual(value)]
        return not others or all(code in apart[column.heading] for code in codes if code in values)
    listed = ", ".join(codes)
    return not source.ask(f"count(*) filter (try_cast({column.sql} as double) in ({listed}))")
