"""Whole builds: a real census from its raw files, and this project as another's dbt package."""

import json
import os
import shutil
import subprocess
import sys

import duckdb
import pandas as pd
import pytest

from harness import REAL_DATA, ROOT, build, needs_real_data

# The arguments of each macro in a model, and in the release.
CALLS = {
    "total": ("'works -- a domain', subset='age > 1 or false'", "works"),
    "ratio": ("'works', '2', domain='sex'", "works, 2, domain := sex"),
    "difference": ("""'works', "sex = 'male'", 'true'""", "works, sex = 'male', true"),
    "quantile": ("'household_size', probability=0.9", "household_size, probability := 0.9"),
    "table": ("'sex', 'works'", "sex, works"),
    "sensitivity": ("'works', odds_ratio=2", "works, odds_ratio := 2"),
    "household_mean": ("'household_size'", "household_size"),
}


@needs_real_data
@pytest.mark.slow
def test_chile_builds_from_its_raw_files_through_the_example_settings(tmp_path):
    shutil.copy(ROOT / "examples" / "chile-2017" / "census.yml", tmp_path)
    for name in ("personas", "estimaciones_region.csv"):
        (tmp_path / name).symlink_to(REAL_DATA / "chile-2017" / name)
    built = build(tmp_path)
    assert built.ok, built.output
    figures = built.query("""
        select
            count(*), count(*) filter (is_certainty), sum(household_size) filter (is_certainty),
            sum(household_size), min(weight), count(*) filter (weight < 0.3 + 1e-9), max(weight),
            sum(weight), sum(weight * household_size)
        from household_weights""")
    assert list(figures.iloc[0]) == [
        89_632,
        54,
        9_286,
        269_691,
        pytest.approx(0.3),
        80,
        pytest.approx(2.825337, abs=1e-6),
        pytest.approx(91_729.575, abs=1e-3),
        pytest.approx(276_675, rel=1e-9),
    ]
    assert built.query("select max(ESCOLARIDAD) from weighted_persons").iloc[0, 0] < 99


def test_another_project_installs_it_from_git_and_weights_its_own_models(tmp_path):
    package, host = tmp_path / "package", tmp_path / "host"
    shutil.copytree(ROOT / "tests" / "consumer", host)
    for folder in ("models", "macros", "seeds", "tests/dbt"):
        shutil.copytree(ROOT / folder, package / folder)
    shutil.copy(ROOT / "dbt_project.yml", package)
    for macro, (arguments, _) in CALLS.items():
        call = f"select * from {{{{ census_weights.estimate_{macro}({arguments}) }}}}"
        (host / "models" / f"own_{macro}.sql").write_text(call)
    environment = {name: value for name, value in os.environ.items() if name != "CENSUS_DIR"}
    environment |= {"CENSUS_WEIGHTS_URL": package.as_uri(), "PYTHONPATH": str(ROOT / "python")}

    def run(folder, *command):
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr

    run(package, "git", "init", "--initial-branch", "main")
    run(package, "git", "add", ".")
    run(package, "git", "-c", "user.name=x", "-c", "user.email=x@example.org", "commit", "-m", "x")
    for command in ("deps", "build"):
        run(host, sys.executable, "-c", "from dbt.cli.main import cli; cli()", command)

    with duckdb.connect(host / "office.duckdb") as office:
        workers = office.sql("from workers order by sex").fetchall()
        shares = office.sql("select estimate, se > 0 from working_shares order by sex").fetchall()
        own = {macro: office.sql(f"from own_{macro}").df() for macro in CALLS}
    assert shares == [(pytest.approx(0.5), True)] * 2
    assert workers == [("female", pytest.approx(1.5)), ("male", pytest.approx(2.5))]
    release = host / "census" / "release"
    assert "stg_persons" in json.dumps(
        json.loads((release / "manifest.json").read_text())["inputs"]
    )
    with duckdb.connect(release / "census.duckdb", read_only=True) as published:
        assert published.sql("select sum(weight) from weighted_persons").fetchall() == [
            (pytest.approx(8),)
        ]
        for macro, (_, arguments) in CALLS.items():
            stored = published.sql(f"from estimate_{macro}({arguments})").df()
            pd.testing.assert_frame_equal(own[macro], stored, obj=macro)
