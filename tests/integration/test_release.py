"""What a build publishes, and what becomes of the release before it."""

import hashlib
import json
import os
import shutil

import duckdb
import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest

from census_weights.common.errors import CensusError
from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.release.manifest import read_manifest
from harness import EXAMPLE, ROOT, build, snapshot

SMALL = ROOT / "tests" / "fixtures" / "estimation"


def test_manifest(example):
    manifest = json.loads((example.folder.release / "manifest.json").read_text())
    assert manifest["format_version"] == 1
    assert {"persons", "households", "benchmarks"} <= {item["input"] for item in manifest["inputs"]}
    for item in manifest["inputs"]:
        assert item["sha256"] == hashlib.sha256((EXAMPLE / item["path"]).read_bytes()).hexdigest()
    assert manifest["settings"]["calibration"]["g_bounds"] == [0.3, 3]
    assert manifest["versions"]["duckdb"] == duckdb.__version__
    households = len(pd.read_parquet(EXAMPLE / "households.parquet"))
    assert manifest["row_counts"]["household_weights"] == households


def test_inputs_are_not_written_to(example):
    assert snapshot(example.folder.root, BUILD_OUTPUTS) == snapshot(EXAMPLE, BUILD_OUTPUTS)


def test_a_later_format_is_refused(example, tmp_path):
    manifest = json.loads((example.folder.release / "manifest.json").read_text())
    (tmp_path / "manifest.json").write_text(json.dumps(manifest | {"format_version": 99}))
    with pytest.raises(CensusError, match="Upgrade"):
        read_manifest(tmp_path)


@pytest.mark.slow
def test_only_a_different_tested_result_replaces_a_release(tmp_path):
    directory = shutil.copytree(SMALL, tmp_path / "it's {{ a }} censo ñ")
    folder = build(directory).folder
    (folder.release / "notes.txt").write_text("kept by a user")
    first = snapshot(folder.release)

    assert "unchanged" in build(directory).output
    untested = build(directory, "release_plan+", command="run")
    assert "only a `dbt build`" in untested.output
    failed = build(directory, overrides={"calibration.g_bounds": [0.999, 1.001]})
    assert not failed.ok
    assert snapshot(folder.release) == first
    assert not folder.archive.exists()

    with duckdb.connect(folder.release / "census.duckdb", read_only=True) as reader:
        beside = build(directory, overrides={"rounding.seed": 2})
        assert reader.sql("from estimate_total(1)").fetchall()
    if os.name == "nt":
        assert not beside.ok and "close" in beside.output.lower(), beside.output
        assert snapshot(folder.release) == first
        beside = build(directory, overrides={"rounding.seed": 2})
    assert beside.ok
    (archived,) = folder.archive.iterdir()
    assert snapshot(archived) == first
    assert read_manifest(folder.release).settings["rounding"]["seed"] == 2


@pytest.mark.slow
def test_weights_do_not_depend_on_row_order_threads_or_slices(example, tmp_path, monkeypatch):
    monkeypatch.setenv("CENSUS_SLICE_HOUSEHOLDS", "15000")
    ignored = shutil.ignore_patterns(*BUILD_OUTPUTS)
    directory = shutil.copytree(EXAMPLE, tmp_path / "shuffled", ignore=ignored)
    for path in directory.glob("*.parquet"):
        rows = pq.read_table(path)
        pq.write_table(rows.take(np.random.default_rng(1).permutation(len(rows))), path)
    for path in directory.glob("*.csv"):
        header, *rows = path.read_text().splitlines()
        path.write_text("\n".join([header, *reversed(rows)]) + "\n")
    shuffled = build(directory, overrides={"threads": 7})
    assert shuffled.ok, shuffled.output
    query = "from household_weights order by household_id"
    pd.testing.assert_frame_equal(shuffled.query(query), example.query(query), check_exact=True)
    plan = shuffled.work("select slices from release_plan where name = 'weighted_persons'")
    assert len(json.loads(plan.slices[0])) == 3
    for table in ("weighted_persons", "weighted_households", "household_controls"):
        query = f"from {table} order by all"
        pd.testing.assert_frame_equal(shuffled.query(query), example.query(query), check_exact=True)
    query = "from indicator_estimates"
    pd.testing.assert_frame_equal(shuffled.query(query), example.query(query), rtol=1e-7, atol=1e-4)


def test_explain_weight(example):
    for kind in ("pool_level like 'ring%'", "is_capped", "pool_level = 'segment'"):
        home = example.query(
            "select household_weights.*, linkage_rate from household_weights join "
            f"segment_propensities using (department, segment_id) where {kind} "
            "and not is_certainty order by household_key limit 1"
        ).iloc[0]
        story = example.query(f"from explain_weight('{home.household_id}')")
        values = story.groupby("stage").value.sum()
        assert story.explanation.notna().all()
        assert values["cell"] == home.household_size
        for stage in ("linkage_rate", "propensity", "g_factor", "weight", "integer_weight"):
            assert values[stage] == home[stage]
        factors = values[["nonresponse_weight", "locality_factor", "g_factor"]]
        assert factors.prod() == pytest.approx(home.weight)
        assert story.explanation.str.contains("held at the cap").any() == (kind == "is_capped")


def test_explain_weight_of_a_certainty_unit_and_of_nobody(example):
    key = example.query("select min(household_id) from household_weights where is_certainty")
    story = example.query(f"from explain_weight('{key.iloc[0, 0]}')")
    assert list(story.stage) == ["household", "certainty", "weight", "integer_weight"]
    with pytest.raises(duckdb.Error, match="No household has the id nobody"):
        example.query("from explain_weight('nobody')")
