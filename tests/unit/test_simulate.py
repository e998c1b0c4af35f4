import json

import duckdb
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from census_weights.common.errors import CensusError
from census_weights.simulate import (
    IGNORABLE,
    country,
    do_fieldwork,
    make_region,
    simulate,
    simulate_replicates,
)
from census_weights.simulate.shapes import SHAPES
from census_weights.simulate.tables import values
from harness import EXAMPLE

PERSONS = 400_000


def rows(folder, sql):
    with duckdb.connect() as connection:
        connection.execute("set file_search_path = ?", [str(folder)])
        for unit, where in (("households", "true"), ("persons", "source = 'enumerated'")):
            connection.execute(
                f"create view true_{unit} as select *, false as omitted from '{unit}.parquet' "
                f"where {where} union all by name "
                f"select *, true as omitted from 'truth/omitted_{unit}.parquet'"
            )
        connection.execute(
            "create view everyone as select p.* exclude (department, omitted), "
            "h.* exclude (household_id), count(*) over (partition by household_id) as size "
            "from true_persons p join true_households h using (household_id)"
        )
        return connection.sql(sql).fetchall()


def files(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A country whose largest departments are written in several pieces."""
    directory = tmp_path_factory.mktemp("country")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(country, "PIECE_PERSONS", 40_000)
        simulate(directory, PERSONS, 3)
    return directory


def test_enumerated_and_omitted_make_up_the_benchmarks(folder):
    counted = "select department, sex, least(age, 100), count(*) from everyone group by all"
    given = "from read_csv('benchmarks.csv', types = {department: varchar}) where population > 0"
    assert sorted(rows(folder, counted)) == sorted(rows(folder, given))
    assert rows(folder, "select count(*), count(distinct department) from everyone") == [
        (PERSONS, 19)
    ]


def test_true_indicators_are_those_of_the_records(folder):
    truth = pd.read_csv(folder / "truth/indicators.csv").set_index(["indicator", "domain_value"])
    for sex, total, mean in rows(
        folder,
        "select sex, sum((size / rooms > 2)::int), avg((size / rooms > 2)::int) "
        "from everyone group by sex",
    ):
        assert truth.loc[("overcrowded", sex), "total"] == total
        assert truth.loc[("overcrowded", sex), "mean"] == pytest.approx(mean, abs=1e-8)
    assert truth.index.levels[0].size == 11


def test_omission_is_a_tenth_and_falls_on_the_poor_the_rural_and_the_young(folder):
    def omission(where):
        return rows(folder, f"select avg(omitted::int) from everyone where {where}")[0][0]

    assert 0.08 < omission("true") < 0.12
    assert omission("segment_type = 'rural'") > 1.5 * omission("segment_type = 'urban'")
    assert omission("socioeconomic_stratum ^@ '1'") > 2.5 * omission("socioeconomic_stratum ^@ '5'")
    assert omission("age between 25 and 34") > 1.3 * omission("age >= 65")
    web = rows(folder, "select avg((mode = 'CAWI')::int) from 'households.parquet'")[0][0]
    assert 0.57 < web < 0.65


def test_the_edge_cases_of_the_method_occur(folder):
    kinds = dict(rows(folder, "select dwelling_type, list(distinct size) from everyone group by 1"))
    assert {49, 50} <= set(kinds["collective"]) and kinds["homeless"] == [1]
    assert (
        rows(folder, "from everyone where omitted and (size >= 50 or rooms is null and size = 1)")
        == []
    )
    segments = pd.read_csv(folder / "truth/segments.csv")
    enumerated = segments.households - segments.omitted_households
    stable = segments.web_households >= 30
    rate = segments.linked_households / segments.web_households
    weight = (segments.web_households + (enumerated - segments.web_households) / rate) / enumerated
    assert 0.03 < (~stable).mean() < 0.3
    assert 1 <= (weight[stable] > 2.5).sum() <= 10


def test_polygons_tile_the_country_and_touch_where_they_are_neighbours(folder):
    features = json.loads((folder / "segment_shapes.geojson").read_text())["features"]
    keys = [tuple(feature["properties"].values()) for feature in features]
    polygons = np.array([shapely.geometry.shape(feature["geometry"]) for feature in features])
    assert shapely.is_valid(polygons).all()
    assert shapely.area(polygons).sum() == pytest.approx(
        shapely.GeometryCollection(list(polygons)).convex_hull.area, rel=1e-3
    )
    touching = {
        (*keys[i], keys[j][1])
        for i, j in shapely.STRtree(polygons).query(polygons, "intersects").T
        if i < j and keys[i][0] == keys[j][0] and polygons[i].intersection(polygons[j]).length > 0
    }
    assert touching == set(rows(folder, "from 'segment_neighbours.parquet'"))


def test_the_same_seed_gives_the_same_files(tmp_path):
    lines = []
    for name, seed in (("a", 1), ("b", 1), ("c", 2)):
        simulate(tmp_path / name, 2_000, seed, progress=lines.append)
    assert files(tmp_path / "a") == files(tmp_path / "b")
    assert rows(tmp_path / "a", "from 'persons.parquet'") != rows(
        tmp_path / "c", "from 'persons.parquet'"
    )
    assert lines[-1] == "Simulated 2,000 of 2,000 persons"


def test_the_example_has_every_file_that_the_simulator_writes(folder):
    assert [name for name in files(folder) if not (EXAMPLE / name).exists()] == []
    assert (EXAMPLE / "census.yml").read_text() == (folder / "census.yml").read_text()


@pytest.mark.parametrize("name", ["census.yml", "persons.csv", "segments.csv"])
def test_a_folder_with_inputs_is_left_as_it_was(tmp_path, name):
    (tmp_path / name).write_text("mine")
    before = sorted(tmp_path.rglob("*")), files(tmp_path)
    with pytest.raises(CensusError, match=f"already holds {name}"):
        simulate(tmp_path, 1_000, 1)
    assert (sorted(tmp_path.rglob("*")), files(tmp_path)) == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"persons": 5}, "Ask for 1,000"),
        ({"seed": -1}, "from 0"),
        ({"shape": "peru"}, "uruguay, brazil"),
        ({"layout": "wide"}, "standard, uruguay"),
    ],
)
def test_bad_options_are_explained(tmp_path, arguments, message):
    with pytest.raises(CensusError, match=message):
        simulate(tmp_path, **{"persons": 1_000, "seed": 1} | arguments)


def test_a_path_that_is_a_file_is_explained(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(CensusError, match="Cannot write in"):
        simulate(tmp_path / "file", 1_000, 1)
    assert (tmp_path / "file").read_text() == "mine"


def test_brazil_has_a_fifth_in_its_largest_department():
    sizes = SHAPES["brazil"].department_sizes(200_000_000)
    assert (len(sizes), sizes.max(), sizes.sum()) == (27, 40_000_000, 200_000_000)
    assert 200_000_000 / SHAPES["brazil"].segment_size(200_000_000) == pytest.approx(450_000, 0.01)


@settings(max_examples=15)
@given(st.integers(500, 5_000), st.integers(0, 1_000), st.booleans())
def test_any_region_has_exactly_its_persons(persons, seed, is_capital):
    people = make_region(persons, seed, is_capital=is_capital).population
    sizes = values(people.households, "_size")
    assert len(people.persons) == persons and sizes.min() >= 1
    assert np.array_equal(np.bincount(values(people.persons, "_household")), sizes)


def test_ignorable_fieldwork_has_the_segments_stated_chances():
    region = make_region(200_000, 1, segment_size=20_000)
    segments = region.segments.table.to_pandas()
    done = do_fieldwork(
        region.population, region.segments.table, np.random.default_rng(1), IGNORABLE
    )
    homes = done.households.to_pandas().query("dwelling_type == 'private'")
    web, contact = segments.web_probability, segments.contact_probability
    linked = homes.dropna(subset="linked")
    for frame, column, expected in (
        (homes, "_enumerated", web + (1 - web) * contact),
        (linked, "linked", contact),
    ):
        seen = frame[column].astype(float).groupby(frame["_segment"]).agg(["mean", "size"])
        z = (seen["mean"] - expected) / np.sqrt(expected * (1 - expected) / seen["size"])
        assert (z.abs() < 4).all()


def test_replicates_are_different_fieldworks_of_the_true_households(tmp_path):
    simulate_replicates(tmp_path, make_region(3_000, 1), 3, 1, localities=True)
    homes = pd.read_parquet(tmp_path / "households.parquet")
    truth = pd.read_parquet(tmp_path / "truth/households.parquet")
    homes["serial"], truth["serial"] = homes.household_id.str[-8:], truth.household_id.str[-8:]
    assert homes.groupby("department").serial.agg(frozenset).nunique() == 3
    assert len(homes.merge(truth, on=["serial", "segment_id", "rooms"])) == len(homes)
    benchmarks = pd.read_csv(tmp_path / "benchmarks.csv")
    assert benchmarks.groupby("department").population.sum().tolist() == [3_000] * 3
