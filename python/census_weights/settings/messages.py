"""Turns validation errors into sentences that name the key and suggest the nearest right one."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from census_weights.common.errors import did_you_mean
from census_weights.settings.schema import Settings


def explain(error: ValidationError) -> Iterator[str]:
    """One sentence per wrong key or value."""
    for detail in error.errors():
        path = [str(part) for part in detail["loc"]]
        key = ".".join(path)
        given = repr(detail["input"])[:80]
        if detail["type"] == "extra_forbidden":
            yield f"`{key}` is not a setting. {_suggest_key(path)}"
        elif detail["type"] == "literal_error":
            choices = re.findall(r"'([^']*)'", detail["ctx"]["expected"])
            yield f"`{key}` cannot be {given}. {_suggest(str(detail['input']), choices)}"
        elif detail["type"] == "missing" and isinstance(detail["loc"][-1], str):
            yield f"`{key}` is missing. Add it."
        elif detail["type"] in ("missing", "too_long", "tuple_type"):
            name = ".".join(part for part in path if not part.isdigit())
            yield f"`{name}` cannot be {given}: write a pair such as [0.5, 2]."
        elif detail["type"] == "model_type":
            yield f"`{key}` cannot be {given}: it takes keys, as in `{path[-1]}: {{key: value}}`."
        elif key == "memory_limit":
            yield f"`{key}` cannot be {given}: write a size such as 4GB."
        else:
            reason = detail["msg"].removeprefix("Value error, ").replace("Input ", "it ", 1)
            yield f"`{key}` cannot be {given}: {reason}."


def _suggest(given: str, choices: Sequence[str]) -> str:
    return f"{did_you_mean(given, choices, cutoff=0.5)} Choose from {', '.join(choices)}.".lstrip()


def _suggest_key(path: Sequence[str]) -> str:
    section: type[BaseModel] = Settings
    for part in path[:-1]:
        if part in section.model_fields:
            section = _section_in(section.model_fields[part].annotation) or section
    for name, field in Settings.model_fields.items():
        owner = _section_in(field.annotation)
        if owner and owner is not section and path[-1] in owner.model_fields and len(path) == 1:
            return f"Did you mean `{name}.{path[-1]}`?"
    return _suggest(path[-1], list(section.model_fields))


def _section_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section_in, get_args(annotation))), None)
