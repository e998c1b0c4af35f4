"""Estimates by segment or department, joined to their shapes as GeoJSON."""

import json
import math
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

import shapely
from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.common.sql import enclosed
from census_weights.export.geometry import Shapes, department_shapes, segment_shapes
from census_weights.export.labels import ColumnLabels, read_labels
from census_weights.export.selection import Selection, require
from census_weights.inputs.mapping.mentions import mentions
from census_weights.release.reading import has_table

Area = tuple[str, ...]
Properties = dict[str, Any]

KEYS = {"segment": ("department", "segment_id"), "department": ("department",)}
_MEASURES = {
    "": "estimate",
    "_se": "se",
    "_low": "ci_low",
    "_high": "ci_high",
    "_quality": "quality",
}


def write_maps(
    database: DuckDBPyConnection,
    settings: Mapping[str, Any],
    selection: Selection,
    levels: list[str],
    crs: str | None,
    directory: Path,
    progress: Callable[[str], None],
) -> None:
    """A file for each of `levels`. The columns of `selection` name indicators."""
    segments, labels = read_shapes(database, selection, crs), read_labels(database)
    indicators = _mappable(settings, selection, progress)
    for level in levels:
        path = directory / f"estimates_by_{level}.geojson"
        progress(f"Writing {path.name}")
        shapes = segments if level == "segment" else department_shapes(segments)
        estimates = _estimates(database, indicators, selection, KEYS[level])
        if lacking := sorted(estimates.keys() - shapes.keys()):
            progress(
                f"{len(lacking):,} of {len(estimates):,} {level}s have no shape, and are written "
                f"without one: {', '.join('/'.join(area) for area in lacking[:5])}."
            )
        blank = dict.fromkeys(name for own in estimates.values() for name in own)
        features = (
            (
                _names(area, KEYS[level], labels) | blank | estimates.get(area, {}),
                shapes.get(area),
            )
            for area in sorted(estimates.keys() | shapes.keys())
        )
        write_geojson(path, features)


def read_shapes(database: DuckDBPyConnection, selection: Selection, crs: str | None) -> Shapes:
    if not has_table(database, "segment_shapes"):
        raise CensusError(
            "The release has no shapes to map. Put segment_shapes.geojson in the census folder, "
            "or name the file under `inputs.segment_shapes`, and build again."
        )
    found = database.sql(
        f"select department, segment_id, geometry {selection.source('segment_shapes')} order by all"
    ).fetchall()
    return segment_shapes(found, crs)


def write_geojson(path: Path, features: Iterable[tuple[Properties, Any]]) -> None:
    with path.open("w", encoding="utf-8", newline="\n") as file:
        file.write('{"type":"FeatureCollection","features":[\n')
        file.writelines(
            f"{',' if index else ''}{_feature(*own)}\n" for index, own in enumerate(features)
        )
        file.write("]}\n")


def _mappable(
    settings: Mapping[str, Any], selection: Selection, progress: Callable[[str], None]
) -> dict[str, Mapping[str, Any]]:
    """The chosen indicators, less those that the release lacks the columns to estimate."""
    require("--columns", selection.columns, list(settings["indicators"]))
    indicators = {}
    for name in selection.columns or settings["indicators"]:
        indicator = settings["indicators"][name]
        if any(
            mentions(indicator["sql"], column) for column in settings.get("personal_columns", ())
        ):
            progress(f"`{name}` is not mapped, since it reads one of the `personal_columns`.")
        else:
            indicators[name] = indicator
    return indicators


def _estimates(
    database: DuckDBPyConnection,
    indicators: Mapping[str, Mapping[str, Any]],
    selection: Selection,
    keys: tuple[str, ...],
) -> dict[Area, Properties]:
    """What the release's own macros give for each area."""
    measures = ", ".join(_MEASURES.values())
    # One text per area, which is quicker to group by than a list, and can be taken apart again.
    domain = " || ".join(["strlen(department)", "':'", *keys])

    def computed(macro: str, sql: str) -> list[Any]:
        arguments = f"{enclosed(sql)}, domain := {domain}, subset := {selection.condition}"
        return database.sql(
            f"select domain_value, {measures} from estimate_{macro}({arguments})"
        ).fetchall()

    def stored(indicator: str, statistic: str) -> list[Any]:
        """The build has these already where `department` is one of the `domains`."""
        if keys != KEYS["department"]:
            return []
        query = f"""
            select {domain}, {measures}
            from (
                select domain_value as department, indicator, statistic, domain, {measures}
                from indicator_estimates
            )
            where indicator = ? and statistic = ? and domain = 'department'
                and {selection.condition}"""
        return database.execute(query, [indicator, statistic]).fetchall()

    found = {"population": computed("total", "1"), "households": computed("household_total", "1")}
    for name, indicator in indicators.items():
        prefix = "household_" if indicator["unit"] == "household" else ""
        for statistic in ("total", "mean"):
            found[f"{name}_{statistic}"] = stored(name, statistic) or computed(
                prefix + statistic, indicator["sql"]
            )
    areas: dict[Area, Properties] = {}
    for name, rows in found.items():
        for text, *values in rows:
            length, codes = text.encode().split(b":", 1)
            area = codes[: int(length)].decode(), codes[int(length) :].decode()
            areas.setdefault(area[: len(keys)], {}).update(
                (name + suffix, plain(value))
                for suffix, value in zip(_MEASURES, values, strict=True)
            )
    return areas


def plain(value: Any) -> Any:
    """JSON has no NaN, and digits beyond the tenth only make the file larger."""
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else None
    return value


def _names(area: Area, keys: tuple[str, ...], labels: Mapping[str, ColumnLabels]) -> Properties:
    names = {}
    for key, code in zip(keys, area, strict=True):
        own, names[key] = labels[key], code
        if own.label or own.values:
            named = f"{own.label} {code}" if own.label else code
            names[f"{key.removesuffix('_id')}_label"] = own.of(code, area[0]) or named
    return names


def _feature(properties: Properties, shape: Any) -> str:
    text = json.dumps(properties, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    geometry = "null" if shape is None else shapely.to_geojson(shape)
    return f'{{"type":"Feature","properties":{text},"geometry":{geometry}}}'
