"""Cuts every column of the questionnaire into answers, or says why it has none."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import count, pairwise
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyRelation

from census_weights.common.errors import did_you_mean
from census_weights.common.sql import identifier, is_number_id, literal
from census_weights.settings import Settings

PLAN = pa.schema(
    {"answer_key": pa.int32()}
    | dict.fromkeys(["unit", "column_name", "answer", "kind", "value"], pa.string())
    | dict.fromkeys(["above", "up_to"], pa.float64())
    | dict.fromkeys(["is_reference", "is_listed"], pa.bool_())
    | dict.fromkeys(["reason", "problem"], pa.string())
)
FEW_VALUES = 25
MOST_CATEGORIES = 50
LEAST_HOUSEHOLDS = 20
QUANTILES = [0.2, 0.4, 0.6, 0.8]
MOST_ANSWERS = 4000
"""The fit holds a few matrices of this many rows and columns."""
STANDARD_REASONS = {
    **dict.fromkeys(["household_id", "person_id"], "identifier"),
    **dict.fromkeys(
        ["department", "section_id", "segment_id", "segment_type", "locality_id"], "place"
    ),
    **dict.fromkeys(
        ["mode", "linked", "visits", "source", "is_certainty", "sex_is_imputed", "age_is_imputed"],
        "paradata",
    ),
}
_CATEGORY = re.compile(r"[^\0]{0,200}")
_DATE = r"\d{4}[-/]\d\d?[-/]\d\d?\b.*|\d\d?[-/.]\d\d?[-/.]\d{4}\b.*"


@dataclass
class _Answer:
    """A record gives the first of its column's answers that it meets."""

    kind: str
    answer: str
    value: str | None = None
    above: float | None = None
    up_to: float | None = None
    is_reference: bool = False


@dataclass(frozen=True)
class _Value:
    text: str | None
    records: int
    households: int


@dataclass(frozen=True)
class _Profile:
    """A column of the sample: its commonest values, and its counts without the nulls."""

    commonest: list[_Value]
    nulls: int
    records: int
    distinct: int
    dates: int


def plan_answers(
    records: Mapping[str, DuckDBPyRelation],
    sample: DuckDBPyRelation,
    labels: DuckDBPyRelation,
    settings: Settings,
) -> pa.Table:
    """A row per answer, and one for each column that has none and each wrong name.

    `records` has the sampled records of each unit, and `labels` is `stg_value_labels`.
    """
    names = [name for own in records.values() for name in own.columns if name != "household_key"]
    rows: list[dict[str, Any]] = list(_wrong_names(names, settings))
    if not sample.limit(1).fetchall():
        return pa.Table.from_pylist(rows, PLAN)
    chosen, keys = settings.propensity, count(1)
    listed = _lowered(names if chosen.columns == "all" else chosen.columns)
    for unit, own in records.items():
        found = _answers_of(own, sample, _labelled_codes(labels, settings), settings)
        for name, answers in found.items():
            column = {"unit": unit, "column_name": name}
            if isinstance(answers, str):
                rows.append(column | {"reason": answers})
            else:
                is_listed = chosen.fits_answers and name.lower() in listed
                rows += [
                    column | asdict(answer) | {"answer_key": next(keys), "is_listed": is_listed}
                    for answer in answers
                ]
    if (fitted := sum(row.get("is_listed", False) for row in rows)) > MOST_ANSWERS:
        problem = (
            f"census.yml: `propensity.columns` gives {fitted:,} answers, and at most "
            f"{MOST_ANSWERS:,} can be fitted. List fewer columns, or name some in "
            "`propensity.exclude_columns`."
        )
        rows = [{"problem": problem}]
    return pa.Table.from_pylist(rows, PLAN)


def _lowered(names: Collection[str]) -> set[str]:
    return {name.lower() for name in names}


