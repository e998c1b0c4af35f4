"""What the schema expects at each place of `census.yml`."""

from collections.abc import Iterator, Sequence
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel


def _alternatives(annotation: Any) -> Iterator[Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        yield from _alternatives(arguments[0])
    elif origin in (Union, UnionType):
        for argument in arguments:
            yield from _alternatives(argument)
    elif origin is Literal:
        yield from map(type, arguments)
    else:
        yield annotation


def section_of(annotation: Any) -> type[BaseModel] | None:
    """The section that is expected, if one is."""
    found = (a for a in _alternatives(annotation) if isinstance(a, type))
    return next((option for option in found if issubclass(option, BaseModel)), None)


def has_named_entries(annotation: Any) -> bool:
    """Whether the user chooses the keys, as under `indicators`."""
    return any(get_origin(option) is dict for option in _alternatives(annotation))


def takes_yaml_types(annotation: Any) -> bool:
    """Whether a number or a yes or no is expected, and not text."""
    return any(option in (bool, int, float, Any) for option in _alternatives(annotation))


def within(annotation: Any, key: str | int) -> Any:
    """What is expected under a key, or at a position of a list; None if that is not known."""
    if section := section_of(annotation):
        field = section.model_fields.get(str(key))
        return field.annotation if field else None
    for option in _alternatives(annotation):
        if get_origin(option) in (dict, list, tuple):
            return get_args(option)[get_origin(option) is dict]
    return None


def at(annotation: Any, path: Sequence[str | int]) -> Any:
    for key in path:
        annotation = within(annotation, key)
    return annotation
