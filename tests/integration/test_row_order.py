"""A release that was built on a cluster has its rows in another order, and gives the same."""

import pandas as pd
import pytest

from census_weights.cluster.graph import runs_on_workers
from census_weights.release.diff import compare
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading
from census_weights.release.verify import verify_release
from census_weights.report.facts import gather
from harness import parsed_project, snapshot
from releases import altered, command


def reversal(release):
    """SQL that turns round what the workers make, and the shapes, which no model sorts."""
    made = {node.name for node in parsed_project().nodes.values() if runs_on_workers(node)}
    tables = read_manifest(release).row_counts.keys() & {*made, "segment_shapes"}
    return "".join(
        f"create temporary table turned as from {table} order by rowid desc;"
        f"delete from {table}; insert into {table} from turned; drop table turned;"
        for table in tables
    )


@pytest.fixture(scope="module")
def releases(example, tmp_path_factory):
    release = example.folder.release
    return release, altered(release, tmp_path_factory.mktemp("order") / "r", reversal(release))


def files_of(capsys, releases, folder, *options):
    found = []
    for index, release in enumerate(releases):
        status, output = command(
            capsys, "export", release, *options, "--output", folder / str(index)
        )
        assert status == 0, output
        found.append(snapshot(folder / str(index)))
    return found


@pytest.mark.parametrize(
    "options",
    [
        ["csv", "--replicates", 3],
        ["geojson", "--columns", "rural"],
    ],
    ids=["replicates", "maps"],
)
def test_exports_are_the_same_files(releases, tmp_path, capsys, options):
    first, second = files_of(
        capsys, releases, tmp_path, "--format", *options, "--departments", "02", "03"
    )
    assert first.keys() == second.keys()
    for files in (first, second):  # A household's members come in the order of the release.
        files |= {n: sorted(files[n].splitlines()) for n in files if n.stem == "weighted_persons"}
    assert [name for name in first if first[name] != second[name]] == []


def test_the_report_has_the_same_facts(releases):
    facts = []
    for release in releases:
        with reading(release) as database:
            facts.append(gather(database))
    for found in facts:  # It is only looked up by segment.
        found["segment_values"].sort(key=lambda row: (row["department"], row["segment_id"]))
    for name, rows in facts[0].items():
        pd.testing.assert_frame_equal(
            pd.DataFrame(facts[1][name]), pd.DataFrame(rows), rtol=1e-9, obj=name
        )


def test_diff_finds_nothing(releases):
    assert not any(compare(*releases).values())


@pytest.mark.slow
def test_verify_names_the_same_faults(releases, tmp_path):
    sql = "update control_totals set rounded = rounded + 1"
    first, second = (
        [check for check in verify_release(altered(release, tmp_path / name, sql)) if check.details]
        for name, release in zip("ab", releases, strict=True)
    )
    assert first == second
    assert [check.name for check in first] == ["controls"]
