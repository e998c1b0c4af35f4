"""A release is one consistent build, whatever dbt was asked, and wherever the folder lies."""

import stat

import duckdb
import pytest

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt
from census_weights.release.manifest import read_manifest
from census_weights.release.verify import verify_inputs, verify_release
from harness import UNBOUNDED, build, parsed_project, snapshot, write_census
from test_graph import faults_of_the_graph

MEAN = "select estimate from indicator_estimates where statistic = 'mean' and domain = 'all'"
SETTINGS = UNBOUNDED | {"indicators": {"school": {"sql": "school"}}}


def write(directory, school):
    persons = [
        {"household_id": key, "department": "01", "segment_id": key % 2, "age": 30}
        | {"sex": "male", "school": school + key % 3 - 1}
        for key in range(12)
    ]
    benchmarks = [{"department": "01", "sex": "male", "age": 30, "population": 15}]
    write_census(directory, SETTINGS, persons=persons, benchmarks=benchmarks)
    (directory / "persons.csv").chmod(0o600)
    return directory


def dbt(folder, *arguments):
    """Whether the command succeeded, and what it said."""
    lines, manifest = [], parsed_project()

    def listen(event):
        if event.info.level != "debug":
            lines.append(event.info.msg)

    result = run_dbt(folder, arguments, listen, manifest.from_msgpack(manifest.to_msgpack()))
    return result.success, "\n".join([*lines, str(result.exception or "")])


@pytest.fixture(scope="module")
def census(tmp_path_factory):
    """In an oddly named folder, with private inputs, and its release behind a link."""
    base = tmp_path_factory.mktemp("one_build")
    directory = write(base / "census #2 [a*] 50%; it's", school=8)
    (directory / "release").symlink_to(base / "shelf" / "current")
    built = build(directory)
    assert built.ok, built.output
    return built


def test_the_graph_is_true_with_every_feature_off(census):
    assert faults_of_the_graph(census) == []


@pytest.mark.parametrize(
    ("arguments", "sentence"),
    [
        (["--empty"], "cannot be built with --empty"),
        (["--select", "household_weights+", "--vars", "{rounding.seed: 2}"], "would be ignored"),
    ],
)
def test_a_command_that_cannot_work_says_why_and_changes_nothing(census, arguments, sentence):
    ok, output = dbt(census.folder, "build", "--no-write-json", *arguments)
    assert not ok and sentence in output
    assert census.work(MEAN).estimate[0] == pytest.approx(8)


@pytest.mark.slow
def test_a_partial_build_publishes_nothing_and_a_whole_one_publishes_it_all(census):
    folder = census.folder
    before = snapshot(folder.release)
    write(folder.root, school=13)
    ok, output = dbt(folder, "build", "--no-write-json", "--select", "release")
    assert ok and "left as it was" in output
    ok, output = dbt(folder, "build", "--no-write-json", "--exclude", "indicator_estimates")
    assert ok and "left as it was" in output
    assert snapshot(folder.release) == before

    assert "(published; the one it replaces" in build(folder.root).output
    assert census.query(MEAN).estimate[0] == pytest.approx(13)
    assert folder.release.is_symlink()
    assert [path.name for path in folder.release.resolve().parent.iterdir()] == ["current"]
    (archived,) = folder.archive.iterdir()
    assert snapshot(archived) == before
    checks = [*verify_release(folder.release), verify_inputs(folder.release)]
    assert {check.status for check in checks} == {"ok"}
    with (folder.root / "persons.csv").open("a") as file:
        file.write("\n")
    assert read_manifest(folder.release).changed_inputs(folder.root) == ["persons.csv"]
    copies = [folder.work, folder.archive, folder.release]
    for path in [*copies, *(file for copy in copies for file in copy.rglob("*"))]:
        assert not stat.S_IMODE(path.stat().st_mode) & 0o077, path


def test_variables_reach_a_selection_that_starts_at_the_settings(census):
    assert build(census.folder.root, "settings", {"rounding.seed": 2}).ok
    assert census.work("select rounding_seed from settings").iloc[0, 0] == 2


@pytest.mark.slow
def test_a_retry_erases_nothing_and_says_what_it_does(tmp_path):
    folder = CensusFolder(write(tmp_path, school=8))
    assert not dbt(folder, "build", "--vars", "{rounding.sead: 2}")[0]
    ok, output = dbt(folder, "retry", "--state", str(folder.work / "target"))
    assert not ok and "`dbt retry` repeats the failed steps" in output
    assert "rounding.sead" in output and "Catalog Error" not in output


def test_a_folder_that_duckdb_cannot_use_gets_a_sentence(tmp_path):
    assert "Rename the folder" in build(write(tmp_path / "which?", school=8)).output


def test_the_docs_can_be_made_before_any_build(tmp_path):
    ok, output = dbt(CensusFolder(write(tmp_path, school=8)), "docs", "generate")
    assert ok, output


def test_a_repeated_key_gets_a_sentence(census):
    with duckdb.connect(census.folder.work_database) as database:
        database.execute(
            "insert into census.household_weights from census.household_weights limit 2"
        )
    output = build(
        census.folder.root,
        "published_households_keep_their_grain",
        command="test",
    ).output
    assert "`household_weights` has one row per household_" in output
    assert "and it has more, so nothing was published" in output
    assert "DIR" not in output and "census #2" in output
