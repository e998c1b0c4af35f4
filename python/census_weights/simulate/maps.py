"""Polygons for a country that does not exist, in the ocean at 0° N, 0° E."""

import json
from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import Delaunay

from census_weights.simulate.tables import Array

DECIMALS = 5


def department_outlines(count: int, rng: np.random.Generator) -> Array:
    """Convex polygons that tile the country, the first on its edge."""
    angles = np.linspace(0, 2 * np.pi, 14, endpoint=False)
    coast = np.column_stack([2.3 * np.cos(angles), 2.6 * np.sin(angles)])
    country = shapely.MultiPoint(coast * rng.uniform(0.85, 1.1, (14, 1))).convex_hull
    turns = np.arange(count)[::-1] + 0.5
    spiral = 1.9 * np.sqrt(turns / count) * np.array([np.cos(2.4 * turns), np.sin(2.4 * turns)])
    return tile(country, spiral.T + rng.normal(0, 0.05, (count, 2)))


def scatter(
    outline: shapely.Polygon, centres: Array, spread: Array, rng: np.random.Generator
) -> Array:
    """A point near each centre, inside the outline."""
    points = np.empty_like(centres)
    pending = np.arange(len(centres))
    while len(pending):
        points[pending] = rng.normal(centres[pending], spread[pending, None])
        pending = pending[~shapely.contains_xy(outline, *points[pending].T)]
    return points


def tile(outline: shapely.Polygon, points: Array) -> Array:
    """The part of the outline nearest to each point."""
    if len(points) == 1:
        return np.array([outline])
    cells = shapely.voronoi_polygons(shapely.multipoints(points), extend_to=outline, ordered=True)
    return shapely.intersection(shapely.get_parts(cells), outline)


def compact_tiles(outline: shapely.Polygon, points: Array) -> Array:
    """Tiles made rounder by two of Lloyd's steps, with short coordinates."""
    for _ in range(2):
        points = shapely.get_coordinates(shapely.centroid(tile(outline, points)))
    return shapely.transform(tile(outline, points), lambda xy: xy.round(DECIMALS))


def touching_pairs(polygons: Array) -> Array:
    """Rows (i, j), i < j, of the polygons that share an edge."""
    pairs = shapely.STRtree(polygons).query(polygons, "intersects").T
    pairs = pairs[pairs[:, 0] < pairs[:, 1]]
    return np.unique(pairs[shapely.length(shapely.intersection(*polygons[pairs.T])) > 0], axis=0)


def adjacent_pairs(points: Array) -> Array:
    """Rows (i, j), i < j, of the points whose tiles would touch, without drawing the tiles."""
    starts, others = Delaunay(points).vertex_neighbor_vertices
    pairs = np.column_stack([np.repeat(np.arange(len(points)), np.diff(starts)), others])
    return pairs[pairs[:, 0] < pairs[:, 1]]


def features(department: str, segment_ids: list[str], polygons: Array) -> Iterator[str]:
    """One GeoJSON feature per segment."""
    for segment_id, polygon in zip(segment_ids, shapely.orient_polygons(polygons), strict=True):
        feature = {
            "type": "Feature",
            "properties": {"department": department, "segment_id": segment_id},
            "geometry": shapely.geometry.mapping(polygon),
        }
        yield json.dumps(feature, separators=(",", ":"))
