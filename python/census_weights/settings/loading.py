"""Reads `census.yml`, lays `--vars` over it, and validates the result."""

import codecs
from collections.abc import Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder, StrPath
from census_weights.settings import shape
from census_weights.settings.inputs import Input
from census_weights.settings.matching import MATCHED_INPUTS, read_record
from census_weights.settings.messages import explain
from census_weights.settings.schema import Settings

MAX_BYTES = 1_000_000
MAX_VALUES = 100_000
_TEXT, _NULL, _MERGE = (f"tag:yaml.org,2002:{name}" for name in ("str", "null", "merge"))


def load_settings(census_dir: StrPath, overrides: Mapping[str, Any] | None = None) -> Settings:
    """The settings in force. `overrides` may be nested or dotted (`calibration.distance`).

    In a folder that has `matching/`, they read its results and keep its fields personal.
    """
    return _with_matching(written_settings(Path(census_dir), overrides), Path(census_dir))


def _with_matching(settings: Settings, root: Path) -> Settings:
    if not (record := read_record(root)):
        return settings
    paths = {name: f"{name}.parquet" for name in MATCHED_INPUTS}
    taken = {
        n: Input(path=f"matching/{file}") for n, file in paths.items() if file in record.outputs
    }
    personal = list(dict.fromkeys([*settings.personal_columns, *record.personal_columns]))
    inputs = settings.inputs.model_copy(update=taken)
    return settings.model_copy(update={"inputs": inputs, "personal_columns": personal})


def written_settings(census_dir: Path, overrides: Mapping[str, Any] | None = None) -> Settings:
    """Those of census.yml and `overrides` alone."""
    try:
        return Settings.model_validate(_values(census_dir, overrides))
    except ValidationError as error:
        where = "census.yml or --vars" if overrides else "census.yml"
        raise CensusError("\n".join(f"{where}: {line}" for line in explain(error))) from None


def salvage_settings(
    census_dir: Path, overrides: Mapping[str, Any] | None = None
) -> tuple[Settings | None, str | None]:
    """The settings without those that are wrong, and what is wrong with those, if anything.

    There are none if the file cannot be read or the fault is under `inputs`.
    """
    try:
        return load_settings(census_dir, overrides), None
    except CensusError as error:
        problem = str(error)
    with suppress(CensusError):
        values = deepcopy(_values(census_dir, overrides))
        while True:
            try:
                return _with_matching(Settings.model_validate(values), census_dir), problem
            except ValidationError as error:
                if not _drop(values, error.errors()[0]["loc"]):
                    break
    return None, problem


def _drop(values: dict[str, Any], path: Sequence[str | int]) -> bool:
    """Remove the setting at `path`, or the whole indicator, control or the like that holds it."""
    if not path or path[0] == "inputs" or path[0] not in values:
        return False
    holder: dict[Any, Any] = values
    expected: Any = Settings
    for key, inner in zip(path, [*path[1:], None], strict=True):
        value = holder[key]
        if shape.has_named_entries(expected) or not (isinstance(value, dict) and inner in value):
            del holder[key]
            break
        holder, expected = value, shape.within(expected, key)
    return True


def _values(census_dir: Path, overrides: Mapping[str, Any] | None) -> dict[str, Any]:
    path = CensusFolder(census_dir).settings_file
    if not path.exists() and path.with_suffix(".yaml").exists():
        raise CensusError(f"Settings are read from {path.name}: rename census.yaml to that.")
    values = _read(path) if path.exists() else {}
    for key, value in (overrides or {}).items():
        for part in reversed(str(key).split(".")):
            value = {part: value}
        values = _merged(values, value)
    return values


def _merged(base: Any, override: Any) -> Any:
    if not (isinstance(base, Mapping) and isinstance(override, Mapping)):
        return override
    return {**base, **{key: _merged(base.get(key), value) for key, value in override.items()}}


def _read(path: Path) -> dict[str, Any]:
    if path.stat().st_size > MAX_BYTES:
        raise CensusError(f"{path.name} is over 1 MB. It holds settings; put data in input files.")
    try:
        loader = yaml.SafeLoader(_decode(path.read_bytes(), path.name))
        document = loader.get_single_node()
        if document is None:
            return {}
        _check_nodes(document, path.name)
        _keep_as_typed(document, Settings)
        values = loader.construct_document(document)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise CensusError(
            f"{path.name}{line}: {error.problem}. Indent with spaces, not tabs, and put quotes "
            "around text that holds a colon."
        ) from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise CensusError(
            f"{path.name} cannot be read as YAML ({error}). Save it as plain UTF-8 text."
        ) from None
    if not isinstance(values, dict):
        raise CensusError(f"{path.name} must hold `key: value` lines; see `census-weights init`.")
    return values


def _decode(raw: bytes, name: str) -> str:
    marked = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        # Settings copied from a web page come with no-break spaces.
        return raw.decode("utf-16" if marked else "utf-8-sig").replace("\xa0", " ")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise CensusError(f"{name}, line {line}: not UTF-8. Save the file as UTF-8.") from None


def _check_nodes(document: yaml.Node, name: str) -> None:
    """Refuse repeated keys, which YAML would drop silently, and aliases that expand without end."""
    pending = [document]
    visited = 0
    while pending:
        node = pending.pop()
        visited += 1
        if visited + len(pending) > MAX_VALUES:
            raise CensusError(
                f"{name} expands to over {MAX_VALUES:,} values through its aliases (`*name`). "
                "Write the settings out in full."
            )
        if isinstance(node, yaml.MappingNode):
            seen = set()
            for key, value in node.value:
                if isinstance(key, yaml.ScalarNode) and key.value in seen:
                    raise CensusError(
                        f"{name}, line {key.start_mark.line + 1}: `{key.value}` is given twice. "
                        "Keep one."
                    )
                seen.add(str(key.value) if isinstance(key, yaml.ScalarNode) else "")
                pending += [key, value]
        elif isinstance(node, yaml.SequenceNode):
            pending += node.value


def _keep_as_typed(node: yaml.Node, expected: Any) -> None:
    """YAML reads `NO` as false, `010` as 8 and `1.10` as 1.1. Keys and codes must stay text."""
    if isinstance(node, yaml.MappingNode):
        for key, value in node.value:
            if key.tag == _MERGE:
                for merged in value.value if isinstance(value, yaml.SequenceNode) else [value]:
                    _keep_as_typed(merged, expected)
            elif isinstance(key, yaml.ScalarNode):
                key.tag = _TEXT
                _keep_as_typed(value, shape.within(expected, key.value))
    elif isinstance(node, yaml.SequenceNode):
        item = shape.within(expected, 0)
        for value in node.value:
            if value.tag == _NULL and value.value and not shape.takes_yaml_types(item):
                value.tag = _TEXT
            _keep_as_typed(value, item)
    elif node.tag != _NULL:
        is_padded = len(node.value) > 1 and node.value.isdigit() and node.value.startswith("0")
        if is_padded or not shape.takes_yaml_types(expected):
            node.tag = _TEXT
