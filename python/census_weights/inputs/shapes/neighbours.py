"""Which segments share a border, from their polygons."""

import numpy as np
import pyarrow as pa
import shapely
from numpy.typing import NDArray

from census_weights.inputs.context import SCHEMA, Reading
from census_weights.inputs.shapes.projections import fit_degrees

METRES_PER_DEGREE = 111_320
# Polygons that meet at a corner lie within the tolerance for about twice its length.
MIN_BORDER_IN_TOLERANCES = 5


def are_degrees(shapes: NDArray[np.object_]) -> bool:
    """Whether the coordinates fit longitude and latitude."""
    return fit_degrees(shapely.total_bounds(shapes).reshape(2, 2))


def in_one_piece(shapes: NDArray[np.object_]) -> NDArray[np.object_]:
    """Shapes on both sides of longitude 180, with those east of it moved on to 181 and beyond."""
    longitudes = shapely.get_coordinates(shapes)[:, 0]
    if not (are_degrees(shapes) and np.ptp(longitudes % 360) < np.ptp(longitudes) - 1):
        return shapes
    moved: NDArray[np.object_] = shapely.transform(
        shapes, lambda points: np.column_stack([points[:, 0] % 360, points[:, 1]])
    )
    return moved


def _middle_latitude(shapes: NDArray[np.object_]) -> float:
    """Of the shapes that stop short of the poles, if any do. A claim in Antarctica does not."""
    latitudes = shapely.bounds(shapes)[:, [1, 3]]
    stops_short = (np.abs(latitudes) < 89).all(axis=1)
    latitudes = latitudes[stops_short] if stops_short.any() else latitudes
    return float(latitudes.min() + latitudes.max()) / 2


def adjacent_pairs(shapes: NDArray[np.object_], tolerance_metres: float) -> NDArray[np.intp]:
    """Index pairs of the polygons whose borders run together, across slivers and overlaps.

    Coordinates that fit longitude and latitude are degrees; any others are metres.
    """
    if are_degrees(shapes):
        shapes = in_one_piece(shapes)
        scale = METRES_PER_DEGREE * np.array([np.cos(np.radians(_middle_latitude(shapes))), 1])
        shapes = shapely.transform(shapes, lambda points: points * scale)
    shapes = shapely.make_valid(shapes, method="structure", keep_collapsed=False)
    # A collection has no boundary. A buffer of nothing unites its polygons and drops its lines.
    is_collection = shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[is_collection] = shapely.buffer(shapes[is_collection], 0)
    widened = shapely.buffer(shapes, tolerance_metres, quad_segs=2)
    borders = shapely.boundary(shapes)
    pairs = shapely.STRtree(borders).query(widened, predicate="intersects").T
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    shared = shapely.length(shapely.intersection(widened[pairs[:, 0]], borders[pairs[:, 1]]))
    return np.unique(np.sort(pairs[shared > MIN_BORDER_IN_TOLERANCES * tolerance_metres]), axis=0)


def derive_neighbours(reading: Reading, tolerance_metres: float) -> None:
    """Fill `shape_neighbours`, one department at a time."""
    db, table = reading.db, f"{SCHEMA}.segment_shapes"
    db.execute(
        f"create table {SCHEMA}.shape_neighbours "
        "(department varchar, segment_id varchar, neighbour_id varchar)"
    )
    for (department,) in db.sql(f"select distinct department from {table} order by 1").fetchall():
        rows = db.execute(
            f"select segment_id, geometry, _file from {table} where department = ? "
            "and segment_id is not null and geometry is not null order by segment_id",
            [department],
        ).fetchall()
        if not rows:
            continue
        segments, texts, files = (np.array(column, object) for column in zip(*rows, strict=True))
        shapes = shapely.from_geojson(texts, on_invalid="ignore")
        is_bad = ~(shapely.area(shapely.envelope(shapes)) > 0) | (
            shapely.get_dimensions(shapes) < 2
        )
        if is_bad.any():
            reading.file = files[is_bad][0]
            reading.report(
                f"{is_bad.sum()} shapes of department {department} are not polygons with closed "
                f"rings, first those of segments {', '.join(segments[is_bad][:5])}. Repair them in "
                f"your GIS, or leave them out with {reading.setting('where')}.",
                "geometry",
            )
            continue
        first, second = segments[adjacent_pairs(shapes, tolerance_metres)].T
        pairs = pa.table([[department] * len(first), first, second], ["d", "s", "n"])
        db.from_arrow(pairs).insert_into(f"{SCHEMA}.shape_neighbours")
