"""Shapefiles and GeoPackages: a row per feature, with its polygon in longitude and latitude."""

import io
import warnings
import zipfile
from collections.abc import Callable
from pathlib import Path, PurePosixPath

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import shapely
from numpy.typing import NDArray

from census_weights.common.errors import CensusError, first_line
from census_weights.inputs.context import OpenedFile, Reading, parquet_relation
from census_weights.inputs.files.companions import shapefile_parts, unsaved_changes
from census_weights.inputs.files.locating import is_litter
from census_weights.inputs.formats import archives
from census_weights.inputs.formats.geojson import check_map_size
from census_weights.inputs.formats.left_out import LeftOut, record_companion
from census_weights.inputs.shapes.projections import Points, fit_degrees, to_degrees, within_poles
from census_weights.inputs.wording.words import fold, suggest

_DECIMALS = 8


def read_shapefile(reading: Reading, file: Path) -> OpenedFile:
    beside = {entry.name: entry for entry in file.parent.iterdir()}
    parts = _parts(file.name, list(beside))
    for suffix, name in parts.items():
        if suffix != ".shp":
            record_companion(reading, beside[name], "shapefile part")
    check_map_size(sum(beside[name].stat().st_size for name in parts.values()))
    return _read_layer(reading, _packed(parts, lambda name: beside[name].read_bytes()), "shapefile")


def zipped_shapefile(reading: Reading, file: Path) -> str | None:
    """The shapefile to read from an archive, if that is what it holds for this input."""
    with archives.explained(), zipfile.ZipFile(file) as archive:
        paths = [PurePosixPath(name) for name in archive.namelist()]
    shapefiles = [
        p for p in paths if p.suffix.lower() == ".shp" and not any(map(is_litter, p.parts))
    ]
    if member := reading.options.member:
        return next((str(path) for path in shapefiles if member in (str(path), path.name)), None)
    named = [path for path in paths if fold(path.stem) == fold(reading.layout.name)]
    if named or "geometry" not in reading.layout.names:
        shapefiles = [path for path in shapefiles if path in named]
    if len(shapefiles) > 1:
        raise CensusError(
            f"name the shapefile to read from this archive in {reading.setting('member')}. "
            + suggest(reading.layout.name, [str(path) for path in shapefiles])
        )
    return str(shapefiles[0]) if shapefiles else None


def read_zipped_shapefile(reading: Reading, file: Path, member: str) -> OpenedFile:
    with archives.explained(), zipfile.ZipFile(file) as archive:
        parts = _parts(member, archive.namelist())
        check_map_size(size := sum(archive.getinfo(name).file_size for name in parts.values()))
        archives.check_expansion(file, size)
        content = _packed(parts, archive.read)
    return _read_layer(reading, content, "shapefile")


def read_geopackage(reading: Reading, file: Path) -> OpenedFile:
    check_map_size(file.stat().st_size)
    if unsaved_changes(file):
        raise CensusError("a GIS has it open, with changes not yet saved into it. Close the GIS.")
    return _read_layer(reading, file.read_bytes(), "geopackage")


def _parts(shapes: str, names: list[str]) -> dict[str, str]:
    stem, parts = str(PurePosixPath(shapes).with_suffix("")), shapefile_parts(shapes, names)
    if absent := [stem + suffix for suffix in (".shx", ".dbf") if suffix not in parts]:
        raise CensusError(
            f"a shapefile is several files, and this one lacks {' and '.join(absent)}. Copy all "
            "the files of that name into the same folder."
        )
    return parts | {".shp": shapes}


