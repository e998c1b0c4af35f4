"""The pieces of a cluster build, without dbt: parts, stored files, connections and workers."""

import ssl
import sys
from itertools import combinations, pairwise
from pathlib import Path

import duckdb
import pytest
from hypothesis import given
from hypothesis import strategies as st

from census_weights.cluster import connecting, storage, tasks, workers
from census_weights.cluster.catalog import Stored
from census_weights.cluster.connecting import Request, connected
from census_weights.cluster.parts import plan_parts
from census_weights.cluster.storage import await_files, finished, read_back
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


def test_local_workers_bear_a_silent_close_and_a_missing_one_is_told(monkeypatch):
    monkeypatch.setattr(workers, "JOINING_SECONDS", 0)

    def options(dask_worker):
        security = dask_worker.security
        both = security.get_connection_args("worker"), security.get_listen_args("worker")
        return [int(arguments["ssl_context"].options) for arguments in both]

    with connected(Request("local:1")) as client:
        (of_worker,) = client.run(options).values()
        of_client = client.connection_args["ssl_context"].options
        assert all(given & ssl.OP_IGNORE_UNEXPECTED_EOF for given in (*of_worker, of_client))
        assert Workers(client).shortfall(1) is None
        assert "Only 1 of the 2 workers" in Workers(client).shortfall(2)


def test_a_result_is_found_where_not_found_is_remembered(tmp_path, monkeypatch):
    """As on NFS, a name that was missed stays missed until its folder is listed."""
    missed, exists, iterdir = set(), Path.exists, Path.iterdir

    def remembering(path):
        missed.update(one for one in (path, *path.parents) if not exists(one))
        return not missed & {path, *path.parents}

    def listing(folder):
        missed.difference_update([one for one in missed if one.parent == folder])
        return iterdir(folder)

    file = tmp_path / "rows" / "00000.parquet"
    monkeypatch.setattr(storage, "VISIBLE_SECONDS", 0.3)
    with monkeypatch.context() as nfs:
        nfs.setattr(Path, "exists", remembering)
        nfs.setattr(Path, "iterdir", listing)
        assert await_files([file]) == [file]
        stored(tmp_path, "select 1")
        missed.update([file, file.parent])
        assert not file.exists()
        assert await_files([file]) == [] and file.exists()
