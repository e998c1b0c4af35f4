"""What the value labels of a file mean for a standard column, and the labels that are published."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial

from census_weights.common.errors import CensusError
from census_weights.common.phrases import listed
from census_weights.common.sql import identifier
from census_weights.inputs.catalogue import Field
from census_weights.inputs.context import Column, Reading
from census_weights.inputs.mapping.codes import Codebook, as_number, code_key
from census_weights.inputs.mapping.mentions import expressions, mentions
from census_weights.inputs.mapping.missing import is_missing
from census_weights.inputs.wording.no_answer_labels import resembles_no_answer, unanswered_codes
from census_weights.inputs.wording.words import Spellings, age_span, fold, plain
from census_weights.settings import Settings

_AGE_UNIT = re.compile(r"\b(an[os]*|anni|years?|yrs?|jahre?n?|jaar|mes(es)?|months?|mois)\b|\d ?\+")


def bare_label(code: str, label: str) -> str:
    """`Male` for the label `1. Male` of code 1. An age such as `1 - 4` keeps its number."""
    found = re.fullmatch(r"\s*[\[(]?(\w+)[\])]?\s*[-.:=) ]\s*(\D.*)", label)
    is_prefixed = found and code_key(found[1]) == code_key(code) and not age_span(label)
    return found[2] if found and is_prefixed else label


def labelled_text(reading: Reading, field: Field, code: str, label: str) -> str | None:
    """What to read in place of a labelled code; None if the label is not understood."""
    if code_key(label) == code_key(code):
        return code
    text = bare_label(code, label)
    if reading.layout.has_totals and reading.spellings.is_total(text):
        return text
    if words := field.kind.vocabulary:
        if reading.spellings.knows(words, text):
            return text
        is_word = len(code) > 1 and code[0].isalpha() and reading.spellings.knows(words, code)
        return code if is_word else None
    if field.kind.family.startswith("age") and age_span(text):
        return text
    number = as_number(code)
    names_itself = number in re.findall(r"\d+", text)
    if not field.kind.family.startswith("age"):
        return code if names_itself or number == "0" else None
    in_years = _AGE_UNIT.search(plain(text))
    is_age = names_itself or (in_years and (number in ("0", "1") or text != label))
    return code if is_age else None


def not_understood(reading: Reading, field: Field, labels: Mapping[str, str | None]) -> CensusError:
    """The stop for codes whose labels are not understood, or that lack one where it matters."""
    quoted = listed(
        f"{as_number(code) or code} " + (f'"{label[:60]}"' if label else "(no label)")
        for code, label in labels.items()
    )
    codes = ", ".join(as_number(code) or code for code in list(labels)[:20])
    return CensusError(
        f"the file's labels do not say {field.kind.expected} for its codes {quoted}. Say what "
        f"they mean in {reading.setting(f'codes.{field.name}')} or, if they stand for no answer, "
        f"list them in {reading.setting('missing')}, as in {{{field.name}: [{codes}]}}"
    )


def overturns_usual_codes(reading: Reading, field: Field, column: Column) -> bool:
    """Whether a label, in any file, gives a code another meaning than its usual one."""

    meaning = partial(reading.spellings.sure_meaning, field.kind.vocabulary)
    for stored in column.stored if field.kind.vocabulary else ():
        for code, label in stored.value_labels.items():
            said = meaning(bare_label(code, label))
            if said and meaning(code) != said and as_number(code):
                return True
    return False


def agreed_labels(column: Column) -> tuple[dict[str, str], str]:
    """The value labels that no two files give differently, and the first disagreement, if any."""
    first: dict[str, tuple[str, str, str]] = {}
    disputes: dict[str, str] = {}
    for stored in column.stored:
        for code, label in stored.value_labels.items():
            _, earlier, file = first.setdefault(code_key(code), (code, label, stored.file))
            if fold(earlier) != fold(label):
                dispute = f"{code} is `{earlier}` in {file} and `{label}` in {stored.file}"
                disputes.setdefault(code_key(code), dispute)
    agreed = {code: label for key, (code, label, _) in first.items() if key not in disputes}
    return agreed, next(iter(disputes.values()), "")


def labelled_unanswered(
    spellings: Spellings, column: Column, test: Callable[[str], bool]
) -> dict[str, str]:
    """The codes, with their labels, that pass `test` or are a usual word for unknown."""
    labels, _ = agreed_labels(column)
    bare = {code: bare_label(code, label) for code, label in labels.items()}
    codes = unanswered_codes(bare, lambda text: test(text) or spellings.knows("unknown", text))
    return {code: labels[code] for code in codes}


def warn_of_unanswered(
    reading: Reading, table: str, columns: Mapping[str, Column], settings: Settings
) -> None:
    """Warn where an expression counts a code that its file labels as no answer.

    `columns` are the further columns of `table`, by their names in it.
    """
    for name, column in columns.items():
        users = {key: sql for key, sql in expressions(settings).items() if mentions(sql, name)}
        if not users:
            continue
        doubtful = labelled_unanswered(reading.spellings, column, resembles_no_answer)
        for code, label in doubtful.items():
            unaware = [
                key for key, sql in users.items() if not re.search(rf"\b{re.escape(code)}\b", sql)
            ]
            if not unaware:
                continue
            cells = reading.db.table(table).select(identifier(name))
            is_code = is_missing(identifier(name), str(cells.types[0]), [code]) or "false"
            if count := cells.filter(is_code).count("*").fetchall()[0][0]:
                reading.warn(
                    f"`{unaware[0]}` takes {code} in `{column.heading}` for an answer in {count:,} "
                    f"rows, and the file labels it `{label}`. To leave them out, list the code in "
                    f"{reading.setting('missing')}; to keep them, name it in the `sql`.",
                    column.heading,
                )


def value_labels(
    column: Column, missing: Iterable[str], spellings: Iterable[str] | None
) -> list[tuple[str, str | None, bool]]:
    """Each labelled or missing code as (value, label, is missing).

    `spellings` are the values of a column of text, which may pad its codes; None for numbers.
    """
    labels, _ = agreed_labels(column)
    declared = [code for stored in column.stored for code in stored.missing_codes]
    unanswered = Codebook((code, None) for code in (*declared, *missing))
    as_stored = Codebook((value, value) for value in spellings or ())
    rows: dict[str, str | None] = {}
    for code in (*labels, *declared):
        value = as_number(code) if spellings is None else as_stored.get(code)
        rows.setdefault(value or code, labels.get(code))
    return [(value, label, value in unanswered) for value, label in rows.items()]
