"""Hands each department that has absent households to `methods.hot_deck`, which draws."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.common.sql import literal
from census_weights.methods.arrays import Integers
from census_weights.methods.hot_deck import POOLS, Deck, draw_methods
from census_weights.pipeline.departments import Part, collect, columns_of, map_in_threads, split
from census_weights.settings.diagnosis import HotDeck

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


@dataclass(frozen=True)
class KeyedDeck:
    """A `Deck`, with what its segments and donors are called in the tables."""

    deck: Deck
    segment_ids: list[str]
    household_keys: Integers


def draw_departments(
    session: DuckDBPyConnection,
    households: DuckDBPyRelation,
    segments: DuckDBPyRelation,
    neighbours: DuckDBPyRelation,
    paradata: DuckDBPyRelation,
    settings: HotDeck,
) -> DuckDBPyRelation:
    """A row per method and absent household that found a donor.

    Only private households that are not flagged donate, so no certainty unit does. A department's
    draw does not depend on the others.
    """
    absent = segments.filter("absent_households > 0").select(
        "department, segment_id, cast(absent_households as bigint) as absent"
    )
    donors = households.filter("not is_certainty and dwelling_type = 'private'")
    [(has_visits,)] = paradata.select("with_visits > 0").fetchall()
    decks = _decks(donors, absent, neighbours, has_visits)
    parts = map_in_threads(
        session, partial(_rows, settings=settings), decks, lambda keyed: len(keyed.household_keys)
    )
    return collect(session, "draws", DRAWS, parts)


def _decks(
    donors: DuckDBPyRelation,
    absent: DuckDBPyRelation,
    neighbours: DuckDBPyRelation,
    has_visits: bool,
) -> Iterator[KeyedDeck]:
    wanted = split(absent.order("department").to_arrow_table(), "department")
    if not wanted:
        return
    spans = donors.aggregate(
        "department, segment_id, min(household_key) as first, max(household_key) as last, "
        "count(*) as donors"
    )
    supply = split(spans.order("first").to_arrow_table(), "department")
    for name in sorted(wanted.keys() & supply.keys()):
        own, needy = supply[name], wanted[name]["segment_id"]
        # Segments where nobody was enumerated come last, with no donors.
        ids = [*own["segment_id"], *sorted(set(needy) - set(own["segment_id"]))]
        position = {segment_id: index for index, segment_id in enumerate(ids)}
        counts = np.zeros(len(ids), np.int64)
        counts[[position[segment_id] for segment_id in needy]] = wanted[name]["absent"]
        near: list[list[int]] = [[] for _ in ids]
        pairs = neighbours.filter(f"department = {literal(name)}").order("neighbour_id")
        for one, other in pairs.select("segment_id, neighbour_id").fetchall():
            if one in position and other in position:
                near[position[one]].append(position[other])
        rows = columns_of(
            donors.filter(f"household_key between {own['first'][0]} and {own['last'][-1]}")
            .select("household_key, coalesce(visits, 0) as visits")
            .order("household_key")
            .to_arrow_table()
        )
        sizes = np.pad(own["donors"], (0, len(ids) - len(own["donors"])))
        visits = rows["visits"] if has_visits else None
        yield KeyedDeck(Deck(name, sizes, counts, near, visits), ids, rows["household_key"])


def _rows(keyed: KeyedDeck, settings: HotDeck) -> Iterator[Part]:
    for method, drawn in draw_methods(keyed.deck, settings.seed, settings.max_uses).items():
        yield {
            "method": pa.repeat(method, len(drawn.donor)),
            "department": pa.repeat(keyed.deck.department, len(drawn.donor)),
            "segment_id": pa.array(keyed.segment_ids).take(drawn.segment),
            "draw": drawn.draw,
            "pool": pa.array(POOLS).take(drawn.pool),
            "household_key": keyed.household_keys[drawn.donor],
        }
