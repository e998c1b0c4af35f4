"""A protected table whose rows are places, joined to their shapes."""

from collections.abc import Iterator
from typing import Any

from duckdb import DuckDBPyConnection

from census_weights.common.errors import CensusError
from census_weights.export.geometry import Shapes, united
from census_weights.export.maps import Properties, plain
from census_weights.export.tables.planning import Plan
from census_weights.export.tables.protecting import Heading
from census_weights.export.tables.wording import Wording
from census_weights.export.tables.writing import Rated

_OF_SHAPES = ("department", "segment_id")


def area_shapes(database: DuckDBPyConnection, plan: Plan, segments: Shapes) -> Shapes:
    """The shape of each row: the union of its segments, whoever the table's `subset` leaves in."""
    codes = f"[{', '.join(item.sql for item in plan.rows)}]::varchar[]"
    # Where the shapes say it themselves, the map does not show in which segments nobody lives.
    is_known = not plan.table.variables.keys() & set(plan.table.rows) and all(
        item.labels.name in _OF_SHAPES for item in plan.rows
    )
    found = database.sql(f"""
        select department, segment_id, min({codes}), max({codes})
        from {"segment_shapes" if is_known else plan.source}
        group by department, segment_id order by all""").fetchall()
    for department, segment, first, last in found:
        for item, one, other in zip(plan.rows, first, last, strict=True):
            if one != other:
                raise CensusError(
                    f"census.yml: `tables.{plan.name}` has a map, but `{item.labels.name}` differs "
                    f"within segment {department}/{segment}, so it has no shape. Move it from "
                    "`rows` to `columns`, or remove `map`."
                )
    return united(
        (tuple(area), segments[department, segment])
        for department, segment, area, _ in found
        if (department, segment) in segments
    )


def features(rated: Rated, shapes: Shapes, wording: Wording) -> Iterator[tuple[Properties, Any]]:
    """An area that the table leaves out has figures of 0, as one in which nobody was counted."""
    table, plan = rated.table, rated.table.plan
    rows = {heading: n for n, heading in enumerate(table.rows) if len(heading) == len(plan.rows)}
    suffixes = _distinct(
        ["".join(f"_{'' if code is None else code}" for code in own) for own in table.columns]
    )
    names = _distinct(
        [
            *(f"{kind}{own}" for own in suffixes for kind in ("count", "percent", "quality")),
            *wording.edition,
            *(item.labels.name + end for item in plan.rows for end in ("", "_label")),
        ]
    )[-2 * len(plan.rows) :]
    percentages = table.percentages
    areas: list[Heading] = [*rows, *(area for area in shapes if area not in rows)]
    for area in areas:
        pairs = zip(area, wording.labels(area, plan.rows), strict=True)
        properties: Properties = dict(zip(names, (x for pair in pairs for x in pair), strict=True))
        row = rows.get(area)
        for column, suffix in enumerate(suffixes):
            properties[f"count{suffix}"] = 0 if row is None else int(table.figures[row, column])
            if plan.table.percent:
                empty = None if plan.table.percent == "row" else 0.0
                share = empty if row is None else plain(float(percentages[row, column]))
                properties[f"percent{suffix}"] = share
            band = -1 if row is None else rated.bands[row, column]
            properties[f"quality{suffix}"] = wording.bands[band].quality
        yield properties | wording.edition, shapes.get(area)


def _distinct(names: list[str]) -> list[str]:
    found: dict[str, None] = {}
    for name in names:
        while name in found:
            name += "_"
        found[name] = None
    return list(found)
