"""GeoJSON of estimates, read back with GDAL as QGIS reads it."""

import json

import numpy as np
import pyogrio
import pytest
import shapely

from census_weights.common.errors import CensusError
from census_weights.export.geometry import department_shapes, segment_shapes
from releases import altered, command

INDICATORS = {
    "work": {"unit": "person", "sql": "employed -- or null"},
    "rooms": {"unit": "household", "sql": "rooms"},
    "no_heating": {"unit": "person", "sql": "heating = 'none'"},
    "unwanted": {"unit": "person", "sql": "1"},
}


def read(path):
    about, table = pyogrio.read_arrow(path)
    assert (about["crs"], about["geometry_type"]) == ("EPSG:4326", "MultiPolygon")
    frame = table.to_pandas()
    return frame.assign(shape=shapely.from_wkb(frame.wkb_geometry))


def test_estimates_lie_on_their_shapes(example, tmp_path, capsys):
    changes = """
        delete from segment_shapes where department = '02' and segment_id = '001';
        insert into segment_shapes select department, 'lake', min(geometry)
        from segment_shapes where department = '01' group by all;
        create or replace table column_labels as
        select 'household' as unit, 'segment_id' as column_name, 'Zona' as label;
        create or replace table value_labels as
        select 'household' as unit, 'department' as column_name, '02' as value,
            'Ñuble "sur"' as label, false as is_missing"""
    release = altered(example.folder.release, tmp_path / "release", changes)
    manifest = json.loads((release / "manifest.json").read_text())
    manifest["settings"]["indicators"] = INDICATORS
    (release / "manifest.json").write_text(json.dumps(manifest))
    options = ["--format", "geojson", "--departments", "01", "02"]
    options += ["--columns", "work", "rooms", "no_heating"]
    status, output = command(capsys, "export", tmp_path, *options)
    assert (status, "without one: 02/001." in output) == (0, True), output

    segments = read(tmp_path / "export" / "estimates_by_segment.geojson")
    segments = segments.set_index(["department", "segment_id"])
    expected = example.query("""
        select department, segment_id, sum(weight) as population,
            sum(weight * employed::int) / sum(weight) filter (employed is not null) as work_mean,
            sum(weight * rooms / household_size) as rooms_total, min(geometry) as geometry
        from weighted_persons inner join segment_shapes using (department, segment_id)
        where department in ('01', '02') group by all""").set_index(["department", "segment_id"])
    assert set(segments.index) == {*expected.index, ("01", "lake")}
    for name in ("population", "work_mean", "rooms_total"):
        assert segments[name][expected.index].tolist() == pytest.approx(expected[name].tolist())
    assert np.isnan(segments.population["01", "lake"])
    assert segments["shape"]["02", "001"] is None
    assert segments["shape"]["01", "001"].equals(
        shapely.from_geojson(expected.geometry["01", "001"])
    )
    named = segments.loc["02", "002"]
    assert (named.department_label, named.segment_label) == ('Ñuble "sur"', "Zona 002")
    se = example.query("from estimate_total(1, subset := department = '02' and segment_id = '002')")
    assert named.population_se == pytest.approx(se.se[0])

    departments = read(tmp_path / "export" / "estimates_by_department.geojson")
    assert departments.population.tolist() == pytest.approx(
        expected.population.groupby("department").sum().tolist()
    )
    assert departments.no_heating_total.tolist() == pytest.approx(
        segments.no_heating_total.groupby("department").sum().tolist()
    )
    assert "unwanted_total" not in departments
    whole = shapely.union_all(shapely.from_geojson(expected.geometry["01"]))
    assert departments["shape"][0].symmetric_difference(whole).area < 1e-9


def test_a_release_without_shapes_says_what_to_add(example, tmp_path, capsys):
    altered(example.folder.release, tmp_path / "release", "drop table segment_shapes")
    status, output = command(capsys, "export", tmp_path, "--format", "geojson")
    assert (status, "segment_shapes.geojson" in output) == (1, True)


def shape_of(*rings, crs=None):
    text = json.dumps({"type": "Polygon", "coordinates": [[*ring, ring[0]] for ring in rings]})
    segments = segment_shapes([("A", "1", text)], crs)
    assert department_shapes(segments)["A",].equals(segments["A", "1"])
    return segments["A", "1"]


def test_rings_are_valid_and_follow_the_right_hand_rule():
    (part,) = shape_of([(0, 0), (0, 4), (4, 4), (4, 0)], [(1, 1), (2, 1), (2, 2), (1, 2)]).geoms
    assert (part.area, part.exterior.is_ccw, part.interiors[0].is_ccw) == (15, True, False)
    bow_tie = shape_of([(0, 0), (2, 2), (2, 0), (0, 2)])
    assert (bow_tie.is_valid, bow_tie.area) == (True, 2)


@pytest.mark.parametrize("east", [-179, 181])
def test_a_shape_is_cut_at_longitude_180(east):
    parts = shape_of([(179, 0), (east, 0), (east, 1), (179, 1)]).geoms
    assert sorted(part.bounds for part in parts) == [(-180, 0, -179, 1), (179, 0, 180, 1)]


def test_metres_need_their_coordinate_system():
    """UTM zone 21 south has longitude −57 at 500 km east, and the equator at 10,000 km north."""
    square = [(500_000, 9_999_000), (501_000, 9_999_000), (501_000, 1e7), (500_000, 1e7)]
    expected = (-57, -0.009047, -56.991013, 0)
    assert shape_of(square, crs="EPSG:32721").bounds == pytest.approx(expected, abs=2e-6)
    for crs, message in ((None, "not in degrees"), ("EPSG:4326", "do not fit"), ("x", "not known")):
        with pytest.raises(CensusError, match=message):
            shape_of(square, crs=crs)
    with pytest.raises(CensusError, match="in degrees already"):
        shape_of([(0, 0), (1, 0), (1, 1)], crs="EPSG:32721")
