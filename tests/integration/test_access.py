"""No copy of confidential data is more open than its source, or than what it replaces."""

import os
import shutil
import stat

import pytest

from census_weights.common.access import limit_access
from census_weights.common.files import staged
from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder
from census_weights.dbt_support.privacy import guard_copies, guard_work
from census_weights.settings import Settings
from harness import build

pytestmark = pytest.mark.skipif(os.name != "posix", reason="permissions are those of POSIX")


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def make(path, permissions, folder=0o755):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.parent.chmod(folder)
    path.touch()
    path.chmod(permissions)
    return path


@pytest.mark.parametrize(
    ("source", "its_folder", "expected"),
    [
        (0o644, 0o755, (0o775, 0o664)),
        (0o444, 0o755, (0o775, 0o664)),
        (0o640, 0o755, (0o770, 0o660)),
        (0o600, 0o755, (0o700, 0o600)),
        (0o644, 0o700, (0o700, 0o600)),
        (0o644, 0o750, (0o770, 0o660)),
    ],
)
def test_a_copy_is_closed_to_whoever_cannot_read_its_source(tmp_path, source, its_folder, expected):
    copy = make(tmp_path / "copy" / "file", 0o664, 0o775)
    limit_access(copy.parent, [make(tmp_path / "vault" / "persons.csv", source, its_folder)])
    assert (mode(copy.parent), mode(copy)) == expected


def test_a_copy_takes_the_group_of_its_source(tmp_path):
    if os.geteuid():
        pytest.skip("needs the right to give a file any group")
    source, other = make(tmp_path / "a", 0o640), make(tmp_path / "b", 0o640)
    copy = make(tmp_path / "copy", 0o644)
    os.chown(source, -1, 1234)
    limit_access(copy, [source])
    assert (mode(copy), copy.stat().st_gid) == (0o640, 1234)
    limit_access(copy, [source, other])
    assert mode(copy) == 0o600


def test_written_files_are_no_more_open_than_the_release_or_what_they_replace(tmp_path):
    release = make(tmp_path / "release" / "census.duckdb", 0o644, 0o750)
    for _ in range(2):
        with staged(tmp_path / "export", like=release) as scratch:
            for name in "ab":
                make(scratch / name, 0o666, 0o700)
        found = [mode(tmp_path / "export" / name) for name in "ab"]
        (tmp_path / "export" / "a").chmod(0o600)
    assert found == [0o600, 0o660]
    assert not mode(tmp_path / "export") & 0o007


@pytest.mark.parametrize(
    ("inputs", "file"),
    [
        ({}, "persons.csv.gz"),
        ({"persons": {"path": "parts/*.csv"}}, "parts/1.csv"),
        ({"persons": {"path": "censo [2023]/*.csv"}}, "censo [2023]/1.csv"),
        ({"persons": {"path": "parts\\*.csv"}}, "parts/1.csv"),
        ({}, "Segment Shapes.geojson"),
        ({"households": {"path": "../elsewhere/h.sav"}}, "../elsewhere/h.sav"),
    ],
)
def test_the_scratch_space_is_closed_before_anything_is_read(tmp_path, inputs, file):
    folder = CensusFolder(tmp_path / "census")
    left = make(folder.work / "inputs" / "persons.parquet", 0o644)
    settings = Settings.model_validate({"inputs": inputs})
    source = make(folder.root / file, 0o644)
    assert guard_work(folder, settings) == 0
    source.chmod(0o600)
    assert guard_work(folder, settings) == 0o077
    assert (mode(folder.work), mode(left)) == (0o700, 0o600)


@pytest.mark.parametrize(("trial", "expected"), [("", 0o600), ("b", 0o644)])
def test_earlier_copies_are_closed_with_the_release_but_not_with_a_trial(tmp_path, trial, expected):
    folder = CensusFolder(tmp_path, trial)
    earlier = [
        make(tmp_path / name / "file", 0o644) for name in ("archive/a", "trials/a", "export")
    ]
    published = make(folder.destination / "file", 0o644)
    guard_copies(folder, [make(tmp_path / "persons.csv", 0o600)])
    assert [mode(path) for path in (published, *earlier)] == [0o600, *[expected] * 3]


@pytest.mark.slow
def test_a_build_closes_the_archive_after_an_input_is_closed(small, tmp_path):
    root = tmp_path / "census"
    shutil.copytree(small.folder.root, root, ignore=shutil.ignore_patterns(*BUILD_OUTPUTS))
    for copy in ("release", "archive/earlier"):
        shutil.copytree(small.folder.release, root / copy)
    (root / "persons.csv").chmod(0o600)
    assert build(root).ok
    copies = [path for name in ("release", "archive") for path in (root / name).rglob("*")]
    assert not [path for path in copies if mode(path) & 0o077]
