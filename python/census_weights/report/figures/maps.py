"""Omission and poverty by segment, on the segments' polygons."""

import math
from collections import Counter

import numpy as np
import shapely
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from numpy.typing import NDArray

from census_weights.inputs.shapes.neighbours import in_one_piece
from census_weights.report.facts import Facts
from census_weights.report.figures.canvas import INK, PALE, canvas, numbers, short
from census_weights.report.figures.omission import is_share
from census_weights.report.wording import Wording

MAX_OUTLINED_SEGMENTS = 20_000


def maps(facts: Facts, has_stage_one: bool, say: Wording) -> Figure | None:
    """The country and, below it, the department with most segments, where they are smallest."""
    keys = [(row["department"], row["segment_id"]) for row in facts["shapes"]]
    layers = []
    for rows, column, colours in (
        (facts["segment_values"] if has_stage_one else [], "undercoverage", "YlOrRd"),
        (facts["poverty"], "poverty", "PuBu"),
    ):
        by_key = {(row["department"], row["segment_id"]): row[column] for row in rows}
        values = np.array([by_key.get(key) for key in keys], dtype=float)
        if np.isfinite(values).any():
            is_poverty = column == "poverty"
            title = say.term("covariate", rows[0]["source"]) if is_poverty else say("axis.omission")
            layers.append((title, values, colormaps[colours].with_extremes(bad=PALE)))
    shapes = shapely.from_geojson([row["geometry"] for row in facts["shapes"]], on_invalid="ignore")
    if not layers or not (shapely.area(shapes) > 0).any():
        return None
    shapes = in_one_piece(shapes)
    departments = np.array([department for department, _ in keys])
    largest = Counter(departments[shapely.area(shapes) > 0]).most_common(1)[0][0]
    views = {}
    if (mapped := len(set(departments))) > 1:
        is_whole = mapped >= facts["country"][0]["departments"]
        views[say("value.all" if is_whole else "some_departments")] = np.full(len(keys), True)
    one = f"{say.heading('department')}: {say.value('department', str(largest))}"
    views[short(one, 45)] = departments == largest
    borders = _borders(shapes, departments)
    figure = canvas(0.7 + 3.5 * len(views))
    grid = figure.subplots(len(views), len(layers), squeeze=False)
    for panels, (title, values, palette) in zip(grid.T, layers, strict=True):
        low, high = np.nanquantile(values, [0.02, 0.98])
        norm = Normalize(min(low, 0), max(high, low + 1e-3))
        for axes, (place, chosen) in zip(panels, views.items(), strict=True):
            rings, owners = _rings(shapes[chosen])
            painted = PolyCollection(
                rings, array=values[chosen][owners], cmap=palette, norm=norm, rasterized=True
            )
            painted.set(edgecolor="face", linewidth=0.15)
            axes.add_collection(painted)
            if chosen.all():
                outline = {"facecolor": "none", "edgecolor": INK, "lw": 0.35, "rasterized": True}
                axes.add_collection(PolyCollection(borders, **outline))  # type: ignore[arg-type]
            _frame(axes, shapes[chosen], place)
        scale = figure.colorbar(
            painted, ax=panels, location="bottom", extend="max", shrink=0.8, aspect=28, pad=0.02
        )
        scale.set_label(short(title, 50))
        numbers(scale.ax.xaxis, say, as_percent=is_share([low, high]))
    return figure


def _rings(shapes: NDArray[np.object_]) -> tuple[list[NDArray[np.float64]], NDArray[np.intp]]:
    """Outer rings and whose they are, the largest first so that an enclave is painted last."""
    parts, owners = shapely.get_parts(shapes, return_index=True)
    kept = (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)
    outer = shapely.get_exterior_ring(parts[kept])
    order = np.argsort(-shapely.area(shapely.polygons(outer)), kind="stable")
    return [shapely.get_coordinates(ring) for ring in outer[order]], owners[kept][order]


def _borders(
    shapes: NDArray[np.object_], departments: NDArray[np.str_]
) -> list[NDArray[np.float64]]:
    if len(shapes) > MAX_OUTLINED_SEGMENTS:
        return []
    valid = shapely.make_valid(shapes)
    unions = [shapely.union_all(valid[departments == name]) for name in np.unique(departments)]
    return _rings(np.array(unions))[0]


def _frame(axes: Axes, shapes: NDArray[np.object_], title: str) -> None:
    west, south, east, north = shapely.total_bounds(shapes)
    is_degrees = max(abs(south), abs(north)) < 85 and max(abs(west), abs(east)) <= 360
    stretch = 1 / math.cos(math.radians((south + north) / 2)) if is_degrees else 1
    axes.margins(0.01)
    axes.autoscale_view()
    axes.set_aspect(stretch, adjustable="datalim")
    axes.set_axis_off()
    axes.set_title(title)