def _wrong_names(columns: list[str], settings: Settings) -> Iterator[dict[str, str]]:
    chosen, known = settings.propensity, _lowered(columns)
    named = {"columns": [] if chosen.columns == "all" else chosen.columns}
    for key, names in (named | {"exclude_columns": chosen.exclude_columns}).items():
        for name in dict.fromkeys(names):
            if name.lower() in known:
                continue
            remedy = did_you_mean(name, columns) or "Correct the name, or take it off the list."
            if (key, name.lower()) == ("columns", "all"):
                remedy = "For every column write `columns: all`, in lower case and not in a list."
            yield {
                "column_name": f"{key}: {name}",
                "problem": f"census.yml: `propensity.{key}` names `{name}`, which is not a column "
                f"of persons or households. {remedy}",
            }


def _labelled_codes(labels: DuckDBPyRelation, settings: Settings) -> dict[str, int]:
    """How many of each column's codes have a label."""
    counts = labels.filter("not is_missing").aggregate("lower(column_name), count(label)")
    given = {name.lower(): len(own.values) for name, own in settings.labels.items() if own.values}
    return dict(counts.fetchall()) | given


def _answers_of(
    records: DuckDBPyRelation,
    sample: DuckDBPyRelation,
    labelled: Mapping[str, int],
    settings: Settings,
) -> dict[str, list[_Answer] | str]:
    """For each column its answers, or the reason why it is left out."""
    types = {name: kind.id for name, kind in zip(records.columns, records.types, strict=True)}
    del types["household_key"]
    reasons = {name: _reason_beforehand(name, kind, settings) for name, kind in types.items()}
    places = _places(records, sample, [name for name, reason in reasons.items() if not reason])
    found: dict[str, list[_Answer] | str] = {}
    for name, kind in types.items():
        column = records.select(f"household_key, {identifier(name)} as given")
        found[name] = reasons[name] or _answers(column, kind, labelled.get(name.lower(), 0))
        if name in places and found[name] not in ("constant", "empty"):
            found[name] = "place"
    return found


def _reason_beforehand(name: str, type_id: str, settings: Settings) -> str | None:
    """With a column go its codes for no answer, and a personal one's namesake in the other file."""
    source = name.lower().removesuffix("_missing_code")
    if {name.lower(), source, source.removesuffix("_input")} & _lowered(settings.personal_columns):
        return "personal"
    if {name.lower(), source} & _lowered(settings.propensity.exclude_columns):
        return "excluded"
    if reason := STANDARD_REASONS.get(name) or _reasons_of_headings(settings).get(name.lower()):
        return reason
    if type_id.startswith(("date", "time", "interval")):
        return "date"
    if type_id == "uuid":
        return "identifier"
    return None if is_number_id(type_id) or type_id in ("boolean", "varchar", "enum") else "type"


def _reasons_of_headings(settings: Settings) -> dict[str, str]:
    """A column that is read into one of those standard columns also stays under its own name."""
    return {
        heading.lower(): STANDARD_REASONS[standard]
        for mapped in (settings.inputs.persons, settings.inputs.households)
        for standard, source in mapped.columns.items()
        if standard in STANDARD_REASONS
        for heading in source.column or ()
    }


def _places(records: DuckDBPyRelation, sample: DuckDBPyRelation, names: list[str]) -> set[str]:
    """The columns in which every segment's records agree. Tiny segments cannot tell."""
    [(is_telling,)] = sample.aggregate("count(*) >= 5 * count(distinct segment_key)").fetchall()
    if not (names and is_telling):
        return set()
    hashes = ", ".join(f"hash({identifier(name)}) as v{n}" for n, name in enumerate(names))
    segments = sample.select("household_key, segment_key").set_alias("segments")
    joined = records.select(f"household_key, {hashes}").join(segments, "household_key")
    agreed = ", ".join(f"min(v{n}) = max(v{n}) as v{n}" for n in range(len(names)))
    [found] = joined.aggregate(agreed, "segment_key").aggregate("bool_and(columns(*))").fetchall()
    return {name for name, is_place in zip(names, found, strict=True) if is_place}


