import shutil
import subprocess
import sys
import zipfile

import pytest

from census_weights.common.paths import BUILD_OUTPUTS
from census_weights.settings import Settings, load_settings
from harness import ROOT
from releases import command


def test_query(example, capsys):
    sql = "select 'a,b' as text, null as nothing, count(*) > 0 as any_rows from weighted_persons"
    assert command(capsys, "query", example.folder.root, sql, "--csv") == (
        0,
        'text,nothing,any_rows\n"a,b",,True\n',
    )
    assert (
        "excellent" in command(capsys, "query", example.folder.release, "from estimate_total(1)")[1]
    )
    assert "linear" in command(capsys, "query", example.folder.root, "--work", "from settings")[1]


@pytest.mark.parametrize(
    ("sql", "expected"),
    [("delete from household_weights", "read-only"), ("from weighted_person", "weighted_persons")],
)
def test_query_errors(example, capsys, sql, expected):
    status, output = command(capsys, "query", example.folder.root, sql)
    assert status == 1
    assert expected in output


@pytest.mark.parametrize(
    ("arguments", "remedy"), [(["query", "select 1"], "build"), (["build"], "init")]
)
def test_a_missing_folder(tmp_path, capsys, arguments, remedy):
    status, output = command(capsys, arguments[0], tmp_path / "absent", *arguments[1:])
    assert status == 1
    assert f"census-weights {remedy}" in output
    assert not (tmp_path / "absent").exists()


def test_init_writes_the_defaults_and_never_overwrites(tmp_path, capsys):
    assert command(capsys, "init", tmp_path)[0] == 0
    assert load_settings(tmp_path) == Settings()
    (tmp_path / "census.yml").write_text("title: Mine")
    for arguments in ([], ["--example"]):
        assert command(capsys, "init", tmp_path, *arguments)[0] == 1
    assert [path.read_text() for path in tmp_path.iterdir()] == ["title: Mine"]


def test_help_imports_nothing_heavy():
    script = "import sys, census_weights.cli as c; c.parser(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "argparse" in modules
    assert not {"dbt", "duckdb", "numpy", "pydantic"} & set(modules)


def test_the_wheel_works_outside_the_checkout(tmp_path):
    left_out = shutil.ignore_patterns(".*", "target", "logs")
    checkout = shutil.copytree(ROOT, tmp_path / "checkout", ignore=left_out)
    for output in BUILD_OUTPUTS:  # As after `make build`.
        (checkout / "examples/simulated" / output).mkdir(exist_ok=True)
        (checkout / "examples/simulated" / output / "census.duckdb").touch()
    make_wheel = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(make_wheel, cwd=checkout, check=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        assert not [name for name in wheel.namelist() if name.endswith((".duckdb", ".pyc"))]
        wheel.extractall(tmp_path / "site")

    def python(*arguments):
        return subprocess.check_output(
            [sys.executable, *arguments], cwd=tmp_path, env={"PYTHONPATH": "site"}, text=True
        )

    where = "from census_weights.common.paths import dbt_project_dir; print(dbt_project_dir())"
    assert python("-c", where).startswith(str(tmp_path))
    python("-m", "census_weights", "init", "demo", "--example")
    assert "RELEASE" in python("-m", "census_weights", "build", "demo")
    assert "excellent" in python("-m", "census_weights", "query", "demo", "from estimate_total(1)")
