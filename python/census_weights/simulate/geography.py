"""The segments of one department: where they are, how poor, and how hard to enumerate."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import shapely
from scipy.spatial import KDTree
from scipy.special import expit, ndtr

from census_weights.simulate import maps
from census_weights.simulate.tables import Array, apportion, labelled, padded

TYPICAL_HARDSHIP = -1.3
STRATA = ("1 lowest", "2 low", "3 middle", "4 high", "5 highest")
NO_GO_PERSONS = 900


@dataclass(frozen=True)
class Segments:
    """`table` has a row per segment; `pairs` are the row numbers of neighbours, one way."""

    table: pa.Table
    pairs: Array
    polygons: Array | None

    def neighbours(self) -> pa.Table:
        ids = self.table["segment_id"]
        return pa.table(
            {"segment_id": ids.take(self.pairs[:, 0]), "neighbour_id": ids.take(self.pairs[:, 1])}
        )


def make_segments(
    persons: int,
    rng: np.random.Generator,
    *,
    segment_size: float = 778,
    is_capital: bool = False,
    outline: shapely.Polygon | None = None,
    polygons: bool = False,
) -> Segments:
    """Towns in a countryside, for `persons` in all.

    A capital is nearly all one city. It has collective dwellings of 49 and of 50 residents, and
    a few settlements that enumerators hardly enter, whose weights reach the cap.
    """
    outline = outline or shapely.box(0, 0, 1, 1)
    count = max(4, round(persons / segment_size))
    rural_count = max(1, round(count * (0.04 if is_capital else 0.28)))
    rural = np.arange(count) >= count - rural_count
    towns = 1 + (count // 400 if is_capital else int(count**0.55 / 2.5))
    town_sizes = apportion(count - rural_count, np.arange(1, towns + 1) ** -1.5)
    town = np.concatenate([np.repeat(np.arange(towns), town_sizes), np.zeros(rural_count, int)])
    points, outskirts = _place(outline, town, rural, is_capital, rng)

    waves = rng.normal(0, 5 / np.sqrt(outline.area), (2, 6))
    field = np.sin(points @ waves + rng.uniform(0, 2 * np.pi, 6)).sum(axis=1) / np.sqrt(3)
    excess = 0.3 * field + np.where(rural, 0.2, 0.27 * outskirts) + rng.normal(0, 0.18, count)
    excess += rng.normal(0, 0.1) - np.mean(excess[~rural])
    web, contact = segment_chances(excess, rural, rng)

    shares = rng.lognormal(0, 0.33, count) * np.where(rural, 0.21, 1)
    no_go = np.zeros(count, bool)
    if is_capital and persons >= 30 * NO_GO_PERSONS:
        no_go[np.argsort(np.where(rural, np.inf, -excess))[: 3 + count // 250]] = True
        contact[no_go], web[no_go] = 0.11, 0.25
        shares[no_go] = np.maximum(shares[no_go], NO_GO_PERSONS / persons * shares.sum())
    sizes = apportion(persons, shares)

    tiles = maps.compact_tiles(outline, points) if polygons else None
    seats = points[rng.choice(count, 1 + count // 20, replace=False)]
    table = {
        "segment_id": padded(np.arange(1, count + 1), max(3, len(str(count)))),
        "section_id": _codes(KDTree(seats).query(points)[1], 2),
        "segment_type": labelled(rural, ("urban", "rural")),
        "locality_id": _codes(town, 3, missing=rural),
        "socioeconomic_stratum": labelled(np.digitize(-excess, [-0.4, -0.12, 0.12, 0.4]), STRATA),
        "persons": sizes,
        "poverty_rate": ndtr(TYPICAL_HARDSHIP + excess),
        "web_probability": web,
        "contact_probability": contact,
        "collective_residents": _collective_residents(sizes, is_capital, rng),
    }
    pairs = maps.adjacent_pairs(points) if tiles is None else maps.touching_pairs(tiles)
    return Segments(pa.table(table), pairs, tiles)


def segment_chances(excess: Array, rural: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """The chances of a web answer and of contact, given each segment's excess of hardship."""
    contact = expit(1.46 - 1.0 * excess - 0.6 * rural + rng.normal(0, 0.3, len(rural)))
    web = expit(0.17 - 0.6 * excess - 0.4 * rural + rng.normal(0, 0.2, len(rural)))
    return web, contact


def _place(
    outline: shapely.Polygon, town: Array, rural: Array, is_capital: bool, rng: np.random.Generator
) -> tuple[Array, Array]:
    """A point per segment, and how far out of its town's centre it lies (about -2 to 2)."""
    width = np.sqrt(outline.area)
    middle = shapely.get_coordinates(outline.centroid)
    share = np.bincount(town[~rural]) / np.count_nonzero(~rural)
    inland = outline.buffer(-0.08 * width)
    seats = maps.scatter(inland, middle.repeat(len(share), 0), width * (1.1 - share), rng)
    spread = width * (0.2 if is_capital else 0.08) * np.sqrt(share[town])
    points = maps.scatter(outline, seats[town], np.where(rural, width, spread), rng)
    distance = np.hypot(*(points - seats[town]).T)
    return points, np.where(rural, 0, (distance / np.where(rural, 1, spread) - 1.25) / 0.65)


def _collective_residents(sizes: Array, is_capital: bool, rng: np.random.Generator) -> Array:
    """The size of each segment's one collective dwelling, or 0."""
    residents = np.round(rng.lognormal(3.1, 0.8, len(sizes))).astype(int) + 3
    residents *= rng.random(len(sizes)) < sizes / 4_000
    if is_capital:
        residents[np.argsort(-sizes, kind="stable")[len(sizes) // 4 :][:2]] = 49, 50
    return np.where(residents < 0.4 * sizes, residents, 0)


def _codes(numbers: Array, width: int, missing: Array | None = None) -> pa.Array:
    labels = padded(np.arange(1, numbers.max() + 2), width).to_pylist()
    return labelled(numbers, labels, missing)
