"""A cluster's release is that of one machine, whatever happens to the cluster on the way."""

import shutil
from threading import Timer

import duckdb
import pandas as pd
import psutil
import pytest
import yaml

from census_weights.cli.progress import Progress
from census_weights.cluster import building, graph
from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.release.content import has_same_content
from census_weights.release.manifest import read_manifest
from dask_processes import Cluster
from harness import EXAMPLE, build, parsed_project, snapshot, write_census
from releases import command

DEPARTMENTS = ["02", "04", "05", "08"]
KEPT = {"where": f"department in {tuple(DEPARTMENTS)}"}


def parse_once(monkeypatch):
    project = parsed_project()
    monkeypatch.setattr(
        building, "parse_project", lambda *_: project.from_msgpack(project.to_msgpack())
    )


def at_step(monkeypatch, step, action):
    """Calls `action` when the build starts that node."""
    listen = Progress.__call__

    def listening(self, event):
        if event.info.name == "LogStartLine" and event.data.node_info.node_name == step:
            action()
        listen(self, event)

    monkeypatch.setattr(Progress, "__call__", listening)


def write(directory, settings):
    """Four departments of the example, in no order, with unknown ages and very long numbers."""
    left_out = shutil.ignore_patterns(*BUILD_OUTPUTS, "truth", "demography", "*.geojson")
    shutil.copytree(EXAMPLE, directory, ignore=left_out)
    with duckdb.connect() as db:
        db.execute(f"""
            create table households as from '{EXAMPLE}/households.parquet' where {KEPT["where"]}
            order by hash(household_id);
            create table persons as
            select * replace (if(hash(household_id, age) % 50 = 0, null, age) as age),
                (10::hugeint ** 20)::decimal(38) + age as serial
            from '{EXAMPLE}/persons.parquet'
            where household_id in (select household_id from households) or {KEPT["where"]}
            order by hash(household_id, age)""")
        for name in ("households", "persons"):
            db.table(name).to_parquet(str(directory / f"{name}.parquet"))
        homes = db.sql("select department, count(*) * 1.12 as total from households group by all")
        homes.to_csv(str(directory / "homes.csv"))
        db.sql("select sum(total) as total from homes").to_csv(str(directory / "country.csv"))
        db.sql("""
            select hash(household_id) % 9 > (rooms < 3)::int as matched, 1 as weight, rooms,
                department || segment_id as cluster
            from households where rooms > 0""").to_csv(str(directory / "pes_households.csv"))
    inputs = {"benchmarks": KEPT, "persons": {"unknown_age_or_sex": "impute"}}
    given = yaml.safe_load((EXAMPLE / "census.yml").read_text())
    given["indicators"] = {
        "rural": {"sql": "segment_type = 'rural'"},
        "schooling": {"sql": "years_of_schooling"},
    } | settings.pop("indicators", {})
    (directory / "census.yml").write_text(yaml.safe_dump(given | {"inputs": inputs} | settings))
    return directory


def on_one_machine(directory):
    built = build(directory)
    assert built.ok, built.output
    return built.folder.release.rename(directory.with_name("expected"))


def assert_same(release, expected):
    """Weights and records to the bit; every other table, estimates included, to 1e-9."""
    assert read_manifest(release).weights_sha256 == read_manifest(expected).weights_sha256
    assert has_same_content(release, expected)


