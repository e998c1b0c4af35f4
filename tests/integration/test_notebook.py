"""The Python API as a notebook uses it, with paths as text."""

import json
import os
import shutil

import duckdb
import pytest

import census_weights
from census_weights.export import export
from census_weights.release.diff import compare
from census_weights.verify import verify_inputs, verify_release
from harness import write_census
from releases import altered


def test_a_build_publishes_labels_from_another_column_and_warns_of_two_names(tmp_path):
    persons = duckdb.sql("""
        select n as household_id, 'male' as sex, 30 as age, ['A', 'B'][n % 2 + 1] as department,
            '1' as segment_id, n // 2 % 2 as section_id, n % 3 as "wa""ter",
            ['=East', 'East', 'West', 'West '][n % 4 + 1] as "TOWN's",
            if(n = 0, 'tap', ['well', 'river', null][n % 3 + 1]) as water_name
        from range(40) as rows (n)""").df()
    totals = duckdb.sql("select unnest(['A', 'B']) department, 'male' sex, 30 age, 22 population")
    labels = {
        "section": {"values_from": "town's"},
        'wa"ter': {"values_from": "water_name", "values": {2: "none"}},
        "sex": {"values_from": "water_nam"},
    }
    write_census(tmp_path, {"labels": labels}, persons=persons, benchmarks=totals.df())
    with pytest.warns(UserWarning) as warnings:
        release = census_weights.build(str(tmp_path), {"propensity.model": "none"})
    assert release == tmp_path / "release"
    said = " ".join(str(own.message) for own in warnings)
    assert "several names for 1 code(s), such as 0" in said and "`water_nam`" in said
    with census_weights.open_release(str(tmp_path)) as census:
        assert census.sql("select estimate from estimate_total(1)").fetchall() == [
            (pytest.approx(44),)
        ]
        assert dict(
            census.sql(
                "select value, label from value_labels where column_name = 'section_id'"
            ).fetchall()
        ) == {
            "A/0": "=East",
            "B/0": "East",
            "1": "West",
        }
        found = census.sql("select value, label from value_labels where column_name like 'wa%'")
        assert dict(found.fetchall()) == {"1": "river", "2": "none"}
        with pytest.raises(duckdb.Error, match="read-only"):
            census.execute("drop table value_labels")


def test_a_failed_build_raises_its_problems(tmp_path):
    (tmp_path / "census.yml").write_text("calibraton: {}")
    with pytest.raises(census_weights.CensusError, match=r"(?s)calibraton.*persons"):
        census_weights.build(tmp_path)


@pytest.mark.skipif(os.name == "nt", reason="an open release cannot be replaced")
def test_a_release_that_was_replaced_is_not_read_again(small, tmp_path):
    release = altered(small.folder.release, tmp_path / "release")
    revised = altered(release, tmp_path / "revised", "update household_weights set weight = 7")
    first, second = (census_weights.open_release(tmp_path) for _ in range(2))
    query = "select max(weight) from household_weights"
    assert first.sql(query).fetchall() == second.sql(query).fetchall() != [(7,)]
    shutil.rmtree(release)
    revised.rename(release)
    assert census_weights.open_release(tmp_path).sql(query).fetchall() == [(7,)]


def test_paths_may_be_text(small, tmp_path):
    root, release = str(small.folder.root), str(small.folder.release)
    manifest = json.loads((small.folder.release / "manifest.json").read_text("utf-8"))
    assert census_weights.load_settings(root).model_dump(mode="json") == manifest["settings"]
    assert tmp_path / "weighted_persons.csv" in export(release, "csv", str(tmp_path))
    assert not any(compare(release, release).values())
    assert next(verify_release(release)) == next(verify_release(small.folder.release))
    assert verify_inputs(release, root) == verify_inputs(small.folder.release, small.folder.root)
