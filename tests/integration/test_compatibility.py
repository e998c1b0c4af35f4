"""What an earlier version stored still opens whole.

Each archive holds the `census.yml` and the release of tests/fixtures/estimation, as an earlier
version wrote them: the first of each format, and each released commit. That of a26ae7a also has
its tables, and their secret, which protects made-up people. They are never made again.
"""

import io
import shutil

import pandas as pd
import pytest

from census_weights.release.manifest import FORMAT_VERSION
from harness import ROOT, build
from releases import command

FIXTURES = ROOT / "tests" / "fixtures"
STORED = [*(f"format-{n}" for n in range(1, FORMAT_VERSION + 1)), "011cdf8", "a26ae7a"]


def unpacked(name, tmp_path):
    folder = shutil.copytree(FIXTURES / "estimation", tmp_path / "census")
    shutil.unpack_archive(FIXTURES / "releases" / f"{name}.tar.xz", folder)
    return folder


@pytest.fixture(params=STORED)
def stored(request, tmp_path):
    return unpacked(request.param, tmp_path)


def test_every_command_opens_a_stored_release(stored, capsys):
    status, output = command(capsys, "verify", stored)
    assert status == 0 and "4 of 4 input files" in output
    _, output = command(capsys, "query", stored, "--csv", "from estimate_total(income)")
    total, by_r = pd.read_csv(io.StringIO(output)), pd.read_csv(stored / "expected.csv")
    for column in ("estimate", "se_design"):
        assert total[column][0] == pytest.approx(by_r[column][0], rel=1e-8)
    assert command(capsys, "export", stored)[0] == 0
    exported = pd.read_parquet(stored / "export" / "weighted_persons.parquet")
    assert len(exported) == len(pd.read_csv(stored / "persons.csv"))
    assert command(capsys, "report", stored)[0] == 0


@pytest.mark.parametrize(
    "name", [*(pytest.param(name, marks=pytest.mark.slow) for name in STORED[:-1]), STORED[-1]]
)
def test_stored_settings_give_the_same_estimates_and_keep_every_column(name, tmp_path, capsys):
    stored = unpacked(name, tmp_path)
    columns = "select table_name, column_name, data_type from duckdb_columns() where not internal"
    before = command(capsys, "query", stored, "--csv", columns)[1].splitlines()
    assert build(stored).ok
    assert set(before) <= set(command(capsys, "query", stored, "--csv", columns)[1].splitlines())
    (archived,) = (stored / "archive").iterdir()
    changes = command(capsys, "diff", archived, stored)[1]
    assert "Weights: no change" in changes and "Estimates: no change" in changes


def test_a_stored_secret_gives_the_stored_figures(tmp_path, capsys):
    folder = unpacked("a26ae7a", tmp_path)

    def figures():
        files = (folder / "tables" / f"{name}.csv" for name in ("by_segment", "homes"))
        return [pd.read_csv(file).loc[:, :"count"].to_dict() for file in files]

    published = figures()
    assert command(capsys, "tables", folder)[0] == 0
    assert figures() == published
    assert len(list(folder.glob("tables/editions/*/homes.csv"))) == 1
