"""Cuts every column of the questionnaire into answers, or says why it has none."""

import math
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import count, pairwise
from typing import Any

import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.errors import did_you_mean
from census_weights.common.sql import is_number_id
from census_weights.inputs.context import MISSING_CODE_SUFFIX
from census_weights.pipeline.propensity.column_profiles import Profile, SampledColumns, Value
from census_weights.settings import Settings

PLAN = pa.schema(
    {"answer_key": pa.int32()}
    | dict.fromkeys(["unit", "column_name", "answer", "kind", "value"], pa.string())
    | dict.fromkeys(["above", "up_to"], pa.float64())
    | dict.fromkeys(["is_reference", "is_listed"], pa.bool_())
    | dict.fromkeys(["reason", "problem"], pa.string())
)
FEW_VALUES = 25
LEAST_HOUSEHOLDS = 20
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


@dataclass
class _Answer:
    """A record gives the first of its column's answers that it meets."""

    kind: str
    answer: str
    value: str | None = None
    above: float | None = None
    up_to: float | None = None
    is_reference: bool = False


def plan_answers(
    session: DuckDBPyConnection,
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
    [(households, segments)] = sample.aggregate("count(*), count(distinct segment_key)").fetchall()
    if not households:
        return pa.Table.from_pylist(rows, PLAN)
    chosen, keys = settings.propensity, count(1)
    listed = _lowered(names if chosen.columns == "all" else chosen.columns)
    # In tiny segments, any column may happen to agree.
    labelled, tells_places = _labelled_codes(labels, settings), households >= 5 * segments
    for unit, own in records.items():
        columns = SampledColumns(session, own, sample)
        for name, answers in _answers_of(own, columns, labelled, tells_places, settings):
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
    columns: SampledColumns,
    labelled: Mapping[str, int],
    tells_places: bool,
    settings: Settings,
) -> Iterator[tuple[str, list[_Answer] | str]]:
    """For each column its answers, or the reason why it is left out."""
    types = {name: kind.id for name, kind in zip(records.columns, records.types, strict=True)}
    del types["household_key"]
    reasons = {name: _reason_beforehand(name, kind, settings) for name, kind in types.items()}
    profiles = columns.profiles({name: types[name] for name in types if not reasons[name]})
    amounts = {}
    for name, profile in profiles.items():
        reasons[name] = _reason_in_values(profile, types[name], tells_places)
        # A number whose values have labels is a code, such as a country's.
        is_code = profile.distinct <= max(FEW_VALUES, 2 * labelled.get(name.lower(), 0))
        if is_number_id(types[name]) and not (is_code or reasons[name]):
            amounts[name] = [
                value
                for value in profile.commonest
                if 5 * value.records >= profile.records or value.text in ("nan", "-nan")
            ]
    fifths = columns.fifths(amounts)
    for name, reason in reasons.items():
        if name in amounts:
            yield name, _answers(profiles[name], amounts[name], _ranges(*fifths[name]))
        else:
            yield name, reason or _categories(profiles[name], types[name])


def _reason_beforehand(name: str, type_id: str, settings: Settings) -> str | None:
    """With a column go its codes for no answer, and a personal one's namesake in the other file."""
    source = name.lower().removesuffix(MISSING_CODE_SUFFIX)
    namesake = re.sub(r"(_input)+$", "", source)  # As in the macro `is_personal`.
    if {name.lower(), source, namesake} & _lowered(settings.personal_columns):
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


def _reason_in_values(profile: Profile, type_id: str, tells_places: bool) -> str | None:
    if not profile.records:
        return "empty"
    if profile.distinct == 1 and not profile.nulls:
        return "constant"
    if tells_places and not profile.varies_within_segments:
        return "place"
    if 2 * profile.dates > profile.records:
        return "date"
    is_unique = FEW_VALUES < profile.distinct == profile.records
    if is_unique and type_id.endswith(("int", "integer", "varchar")):
        return "text" if _has_words(profile) else "identifier"
    return None


def _has_words(profile: Profile) -> bool:
    return any(" " in value.text or len(value.text) > 64 for value in profile.commonest)


def _categories(profile: Profile, type_id: str) -> list[_Answer] | str:
    kept = [
        value
        for value in profile.commonest
        if value.households >= LEAST_HOUSEHOLDS and _CATEGORY.fullmatch(value.text)
    ]
    has_many = profile.distinct > FEW_VALUES
    if not kept or (has_many and 4 * sum(value.records for value in kept) < profile.records):
        return "text" if type_id == "varchar" and (has_many or _has_words(profile)) else "rare"
    return _answers(profile, kept, [_Answer("other", "(other)")])


def _ranges(cuts: list[float], most: float) -> list[_Answer]:
    # The cuts appear in the report and the lineage, where no record's own figure may.
    spread = (cuts[-1] - cuts[0]) or abs(cuts[0])
    digits = 2 - math.floor(math.log10(spread)) if 0 < spread < math.inf else 0
    inner = sorted({round(cut, digits) for cut in cuts if cut < most})
    answers = []
    for above, up_to in pairwise([None, *inner, None]):
        ends = (("over", above), ("up to", up_to))
        label = " and ".join(f"{word} {end:.10g}" for word, end in ends if end is not None)
        answers.append(_Answer("range", label or "(other)", above=above, up_to=up_to))
    return answers


def _answers(profile: Profile, values: list[Value], rest: list[_Answer]) -> list[_Answer]:
    """Null, the `values`, and the `rest`. The commonest, or the middle range, is the reference."""
    answers = [_Answer("missing", "(missing)")]
    answers += [_Answer("value", f"= {value.text}", value.text) for value in values]
    sizes = [profile.nulls, *(value.records for value in values)]
    if rest[0].kind == "range" and max(sizes) * len(rest) < profile.records - sum(sizes[1:]):
        rest[len(rest) // 2].is_reference = True
    else:
        answers[sizes.index(max(sizes))].is_reference = True
    return answers + rest
