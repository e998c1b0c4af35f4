"""The pieces of a cluster build, without dbt: parts, stored files, connections and workers."""

import sys
from itertools import combinations, pairwise

import duckdb
import pytest
from hypothesis import given
from hypothesis import strategies as st

from census_weights.cluster import connecting, tasks, workers
from census_weights.cluster.catalog import Stored
from census_weights.cluster.connecting import Request, connected
from census_weights.cluster.parts import plan_parts
from census_weights.cluster.storage import finished, read_back
from census_weights.cluster.workers import ClusterError, Workers
from census_weights.common.errors import CensusError
from dask_processes import Cluster, write_keys
from releases import command


@given(st.lists(st.integers(1, 50), min_size=1, max_size=7), st.integers(1, 4))
def test_parts_are_runs_of_departments_and_the_largest_is_least(counts, wanted):
    sizes = [(f"d'{number}", count) for number, count in enumerate(counts)]
    parts = plan_parts(sizes, wanted)
    assert [code for part in parts for code in part.departments] == [code for code, _ in sizes]
    cuts = combinations(range(1, len(counts)), min(wanted, len(counts)) - 1)
    best = min(max(sum(counts[a:b]) for a, b in pairwise([0, *cut, None])) for cut in cuts)
    assert len(parts) <= wanted and max(part.households for part in parts) == best
    holders = " + ".join(f"({part.condition})::int" for part in parts)
    codes = "unnest(['', 'a', 'd''0', 'd''3', 'd''3x', 'é']) as codes (department)"
    assert duckdb.sql(f"select distinct {holders} from {codes}").fetchall() == [(1,)]


def stored(folder, sql, name="rows", **how):
    written = tasks.store(
        tasks.Setting(folder, 0o022, {}), 1, folder / name, tasks.Query([], sql, **how)
    )
    return written, [folder / name / file for file in written.files]


def test_files_give_back_every_value_and_type(tmp_path):
    sql = """select 2::hugeint ** 0 as one, 170141183460469231731687303715884105727 as "wide, ""x",
        [170141183460469231731687303715884105727] as list, 'b'::enum('a', 'b') as word,
        0.1::double as tenth, {'a': 1::tinyint} as nested"""
    written, files = stored(tmp_path, sql)
    back, given = duckdb.sql(read_back(files, written.columns[tasks.TABLE])), duckdb.sql(sql)
    assert (back.columns, back.types, back.fetchall()) == (
        given.columns,
        given.types,
        given.fetchall(),
    )
    assert finished(tmp_path / "rows") == written
    files[0].write_bytes(b"")
    assert finished(tmp_path / "rows") is None


def test_keys_run_on_from_part_to_part(tmp_path):
    queries = [f"select [key, 1] as keys from range(1, {end}) as t (key)" for end in (3, 1, 2)]
    made = [stored(tmp_path, sql, str(n), numbers="keys") for n, sql in enumerate(queries)]
    last_keys = [written.counts[tasks.TABLE] for written, _ in made]
    table = Stored({"keys": "BIGINT[]"}, [files for _, files in made], True, "keys", last_keys)
    assert duckdb.sql(table.of_country()).fetchall() == [([1, 1],), ([2, 1],), ([3, 3],)]


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        (["--cluster", "local:0"], "neither local:N"),
        (["--cluster", "local"], "neither local:N"),
        (["--cluster", ""], "neither local:N"),
        (["--cluster", "inproc://127.0.0.1:1"], "neither local:N"),
        (["--cluster", "tcp://127.0.0.1:1"], "is not encrypted"),
        (["--cluster", "127.0.0.1:1"], "needs TLS"),
        (["--cluster", "tls://127.0.0.1:1", "--allow-unencrypted"], "needs TLS"),
        (["--cluster", "127.0.0.1:1", "--tls-ca-file", "no", "--tls-cert", "no"], "Give PEM files"),
        (["--allow-unencrypted"], "need --cluster"),
    ],
)
def test_a_wrong_request_is_refused_before_any_work(tmp_path, capsys, options, remedy):
    status, output = command(capsys, "build", tmp_path, *options)
    assert status == 1 and remedy in output
    assert not list(tmp_path.iterdir())


def test_without_the_extra_it_says_what_to_install(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert (
        "census-weights[cluster]" in command(capsys, "build", tmp_path, "--cluster", "local:1")[1]
    )


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as running:
        running.add_worker()
        yield running


@pytest.fixture
def team(cluster):
    with connected(cluster.request) as client:
        yield Workers(client)


def test_a_stranger_s_certificate_is_refused(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(connecting, "CONNECT_SECONDS", 1)
    request = Request(cluster.address, cluster.keys[0], *write_keys(tmp_path)[1:])
    with pytest.raises(CensusError, match="No Dask scheduler answers"), connected(request):
        pass


def test_a_worker_with_another_version(team, tmp_path, monkeypatch):
    newer = workers.software() | {"duckdb": "9.9"}
    monkeypatch.setattr(workers, "software", lambda: newer)
    with pytest.raises(ClusterError, match=r"Worker tls.* another version \(duckdb \S+ for 9.9\)"):
        team.examine(tmp_path)


def test_a_worker_that_does_not_see_the_folder(team, tmp_path):
    assert team.examine(tmp_path) == 1
    for token in tmp_path.iterdir():
        token.unlink()
    call = (tasks.Query([], "select 1"),)
    with pytest.raises(ClusterError, match=f"cannot read and write {tmp_path} .* same path"):
        team.run(tasks.fetch, tasks.Setting(tmp_path, 0o022, {}), [call], [1], None)


def test_a_full_disk(team, small_disk):
    team.examine(small_disk)
    call = small_disk / "rows", tasks.Query([], "select hash(range) from range(20_000_000)")
    with pytest.raises(ClusterError, match="the disk is full"):
        team.run(tasks.store, tasks.Setting(small_disk, 0o022, {}), [call], [1], None)
    assert not list(small_disk.rglob("*.parquet"))


def test_a_user_s_mistake_comes_back_as_duckdb_s_own_error(team, tmp_path):
    team.examine(tmp_path)
    call = (tasks.Query([], "select 'x'::integer"),)
    with pytest.raises(duckdb.ConversionException):
        team.run(tasks.fetch, tasks.Setting(tmp_path, 0o022, {}), [call], [1], None)


def test_a_cluster_without_workers(tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "PATIENCE_SECONDS", 1)
    with (
        Cluster(tmp_path) as empty,
        connected(empty.request) as client,
        pytest.raises(ClusterError, match="has had no worker"),
    ):
        Workers(client).examine(tmp_path)
