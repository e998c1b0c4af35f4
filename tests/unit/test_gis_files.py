"""Segments from shapefiles and GeoPackages, in any projection."""

import json
import struct

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import shapely

from census_weights.common.errors import CensusError
from census_weights.export.geometry import segment_shapes
from census_weights.inputs.shapes.neighbours import adjacent_pairs
from input_harness import load
from one_input import read
from test_input_files import zipped
from test_input_shapes import geojson

# Three squares in a row: the second 1 m from the first, and the third 5 m from the second.
WESTS = np.array([0, 101, 206])
PAIRS = "select segment_id, neighbour_id from shape_neighbours order by all"


def squares(crs, longitude, latitude):
    """Laid out in metres around a place, whatever the units of `crs`."""
    local = pyproj.CRS(proj="aeqd", lon_0=longitude, lat_0=latitude)
    project = pyproj.Transformer.from_crs(local, crs, always_xy=True).transform
    boxes = shapely.box(WESTS - 50, 0, WESTS + 50, 100)
    return shapely.transform(boxes, lambda points: np.column_stack(project(*points.T)))


def write(file, shapes, crs, **options):
    file.parent.mkdir(parents=True, exist_ok=True)
    fields = [np.array(["07"] * 3, object), np.array(["00ñ", "002", "003"], object)]
    kind = shapes[0].geom_type
    names = ["department", "segment_id"]
    pyogrio.raw.write(
        file, shapely.to_wkb(shapes), fields, names, geometry_type=kind, crs=crs, **options
    )


@pytest.mark.parametrize(
    ("name", "crs", "place"),
    [
        ("segment_shapes.shp", "EPSG:32721", (-56.2, -34.9)),
        ("segment_shapes.shp", "EPSG:2263", (-74.0, 40.7)),  # in feet
        ("segment_shapes.gpkg", "EPSG:3857", (19.0, 69.6)),  # three times too large there
        ("segment_shapes.gpkg", "EPSG:4674", (-47.9, -15.8)),  # latitude first
        ("segment_shapes.gpkg", "EPSG:3460", (180.0, -16.8)),  # across longitude 180
    ],
)
def test_distances_are_metres_in_any_projection(tmp_path, name, crs, place):
    write(tmp_path / name, squares(crs, *place), crs)
    loaded = load(tmp_path.rename(tmp_path.with_name(f"{tmp_path.name} #2!")))
    assert loaded.rows(PAIRS) == [("002", "00ñ")]
    assert loaded.warnings == []
    third = json.loads(loaded.column("segment_shapes", "geometry")[2])["coordinates"][0][0]
    assert np.allclose(np.mod(third, 360), np.mod(place, 360), atol=0.01)


def test_a_zipped_shapefile_and_one_that_lacks_a_part(tmp_path):
    write(tmp_path / "gis" / "s.shp", squares("EPSG:32721", -56, -35), "EPSG:32721")
    parts = {f"map/{file.name.upper()}": file.read_bytes() for file in (tmp_path / "gis").iterdir()}
    files = {"segment_shapes.zip": zipped(parts | {"readme.csv": "x"})}
    assert load(tmp_path, files).rows(PAIRS) == [("002", "00ñ")]

    options = {"path": "gis/s.shp"}
    (tmp_path / "gis" / "s.prj").write_text(pyproj.CRS("EPSG:4326").to_wkt("WKT1_ESRI"))
    assert "do not fit the projection" in load(tmp_path, segment_shapes=options).problem
    (tmp_path / "gis" / "s.prj").unlink()
    loaded = load(tmp_path, segment_shapes=options)
    assert loaded.rows(PAIRS) == [("002", "00ñ")]
    assert "declares no projection" in loaded.warnings[0]
    assert "gis/s.dbf" in [file["path"] for file in loaded.files]
    (tmp_path / "gis" / "s.dbf").unlink()
    assert "lacks s.dbf" in load(tmp_path, segment_shapes=options).problem


def test_the_layer_of_a_geopackage(tmp_path):
    file, shapes = tmp_path / "segment_shapes.gpkg", squares("EPSG:4326", -56, -35)
    write(file, shapely.centroid(shapes), "EPSG:4326", layer="schools")
    write(file, shapes, "EPSG:4326", layer="blocks")
    assert load(tmp_path).rows(PAIRS) == [("002", "00ñ")]
    write(file, shapes[::-1], "EPSG:4326", layer="reversed")
    assert "inputs.segment_shapes.sheet" in load(tmp_path).problem
    assert load(tmp_path, segment_shapes={"sheet": "reversed"}).rows(PAIRS) == [("002", "003")]
    file.write_bytes(file.read_bytes()[:5000])
    assert "cannot be read as a geopackage" in load(tmp_path).problem


