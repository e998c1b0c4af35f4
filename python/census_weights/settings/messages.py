"""Turns validation errors into sentences that name the key and suggest the nearest right one."""

import re
from collections.abc import Iterator, Sequence

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from census_weights.common.errors import did_you_mean
from census_weights.common.phrases import merge_alike
from census_weights.settings import shape
from census_weights.settings.schema import Settings


def explain(error: ValidationError) -> Iterator[str]:
    """One sentence per wrong key or value, and one for many entries that share a mistake."""
    groups: dict[object, list[tuple[str, str]]] = {}
    for detail in error.errors():
        path = detail["loc"]
        is_named = [shape.has_named_entries(shape.at(Settings, path[:k])) for k in range(len(path))]
        place = [None if named else part for part, named in zip(path, is_named, strict=True)]
        key = ".".join(map(str, path))
        groups.setdefault((*place, detail["type"]), []).append((f"`{key}`", _sentence(key, detail)))
    for sentences in groups.values():
        yield from dict.fromkeys(sentence for _, sentence in merge_alike(sentences))


def _sentence(key: str, detail: ErrorDetails) -> str:
    path, kind = detail["loc"], detail["type"]
    given = repr(detail["input"])[:80]
    if kind == "extra_forbidden":
        return f"`{key}` is not a setting. {_suggest_key(path)}"
    if kind == "literal_error":
        choices = re.findall(r"'([^']*)'", detail["ctx"]["expected"])
        return f"`{key}` cannot be {given}. {_suggest(str(detail['input']), choices)}"
    if kind == "missing" and isinstance(path[-1], str):
        return f"`{key}` is missing. Add it."
    if kind in ("missing", "too_long", "tuple_type"):
        name = ".".join(part for part in path if isinstance(part, str))
        return f"`{name}` cannot be {given}: write a pair such as [0.5, 2]."
    if kind in ("model_type", "dict_type"):
        return f"`{key}` cannot be {given}: it takes keys, as in `{path[-1]}: {{key: value}}`."
    if key == "memory_limit":
        return f"`{key}` cannot be {given}: write a size such as 4GB."
    reason = detail["msg"].removeprefix("Value error, ").replace("Input ", "it ", 1)
    if kind == "value_error" and isinstance(detail["input"], dict):
        return f"`{key}`: {reason}." if key else f"{reason}."
    return f"`{key}` cannot be {given}: {reason}."


def _suggest(given: str, choices: Sequence[str]) -> str:
    return f"{did_you_mean(given, choices, cutoff=0.5)} Choose from {', '.join(choices)}.".lstrip()


def _suggest_key(path: Sequence[str | int]) -> str:
    for name, field in Settings.model_fields.items() if len(path) == 1 else ():
        owner = shape.section_of(field.annotation) or shape.section_of(
            shape.within(field.annotation, "")
        )
        if owner and path[0] in owner.model_fields:
            entry = ".NAME" if shape.has_named_entries(field.annotation) else ""
            return f"Did you mean `{name}{entry}.{path[0]}`?"
    section = shape.section_of(shape.at(Settings, path[:-1])) or Settings
    return _suggest(str(path[-1]), list(section.model_fields))
