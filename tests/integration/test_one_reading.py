"""A build reads its settings, inputs and time zone once, and all that follows uses that reading."""

import json
import os
import shutil
import time
from contextlib import contextmanager

import duckdb
import pandas as pd
import pytest

from census_weights.cluster import building
from census_weights.cluster.resuming import Run
from census_weights.cluster.workers import ClusterError
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.inputs.files.fingerprint import changed_since_read, take_fingerprint
from census_weights.release import publish
from census_weights.release.database import open_release
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading
from census_weights.settings import load_settings
from harness import UNBOUNDED, build, fresh_project, write_census
from releases import altered, command

SETTINGS = UNBOUNDED | {
    "indicators": {"years": {"sql": "years"}, "late": {"sql": "hour(visit) >= 18"}},
    "tables": {"visits": {"rows": ["late"], "variables": {"late": {"sql": "hour(visit) >= 18"}}}},
}
LATE = "select count(*) from weighted_persons where hour(visit) >= 18"


def write(directory):
    """Of 240 persons, 120 were visited at 19:00 UTC, and 40 at 19:00 in Montevideo, 22:00 UTC."""
    write_census(
        directory,
        SETTINGS,
        benchmarks=[{"department": "01", "sex": "male", "age": 30, "population": 240}],
    )
    duckdb.connect().sql("""
        select range as household_id, '01' as department, range % 4 as segment_id, 'male' as sex,
            30 as age, 6 + range % 2 as years,
            timestamptz '2023-06-01 00:00:00+00' + to_hours([9, 9, 19, 19, 19, 22][1 + range % 6])
                as visit
        from range(240)""").to_parquet(str(directory / "persons.parquet"))
    return directory


def replace_text(file, old, new):
    file.write_text(file.read_text().replace(old, new))


@contextmanager
def machine_in(zone):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        yield
    time.tzset()


def estimate(directory, indicator, statistic):
    with open_release(directory) as database:
        query = """
            select estimate from indicator_estimates
            where indicator = ? and statistic = ? and domain = 'all'"""
        return database.execute(query, [indicator, statistic]).fetchall()[0][0]


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="needs to change the process's time zone")
@pytest.mark.slow
def test_settings_and_time_zone_are_those_that_the_build_read(tmp_path, capsys, monkeypatch):
    directory = write(tmp_path / "census")
    edits = []

    def parse(*_):
        """It comes after the fingerprint, and before dbt reads the settings."""
        for edit in edits:
            replace_text(directory / "census.yml", *edit)
        return fresh_project()

    monkeypatch.setattr(building, "parse_project", parse)
    with machine_in("America/Montevideo"):
        assert command(capsys, "build", directory, "--cluster", "local:1")[0] == 0
        assert estimate(directory, "years", "mean") == pytest.approx(6.5)
        edits.append(("sql: years", "sql: years + 100"))
        status, output = command(capsys, "build", directory, "--cluster", "local:1")
    assert status == 0 and "reused" not in output and "changed during" not in output
    assert estimate(directory, "years", "mean") == pytest.approx(106.5)
    manifest = read_manifest(directory / "release")
    assert manifest.settings["indicators"]["years"]["sql"] == "years + 100"
    assert manifest.time_zone == "America/Montevideo"
    assert not (directory / ".work" / "last_build.json").exists()

    with machine_in("Asia/Tokyo"):
        assert estimate(directory, "late", "total") == pytest.approx(40)
        for where in ([], ["--work"]):
            assert command(capsys, "query", directory, *where, "--csv", LATE)[1].split()[1] == "40"
        assert command(capsys, "verify", directory)[0] == 0
        assert command(capsys, "tables", directory)[0] == 0
        assert command(capsys, "export", directory, "--format", "dta")[0] == 0
    table = pd.read_csv(directory / "tables" / "visits.csv", dtype={"late": str})
    assert table.set_index("late")["count"]["true"] == pytest.approx(40, abs=5)
    exported = pd.read_stata(directory / "export" / "weighted_persons.dta")
    assert (exported.visit.dt.hour >= 18).sum() == 40


def test_a_release_without_a_zone_is_read_in_utc_and_an_unknown_zone_is_refused(small, tmp_path):
    release = altered(small.folder.release, tmp_path / "release")
    manifest = json.loads((release / "manifest.json").read_text())
    del manifest["time_zone"]
    (release / "manifest.json").write_text(json.dumps(manifest))
    with reading(release) as database:
        hour = database.sql("select hour(timestamptz '2023-06-01 19:00:00-03')").fetchall()
    assert hour == [(22,)]
    (release / "manifest.json").write_text(json.dumps(manifest | {"time_zone": "It's/Nowhere"}))
    with pytest.raises(CensusError, match="It's/Nowhere"), reading(release):
        pass


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    """A census whose inputs have been read, and the fingerprint from just before."""
    directory = write(tmp_path_factory.mktemp("census"))
    fingerprint = take_fingerprint(directory, load_settings(directory))
    built = build(directory, "+input_readings")
    assert built.ok, built.output
    built.folder.shared.mkdir()
    with duckdb.connect(built.folder.work_database, read_only=True) as db:
        yield built.folder, db, fingerprint


def test_tasks_are_kept_under_a_fingerprint_only_while_it_holds(read):
    folder, db, fingerprint = read

    def is_reused(fingerprint):
        return Run(folder, db, fingerprint).folder.name in fingerprint.digest

    assert is_reused(fingerprint)
    assert not is_reused(take_fingerprint(folder.root, load_settings(folder.root, {"title": "x"})))
    (folder.root / "pes.csv").touch()
    assert not is_reused(fingerprint)
    (folder.root / "pes.csv").unlink()
    run = Run(folder, db, fingerprint)
    (run.folder / "task").touch()
    run.check_inputs()

    # Another file stands in for a while, and the first comes back with its bytes and date.
    persons = folder.root / "persons.parquet"
    before = persons.stat()
    time.sleep(0.02)
    persons.rename(folder.root / "aside").rename(persons)
    os.utime(persons, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert changed_since_read(folder.root, db.table("census.input_readings")) == [persons.name]
    with pytest.raises(ClusterError, match=r"persons\.parquet changed"):
        run.check_inputs()
    assert not (run.folder / "task").exists()


def test_nothing_is_published_if_an_input_was_replaced_by_its_like(small, tmp_path, monkeypatch):
    """A copy has the bytes and dates of the files that were read, and is not those files."""
    folder = CensusFolder(shutil.copytree(small.folder.root, tmp_path / "census"))
    shutil.rmtree(folder.release)
    monkeypatch.setattr(publish, "is_selected", lambda _: True)
    monkeypatch.setattr(publish, "record_lineage", lambda *_: "{}")
    with duckdb.connect(folder.work_database) as db:
        given = db, folder, load_settings(folder.root), db.table("census.release_plan")
        [stopped] = publish.publish(*given, readings=db.table("census.input_readings")).to_pylist()
    assert "persons.csv changed while the build" in stopped["problem"]
    assert not folder.release.exists()
