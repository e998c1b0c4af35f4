"""Writes one input's part of a draft."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from census_weights.inputs.context import Column
from census_weights.inputs.drafting.draft import Draft
from census_weights.inputs.drafting.sources import Source
from census_weights.inputs.mapping.labels import bare_label
from census_weights.inputs.wording.words import fold
from census_weights.settings.inputs import UNCONFIRMED

BY_NAME = "by its name"


class Mapper:
    """Takes `source` for the input `name`. What a build finds by itself is not written."""

    def __init__(
        self, draft: Draft, name: str, source: Source, guess: str = "by its columns"
    ) -> None:
        self.draft, self.name, self.source = draft, name, source
        self.mapped: dict[str, list[Column]] = {}
        source.role, options = name, source.reading.options
        draft.found[name] = source.path
        if not source.is_named(name):
            self.set("path", source.path, guess)
        if options.dictionary:
            self.set("dictionary", options.dictionary)
        if options.record:
            self.set("record", options.record)
        if any(file.get("encoding") == "cp1252" for file in source.reading.journal.files):
            self.set("encoding", "cp1252", "not UTF-8; this covers Latin-1")

    def set(self, key: str | tuple[str, str], value: Any, guess: str = "") -> None:
        path = (key,) if isinstance(key, str) else key
        self.draft.set(("inputs", self.name, *path), value, guess)

    def map(self, standard: str, columns: Sequence[Column], guess: str = BY_NAME) -> None:
        if columns:
            self.mapped[standard] = list(columns)
        headings = [column.heading for column in columns]
        if columns and list(map(fold, headings)) != [fold(standard)]:
            self.set(("columns", standard), headings if len(headings) > 1 else headings[0], guess)

    def lack(self, standard: str) -> None:
        self.draft.tasks.append(
            f"Name the column of {self.source.path} that holds `{standard}` in "
            f"inputs.{self.name}.columns. It has: "
            f"{', '.join(column.heading for column in self.source.columns)}."
        )

    def map_sex(self, column: Column, guess: str, female: str | None = None) -> None:
        """Words and labels speak for themselves. What bare codes mean, the user must confirm."""
        self.map("sex", [column], guess)
        read = meanings(self.source, column, "sex")
        spellings, texts = self.source.reading.spellings, self.source.texts(column)
        codes = [
            value
            for value, text in texts.items()
            if not (read[value] or spellings.knows("unknown", text) or spellings.is_total(text))
        ]
        if not codes or set(read.values()) >= {"male", "female"}:
            return
        pair = sorted(codes[:2] if female or not {"1", "2"} <= set(codes) else ["1", "2"])
        female = female if female in pair else pair[-1]
        guessed = {code: ("female" if code == female else "male") + UNCONFIRMED for code in pair}
        if self.name == "benchmarks":
            guessed |= {code: "total" for code in codes if code not in pair}
        labels = "".join(f" {code} is `{texts[code]}`;" for code in pair if texts[code] != code)
        self.draft.ask(
            ("inputs", self.name, "codes", "sex"),
            guessed,
            f"{labels} check with the questionnaire, then remove each {UNCONFIRMED}",
        )


def meanings(source: Source, column: Column, vocabulary: str) -> dict[str, str | None]:
    """What each value means by its own word or its label. A bare number means nothing."""
    texts = {value: bare_label(value, text) for value, text in source.texts(column).items()}
    beside = set(map(fold, texts.values()))

    meaning = partial(source.reading.spellings.sure_meaning, vocabulary, column=beside)
    return {value: None if text.isdigit() else meaning(text) for value, text in texts.items()}


def worded(source: Source, vocabulary: str, least: int = 2) -> Column | None:
    """The first column in which nearly every row has a word of this vocabulary."""
    for column in source.columns:
        counts, read = source.values(column), meanings(source, column, vocabulary)
        known = sum(counts[value] for value, meaning in read.items() if meaning)
        if len(set(read.values()) - {None}) >= least and known > 0.6 * sum(counts.values()):
            return column
    return None
