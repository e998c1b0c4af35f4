"""Runs both hot-decks on every department that has absent households."""

import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.diagnosis.hot_deck import POOLS, draw_donors
from census_weights.pipeline.departments import collect, columns_of, split
from census_weights.settings.schema import Settings

DRAWS = pa.schema(
    {
        "method": pa.string(),
        "department": pa.string(),
        "segment_id": pa.string(),
        "draw": pa.int32(),
        "pool": pa.string(),
        "household_key": pa.int32(),
    }
)


def draw_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    segments: DuckDBPyRelation,
    neighbours: DuckDBPyRelation,
    settings: Settings,
) -> DuckDBPyRelation:
    """A row per method and absent household that found a donor.

    Only private households that are not flagged donate, so no certainty unit does. A department's
    draw does not depend on the others.
    """
    absent = segments.filter("absent_households > 0").select(
        "department, segment_id, cast(absent_households as bigint) as absent"
    )
    donors = households.filter("not is_certainty and dwelling_type = 'private'")
    return collect(session, "draws", DRAWS, _parts(donors, absent, neighbours, settings))


def _parts(
    donors: DuckDBPyRelation,
    absent: DuckDBPyRelation,
    neighbours: DuckDBPyRelation,
    settings: Settings,
) -> Iterator[dict[str, Any]]:
    wanted = split(absent.order("department").to_arrow_table(), "department")
    if not wanted:
        return
    spans = donors.aggregate(
        "department, segment_id, min(household_key) as first, max(household_key) as last, "
        "count(*) as donors, count(visits) as with_visits"
    ).order("first")
    pairs = split(neighbours.order("department, neighbour_id").to_arrow_table(), "department")
    supply = split(spans.to_arrow_table(), "department")
    has_visits = any(own["with_visits"].any() for own in supply.values())
    for name in sorted(wanted.keys() & supply.keys()):
        own = supply[name]
        # Segments where nobody was enumerated come last, with no donors.
        ids = [
            *own["segment_id"],
            *sorted(set(wanted[name]["segment_id"]) - set(own["segment_id"])),
        ]
        position = {segment_id: index for index, segment_id in enumerate(ids)}
        counts = np.zeros(len(ids), np.int64)
        counts[[position[key] for key in wanted[name]["segment_id"]]] = wanted[name]["absent"]
        near: list[list[int]] = [[] for _ in ids]
        if name in pairs:
            for one, other in zip(
                pairs[name]["segment_id"], pairs[name]["neighbour_id"], strict=True
            ):
                if one in position and other in position:
                    near[position[one]].append(position[other])
        rows = columns_of(
            donors.filter(f"household_key between {own['first'][0]} and {own['last'][-1]}")
            .select("household_key, coalesce(visits, 0) as visits")
            .order("household_key")
            .to_arrow_table()
        )
        decks = {"hot_deck": None} | ({"localized_hot_deck": rows["visits"]} if has_visits else {})
        for method, visits in decks.items():
            drawn = draw_donors(
                np.pad(own["donors"], (0, len(ids) - len(own["donors"]))),
                counts,
                near,
                np.random.default_rng(
                    [settings.hot_deck.seed, zlib.crc32(f"{method}{name}".encode())]
                ),
                settings.hot_deck.max_uses,
                visits,
            )
            total = len(drawn.donor)
            yield {
                "method": pa.repeat(method, total),
                "department": pa.repeat(name, total),
                "segment_id": pa.array(ids).take(drawn.segment),
                "draw": np.arange(1, total + 1) - np.searchsorted(drawn.segment, drawn.segment),
                "pool": pa.array(POOLS).take(drawn.pool),
                "household_key": rows["household_key"][drawn.donor],
            }