@pytest.mark.slow
def test_a_build_outlives_its_scheduler_and_a_worker(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("CENSUS_SLICE_HOUSEHOLDS", "1500")
    covariates = {"heating": {"unit": "household", "sql": "heating"}, "age": {"sql": "age / 10"}}
    settings = {
        "propensity": {"model": "fitted", "covariates": covariates, "columns": "all"}
        | {"missed_links": {"rate": 0.05, "se": 0.01}, "sample_households": 2000},
        "calibration": {"adjust": "omitted"},
        "controls": {"homes": {"unit": "household", "by": ["department"], "totals": "homes.csv"}},
    }
    directory = write(tmp_path / "census #1 [a*] it's", settings)
    parse_once(monkeypatch)
    expected = on_one_machine(directory)
    earlier = snapshot(shutil.copytree(expected, directory / "release"))

    with Cluster(tmp_path / "first") as cluster, monkeypatch.context() as patch:
        cluster.add_worker("--nthreads", "2")
        at_step(patch, "stage_one_weights", cluster.scheduler.kill)
        status, output = command(capsys, "build", directory, *cluster.options)
    assert status == 1 and f"The scheduler at {cluster.address} was lost" in output
    assert "Traceback" not in output
    assert snapshot(directory / "release") == earlier

    finished = {file: file.stat().st_mtime_ns for file in directory.glob(".work/*/*/stg_*/*/*")}
    damaged = next(
        file
        for file in finished
        if file.parts[-3:-1] == ("stg_persons", "1") and file.suffix == ".parquet"
    )
    damaged.write_bytes(damaged.read_bytes()[:-1] + b"?")
    shutil.rmtree(directory / "release")
    with Cluster(tmp_path / "second") as cluster:
        doomed = cluster.add_worker()
        cluster.add_worker()
        # Stopped, it still takes the next task, and is then killed with it.
        at_step(monkeypatch, "calibration_fits", lambda: kill_soon(doomed))
        status, output = command(capsys, "build", directory, *cluster.options)
    assert status == 0, output
    assert "4 department(s) in 2 part(s); reused" in output and doomed.returncode < 0
    redone = {file.parent for file, time in finished.items() if file.stat().st_mtime_ns != time}
    assert redone == {damaged.parent}
    assert_same(directory / "release", expected)

    for arguments in (["verify"], ["report"], ["query", "--work", "from household_weights"]):
        assert command(capsys, arguments[0], directory, *arguments[1:])[0] == 0
    assert "Table built on a cluster" in next(directory.rglob("lineage.html")).read_text()


def kill_soon(process):
    psutil.Process(process.pid).suspend()
    Timer(1.5, process.kill).start()


def test_a_local_cluster_where_departments_depend_on_each_other(tmp_path, capsys, monkeypatch):
    settings = {
        "propensity": {
            "model": "survey",
            "covariates": {"rooms": {"unit": "household", "sql": "rooms"}},
        },
        "controls": {"homes": {"unit": "household", "totals": "country.csv"}},
        "indicators": {"older": {"sql": "age > avg(age) over ()"}},
    }
    directory = write(tmp_path / "census", settings)
    parse_once(monkeypatch)
    expected = on_one_machine(directory)
    listening = []

    def look():
        for process in [psutil.Process(), *psutil.Process().children(recursive=True)]:
            listening.extend(c.laddr for c in process.net_connections() if c.status == "LISTEN")

    at_step(monkeypatch, "household_weights", look)
    status, output = command(capsys, "build", directory, "--cluster", "local:2")
    assert status == 0, output
    assert {address.ip for address in listening} == {"127.0.0.1"}
    assert_same(directory / "release", expected)


def test_faulty_records_get_the_sentences_of_one_machine(tmp_path, capsys, monkeypatch):
    parse_once(monkeypatch)
    households = [("a", "01"), ("b", "02"), ("b", "01"), ("vacant", "02"), ("c", "02"), ("d", "")]
    persons = [("a", 30), ("b", 30), ("c", "old"), ("d", 3), ("lost", 30), ("", 30)]
    directory = write_census(
        tmp_path / "census",
        {"propensity": {"model": "none"}},
        households=pd.DataFrame(households, columns=["household_id", "department"]).assign(
            segment_id=1
        ),
        persons=pd.DataFrame(persons, columns=["household_id", "age"]).assign(sex="male"),
        benchmarks=[{"department": "01", "sex": "male", "age": 30, "population": "many"}],
    )
    expected = [line for line in build(directory).output.splitlines() if line.startswith("PROBLEM")]
    with Cluster(tmp_path / "cluster", has_tls=False) as cluster:
        cluster.add_worker("--nthreads", "2")
        status, output = command(capsys, "build", directory, *cluster.options)
    assert status == 1 and len(expected) == 7
    assert [line for line in output.splitlines() if line.startswith("PROBLEM")] == expected


def test_every_table_of_households_is_built_by_the_workers():
    """Or else the coordinator would hold the country."""
    nodes = parsed_project().nodes.values()
    alone = {
        node.name
        for node in nodes
        if node.config.materialized in ("table", "sliced_table")
        and {"household_key", "household_id"} & {*node.columns}
        and not graph.runs_on_workers(node)
    }
    assert not alone
    is_sliced = {node.name: bool(graph.partition_of(node).slices) for node in nodes}
    assert is_sliced == {n.name: n.config.materialized == "sliced_table" for n in nodes}