def _profile(column: DuckDBPyRelation, type_id: str) -> _Profile:
    is_date = f"regexp_full_match(given, '{_DATE}')" if type_id == "varchar" else "false"
    rows = (
        column.aggregate(
            "given, count(*) as records, count(distinct household_key) as households", "given"
        )
        .select(
            f"""cast(given as varchar) as text, records, households,
            sum(if(given is null, records, 0)) over (), sum(if(given is null, 0, records)) over (),
            count(given) over (), sum(if({is_date}, records, 0)) over ()"""
        )
        .order("text is null, records desc, text")
        .limit(MOST_CATEGORIES)
        .fetchall()
    )
    return _Profile([_Value(*row[:3]) for row in rows if row[0] is not None], *rows[0][3:])


def _answers(column: DuckDBPyRelation, type_id: str, labels: int) -> list[_Answer] | str:
    profile = _profile(column, type_id)
    if not profile.records:
        return "empty"
    if profile.distinct == 1 and not profile.nulls:
        return "constant"
    if 2 * profile.dates > profile.records:
        return "date"
    has_many = profile.distinct > FEW_VALUES
    is_whole = type_id.endswith(("int", "integer"))
    if has_many and profile.distinct == profile.records and (is_whole or type_id == "varchar"):
        return "identifier" if is_whole or not _has_words(profile) else "text"
    # A number whose values have labels is a code, such as a country's.
    is_amount = is_number_id(type_id) and has_many and 2 * labels < profile.distinct
    if is_amount:
        kept = [v for v in profile.commonest if 5 * v.records >= profile.records or _is_nan(v)]
    else:
        kept = [
            value
            for value in profile.commonest
            if value.households >= LEAST_HOUSEHOLDS and _CATEGORY.fullmatch(value.text or "")
        ]
        if not kept or (has_many and 4 * sum(value.records for value in kept) < profile.records):
            return "text" if type_id == "varchar" and (has_many or _has_words(profile)) else "rare"
    answers = [_Answer("missing", "(missing)")]
    answers += [_Answer("value", f"= {value.text}", value.text) for value in kept]
    rest = _ranges(column, kept) if is_amount else [_Answer("other", "(other)")]
    sizes = [profile.nulls, *(value.records for value in kept)]
    if is_amount and max(sizes) * len(rest) < profile.records - sum(sizes[1:]):
        rest[len(rest) // 2].is_reference = True
    else:
        answers[sizes.index(max(sizes))].is_reference = True
    return answers + rest


def _has_words(profile: _Profile) -> bool:
    return any(" " in (v.text or "") or len(v.text or "") > 64 for v in profile.commonest)


def _is_nan(value: _Value) -> bool:
    return value.text in ("nan", "-nan")


def _ranges(column: DuckDBPyRelation, apart: list[_Value]) -> list[_Answer]:
    """The fifths of the values that are no answer of their own."""
    others = " and ".join(["true", *(f"given != {literal(value.text)}" for value in apart)])
    [(cuts, most)] = (
        column.filter(others)
        .select("cast(given as double) as given")
        .aggregate(f"quantile_disc(given, {QUANTILES}), max(given)")
        .fetchall()
    )
    # The cuts appear in the report and the lineage, where no record's own figure may.
    spread = (cuts[-1] - cuts[0]) or abs(cuts[0])
    digits = 2 - math.floor(math.log10(spread)) if 0 < spread < math.inf else 0
    cuts = [round(cut, digits) for cut in cuts]
    answers = []
    for above, up_to in pairwise([None, *sorted({cut for cut in cuts if cut < most}), None]):
        ends = (("over", above), ("up to", up_to))
        label = " and ".join(f"{word} {end:.10g}" for word, end in ends if end is not None)
        answers.append(_Answer("range", label or "(other)", above=above, up_to=up_to))
    return answers