def _packed(parts: dict[str, str], read: Callable[[str], bytes]) -> bytes:
    """GDAL gets bytes and never a path, so it writes nothing beside an input."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for suffix, name in parts.items():
            archive.writestr(f"layer{suffix}", read(name))
    return packed.getvalue()


def _read_layer(reading: Reading, content: bytes, kind: str) -> OpenedFile:
    import pyogrio.raw
    from pyogrio.errors import DataLayerError, DataSourceError

    encoding = reading.options.encoding if kind == "shapefile" else None
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            layers = dict(pyogrio.list_layers(content).tolist())
            layer = _chosen_layer(reading, layers)
            options = {
                "layer": layer,
                "encoding": encoding and encoding.replace("latin-1", "latin1"),
            }
            meta, table = pyogrio.read_arrow(content, read_geometry=False, **options)
            stored = None
            if layers[layer] and "geometry" in reading.layout.names:
                # Unlike `read_arrow`, this turns arcs and surfaces into polygons.
                _, _, stored, _ = pyogrio.raw.read(content, columns=[], force_2d=True, **options)
        table.validate(full=True)
    except (DataSourceError, DataLayerError, OSError, ValueError) as error:
        raise CensusError(
            f"it cannot be read as a {kind} ({first_line(error)}). Export it again from your GIS "
            f"or, if its text is not Unicode, set {reading.setting('encoding')}."
        ) from None
    headings = [name for name in table.column_names if name in meta["fields"]]
    columns = [table[name] for name in headings]
    if stored is not None:
        headings.append("geometry")
        columns.append(pa.array(_as_geojson(reading, stored, meta["crs"]), pa.string()))
    target = reading.scratch_file(".parquet")
    pq.write_table(pa.table(columns, [f"c{k}" for k in range(len(columns))]), target)
    left_out = LeftOut()
    left_out.add("other layer", len(layers) - 1, (name for name in layers if name != layer))
    how = {"format": kind, "sheet": layer if kind == "geopackage" else None}
    return OpenedFile(parquet_relation(target), headings, how=how | {"left_out": left_out.text})


def _chosen_layer(reading: Reading, layers: dict[str, str | None]) -> str:
    wanted = reading.options.sheet
    fitting = [name for name in layers if fold(name) == fold(wanted or reading.layout.name)]
    if not (fitting or wanted):
        polygons = [
            n for n, kind in layers.items() if "Polygon" in (kind or "") or kind == "Unknown"
        ]
        mixed = [name for name, kind in layers.items() if "Collection" in (kind or "")]
        fitting = polygons or mixed or list(layers)
    if len(fitting) != 1:
        raise CensusError(
            f"name the layer to read in {reading.setting('sheet')}. "
            + suggest(wanted or reading.layout.name, list(layers))
        )
    return fitting[0]


def _as_geojson(
    reading: Reading, stored: NDArray[np.object_], crs: str | None
) -> NDArray[np.object_]:
    shapes = shapely.force_2d(shapely.from_wkb(stored, on_invalid="fix"))
    points = _in_degrees(reading, shapely.get_coordinates(shapes), crs)
    texts: NDArray[np.object_] = shapely.to_geojson(
        shapely.set_coordinates(shapes, points.round(_DECIMALS))
    )
    return texts


def _in_degrees(reading: Reading, points: Points, crs: str | None) -> Points:
    """Longitude and latitude; or metres, for a local grid that is tied to no place on Earth."""
    import pyproj

    declared = pyproj.CRS(crs) if crs else None
    if declared is None or declared.name.lower().startswith("undefined"):
        reading.warn(
            "it declares no projection, so its coordinates were taken as degrees if they fit "
            "longitude and latitude, and otherwise as metres. Assign the projection in your GIS."
        )
        return points
    if declared.geodetic_crs is None:
        return points * declared.axis_info[0].unit_conversion_factor
    if declared.is_geographic and fit_degrees(points):
        points = within_poles(points)
    try:
        degrees = to_degrees(points, declared)
    except pyproj.exceptions.ProjError as error:
        raise CensusError(
            f"its projection, {declared.name}, cannot be undone ({first_line(error)}). Export it "
            "from your GIS in WGS 84."
        ) from None
    # Degrees that are taken for metres would put a whole country within one street.
    is_tiny = declared.is_projected and len(points) and (abs(points) <= (180, 90)).all()
    if is_tiny or not fit_degrees(degrees):
        raise CensusError(
            f"its coordinates do not fit the projection that it declares, {declared.name}. Assign "
            "the right one in your GIS."
        )
    return degrees
