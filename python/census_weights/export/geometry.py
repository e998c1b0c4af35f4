"""Shapes as RFC 7946 wants them: valid, in degrees, wound counterclockwise and cut at 180°."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.shapes.projections import fit_degrees, to_degrees, within_poles

Shapes = dict[tuple[Any, ...], Any]

# Ten centimetres.
_PRECISION = 1e-6


def segment_shapes(rows: list[tuple[str, str, str]], crs: str | None) -> Shapes:
    """One multipolygon per (department, segment), from rows of those and GeoJSON text."""
    shapes = shapely.from_geojson(np.array([row[2] for row in rows], object), on_invalid="ignore")
    shapes = _in_degrees(shapely.force_2d(shapes), crs)
    return united(((row[0], row[1]), shape) for row, shape in zip(rows, shapes, strict=True))


def department_shapes(segments: Mapping[tuple[str, ...], Any]) -> Shapes:
    return united((area[:1], shape) for area, shape in segments.items())


def _in_degrees(shapes: Any, crs: str | None) -> Any:
    points = shapely.get_coordinates(shapes)
    if crs:
        from pyproj import CRS
        from pyproj.exceptions import ProjError

        try:
            degrees = to_degrees(points, crs)
        except ProjError as error:
            raise CensusError(
                f"--crs {crs} is not known ({first_line(error)}). Write a code such as EPSG:32721."
            ) from None
        if CRS(crs).is_projected and fit_degrees(points):
            raise CensusError(f"The shapes are in degrees already, not in {crs}. Omit --crs.")
        points = degrees
    if not fit_degrees(points):
        raise CensusError(
            f"The shapes do not fit --crs {crs}. Check the code in your GIS."
            if crs
            else "The segments' shapes are not in degrees, which GeoJSON requires. Name their "
            "coordinate system, as in --crs EPSG:32721."
        )
    return shapely.set_coordinates(shapes, within_poles(points))


def united(shapes: Iterable[tuple[tuple[str, ...], Any]]) -> Shapes:
    pieces: dict[tuple[str, ...], list[Any]] = defaultdict(list)
    for area, shape in shapes:
        pieces[area] += [piece for part in _polygons(shape) for piece in _cut(part)]
    united = {
        area: _polygons(shapely.union_all(own, grid_size=_PRECISION))
        for area, own in pieces.items()
    }
    return {
        area: shapely.orient_polygons(shapely.MultiPolygon(parts))
        for area, parts in united.items()
        if parts
    }


def _polygons(shape: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]


def _cut(polygon: Any) -> list[Any]:
    """The valid pieces of a polygon on either side of longitude 180."""
    if (np.abs(np.diff(shapely.get_coordinates(polygon.exterior)[:, 0])) > 180).any():
        polygon = shapely.transform(polygon, lambda xy: np.c_[xy[:, 0] % 360, xy[:, 1]])
    valid = shapely.make_valid(polygon, method="structure", keep_collapsed=False)
    west, _, east, _ = valid.bounds
    if -180 <= west <= east <= 180:
        return _polygons(shapely.set_precision(valid, _PRECISION))
    turns = [shapely.transform(valid, np.array([shift, 0]).__add__) for shift in (-360, 0, 360)]
    inside = shapely.intersection(turns, shapely.box(-180, -90, 180, 90), grid_size=_PRECISION)
    return _polygons(inside)
