"""GeoJSON: a row per feature, with its properties and its geometry as text."""

import json
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.context import OpenedFile, Reading, parquet_relation
from census_weights.inputs.formats.encoding import Text

MAX_BYTES = 1_000_000_000


def check_map_size(size: int) -> None:
    """A map is read into memory whole, in any format."""
    if size > MAX_BYTES:
        raise CensusError("it is over 1 GB. Split it by department, or simplify the polygons.")


def read_geojson(reading: Reading, file: Text) -> OpenedFile:
    check_map_size(file.path.stat().st_size)
    try:
        with file.open() as stream:
            features = json.load(stream, object_hook=_row_of_feature)["features"]
        names = list(dict.fromkeys(name for row in features for name in row)) or ["geometry"]
        columns = [pa.array([row.get(name) for row in features], pa.string()) for name in names]
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
        raise CensusError(
            f"it is not a GeoJSON FeatureCollection ({first_line(error)}). Export the segments "
            "from your GIS as GeoJSON."
        ) from None
    target = reading.scratch_file(".parquet")
    pq.write_table(pa.table(columns, [f"c{i}" for i in range(len(names))]), target)
    return OpenedFile(parquet_relation(target), names, is_text=True, how={"format": "geojson"})


def _row_of_feature(item: dict[str, Any]) -> dict[str, Any]:
    """Turning each feature to text as it is parsed keeps its coordinates out of memory."""
    if not ({"geometry", "properties"} <= item.keys() or item.get("type") == "Feature"):
        return item
    own_id = {"id": item["id"]} if "id" in item else {}
    properties = item.get("properties") or {}
    if "id" in map(str.lower, properties):
        own_id = {}
    row = own_id | properties | {"geometry": item.get("geometry")}
    return {
        name: value if isinstance(value, str | None) else json.dumps(value, separators=(",", ":"))
        for name, value in row.items()
    }