@pytest.mark.parametrize("east", [-180, 180])
def test_neighbours_across_longitude_180(tmp_path, east):
    wests = (179.99, east, east + 0.02)
    boxes = [shapely.geometry.mapping(shapely.box(w, -16, w + 0.01, -15.99)) for w in wests]
    assert len(load(tmp_path, geojson(*boxes)).rows(PAIRS)) == 1


def test_reading_and_exporting_switch_the_network_of_proj_off(tmp_path, monkeypatch):
    """The stand-in stops before PROJ looks for a transformation, so nothing could be fetched."""
    shapes = squares("EPSG:32721", -56, -35)
    write(tmp_path / "segment_shapes.shp", shapes, "EPSG:32721")
    was_online = []

    def from_crs(*arguments, **options):
        was_online.append(pyproj.network.is_network_enabled())
        raise pyproj.exceptions.ProjError("stopped")

    monkeypatch.setattr(pyproj.Transformer, "from_crs", from_crs)
    try:
        pyproj.network.set_network_enabled(True)
        assert "stopped" in read(tmp_path, segment_shapes={}).problem
        pyproj.network.set_network_enabled(True)
        with pytest.raises(CensusError, match="stopped"):
            segment_shapes([("07", "1", shapely.to_geojson(shapes[0]))], "EPSG:32721")
    finally:
        pyproj.network.set_network_enabled(False)
    assert was_online == [False, False]


@pytest.mark.parametrize("crs", ["EPSG:4326", "EPSG:4221", None], ids=["shp", "datum", "geojson"])
def test_a_shape_that_overshoots_the_pole_by_a_rounding(tmp_path, crs):
    shapes = squares("EPSG:4326", -68, -54)
    shapes[2] = shapely.box(-74, -90.0000002, -25, -60)
    if crs:
        write(tmp_path / "segment_shapes.shp", shapes, crs)
    else:
        write(tmp_path / "segment_shapes.geojson", shapes, "EPSG:4326")
    assert load(tmp_path).rows(PAIRS) == [("002", "00ñ")]


def test_a_shape_at_the_pole_leaves_the_metres_of_the_others_alone():
    west, _, east = squares("EPSG:4326", 10, -5)
    gap = shapely.bounds(east)[0] - shapely.bounds(west)[2]
    apart = shapely.transform(east, lambda points: points - (gap * (1 - 2.5 / 106), 0))  # 2.5 m
    shapes = np.array([west, apart, shapely.box(0, -90, 20, -70)])
    assert [len(adjacent_pairs(shapes, tolerance)) for tolerance in (2, 3)] == [0, 1]


def test_longitudes_that_run_on_west_of_180_are_degrees():
    shapes = shapely.box([-182.002, -182.001], 52, [-182.001, -182], 52.001)
    assert adjacent_pairs(shapes, 2).tolist() == [[0, 1]]


def wkb(kind, parts):
    return struct.pack("<BII", 1, kind, len(parts)) + b"".join(parts)


def points(*rows):
    return [struct.pack(f"<{len(row)}d", 500_000 + row[0], 6e6 + row[1], *row[2:]) for row in rows]


def square(west, *further):
    corners = [(west, 0), (west + 100, 0), (west + 100, 100), (west, 100), (west, 0)]
    return points(*((*corner, *further) for corner in corners))


def polygon(corners, kind=3):
    return wkb(kind, [struct.pack("<I", len(corners)) + b"".join(corners)])


def beside_an_arc(far):
    """A curved polygon from x = `far` to the arc that bulges from x = 100 to 130."""
    arc = wkb(8, points((100, 0), (130, 50), (100, 100)))
    rest = wkb(2, points((100, 100), (far, 100), (far, 0), (100, 0)))
    return wkb(10, [wkb(9, [arc, rest])])


KINDS = {
    "curves": [beside_an_arc(0), wkb(12, [beside_an_arc(200)]), polygon(square(200))],
    "heights and measures": [
        polygon(square(0, 5), 1003),
        polygon(square(100, 5), 2003),
        wkb(3012, [polygon(square(200, 5, 7), 3003)]),
    ],
    "collections": [
        wkb(7, [polygon(square(0)), wkb(2, points((0, 100), (0, 101), (300, 101)))]),
        wkb(7, [wkb(6, [polygon(square(100))])]),
        polygon(square(200)),
    ],
}


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("kind", KINDS)
def test_any_kind_of_surface_has_its_neighbours(tmp_path, kind):
    fields = [np.array(["07"] * 3, object), np.array(["a", "b", "c"], object)]
    pyogrio.raw.write(
        tmp_path / "segment_shapes.gpkg",
        np.array(KINDS[kind], object),
        fields,
        ["department", "segment_id"],
        geometry_type="Unknown",
        crs="EPSG:32721",
    )
    assert load(tmp_path).rows(PAIRS) == [("a", "b"), ("b", "c")]
