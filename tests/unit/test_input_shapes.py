"""Neighbours from polygons."""

import json

import numpy as np
import pytest
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from census_weights.inputs.shapes.neighbours import adjacent_pairs
from harness import REAL_DATA, needs_real_data
from input_harness import load


@pytest.mark.parametrize(("metre", "origin"), [(1, 500_000), (1 / 111_320, -35)])
def test_a_grid_with_slivers_and_overlaps_joins_sides_and_not_corners(metre, origin):
    places = [(x, y) for x in range(4) for y in range(4)]
    jitter = np.random.default_rng(1).uniform(-0.7, 0.7, (16, 4))
    corners = np.array([(x, y, x + 1, y + 1) for x, y in places]) * 100 + jitter
    pairs = adjacent_pairs(shapely.box(*(origin + corners * metre).T), 2)
    sides = [
        [i, j]
        for i, (x, y) in enumerate(places)
        for j, (u, v) in enumerate(places)
        if i < j and abs(x - u) + abs(y - v) == 1
    ]
    assert pairs.tolist() == sides


def geojson(*geometries):
    features = [
        {"type": "Feature", "properties": {"department": 1, "segment_id": i}, "geometry": geometry}
        for i, geometry in enumerate(geometries, 1)
    ]
    return {
        "segment_shapes.geojson": json.dumps({"type": "FeatureCollection", "features": features})
    }


def square(west):
    return shapely.geometry.mapping(shapely.box(west, 1000, west + 100, 1100))


def test_the_tolerance_bridges_a_street(tmp_path):
    files = geojson(square(0), square(108))
    assert load(tmp_path, files).rows("from shape_neighbours") == []
    wider = load(tmp_path, segment_shapes={"tolerance_metres": 10})
    assert wider.staged(
        "select department, segment_id, neighbour_id from input_table_rows "
        "where input = 'shape_neighbours'"
    ) == [("01", "001", "2")]


def test_shapes_that_are_not_polygons_are_named(tmp_path):
    files = geojson(square(0), {"type": "Point", "coordinates": [0, 0]}, {"type": "Polygon"})
    assert "first those of segments 2, 3" in load(tmp_path, files).problem
    assert "not a GeoJSON" in load(tmp_path, {"segment_shapes.geojson": '{"type": '}).problem


@needs_real_data
def test_montevideo_is_one_connected_planar_map(tmp_path):
    options = {
        "path": str(REAL_DATA / "uruguay" / "montevideo_segments_2023.geojson"),
        "columns": {"department": "depto", "segment_id": "codigo"},
    }
    loaded = load(tmp_path, segment_shapes=options)
    pairs = loaded.rows("select segment_id, neighbour_id from shape_neighbours")
    segments, index = np.unique(pairs, return_inverse=True)
    graph = coo_array((np.ones(len(pairs)), tuple(index.reshape(-1, 2).T)), [len(segments)] * 2)
    assert len(loaded.column("segment_shapes", "segment_id")) == 1067
    assert len(segments) >= 1060
    assert connected_components(graph, directed=False)[0] == 1
    # A city grid has 4 neighbours a block, and no map has a mean of 6.
    assert 4 < 2 * len(pairs) / len(segments) < 6
