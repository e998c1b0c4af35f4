"""Follows docs/tutorial.md in the system's own shell, and runs the examples of the other pages."""

import os
import re
import shutil
import subprocess
import sysconfig
import tomllib

import duckdb
import pandas as pd
import pytest
import yaml

from harness import ROOT
from releases import command

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
TUTORIAL = ROOT / "docs" / "tutorial.md"


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


def examples(language, *apart):
    return [
        pytest.param(code, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, (own, code) in enumerate(blocks(page))
        if own == language and page.name not in ("tutorial.md", *apart)
    ]


def test_the_tutorial_leads_from_raw_files_to_published_tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts"), prepend=os.pathsep)
    # They are meant for the user's own dbt project, and would stop ours.
    for name in ("DBT_TARGET", "DBT_ENGINE_TARGET", "DBT_PROFILE", "DBT_SELECT"):
        monkeypatch.setenv(name, "theirs")
    demo, printed, quoted, variables = tmp_path / "demo", "", [], {}
    for language, code in blocks(TUTORIAL):
        if language == "sh":
            for line in code.splitlines():
                run = subprocess.run(line, shell=True, capture_output=True, encoding="utf-8")
                assert run.returncode == 0, f"{line}\n{run.stdout}{run.stderr}"
                printed += run.stdout + run.stderr
        elif language == "yaml":
            settings = yaml.safe_load((demo / "census.yml").read_bytes()) | yaml.safe_load(code)
            (demo / "census.yml").write_text(yaml.safe_dump(settings), encoding="utf-8")
        elif language == "python":
            exec(code, variables)
        else:
            quoted += code.splitlines()
    # The figures follow the simulator's random numbers, which another NumPy may change.
    wording = re.compile(r"[-+]?\d[\d,.]*|\s+")
    assert not [line for line in quoted if wording.sub("", line) not in wording.sub("", printed)]

    truth = pd.read_csv(demo / "truth" / "population.csv").population.sum()
    whole = variables["census"].sql("from coverage_estimates where domain = 'all'").df().iloc[0]
    assert whole.enumerated < whole.population_ci_low < truth < whole.population_ci_high
    table = pd.read_csv(demo / "tables" / "population.csv")
    assert table["count"][0] == round(whole.population)
    assert (demo / "export" / "changes.xlsx").is_file()


@pytest.fixture
def demo(example, tmp_path, monkeypatch):
    """What `census-weights init demo --example` and a build leave."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(example.folder.root, "demo", ignore=shutil.ignore_patterns("work.duckdb"))
    return tmp_path / "demo"


@pytest.mark.parametrize("code", examples("sql", "dbt-package.md"))
def test_the_sql_examples_give_rows(example, code):
    for statement in duckdb.extract_statements(code):
        assert len(example.query(statement.query)), statement.query


def test_the_sql_for_a_dbt_project_is_that_of_the_tested_one():
    models = [path.read_text() for path in (ROOT / "tests/consumer/models").iterdir()]
    page = ROOT / "docs" / "guides" / "dbt-package.md"
    shown = [code for language, code in blocks(page) if language == "sql"]
    assert len(shown) == 2 and set(shown) <= set(models)


@pytest.mark.parametrize("code", examples("python"))
def test_the_python_examples_run_and_give_what_their_comments_say(demo, code):
    checked = re.sub(
        r"^( *)(\S+)  # (\[[\d., ]+\])$", r"\1assert \2 == approx(\3)", code, flags=re.M
    )
    variables = {"approx": pytest.approx}
    exec(checked, variables)
    assert len(variables) > 3


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize("code", examples("r"))
def test_the_r_examples_agree_with_the_release_after_a_narrow_export(demo, example, capsys, code):
    columns = ["--columns", "age", "years_of_schooling"]
    assert command(capsys, "export", demo, "--format", "csv", *columns)[0] == 0
    (demo / "run.R").write_text(f"options(digits = 10)\n{code}")
    run = subprocess.run(["Rscript", demo / "run.R"], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    own = example.query("from estimate_mean(years_of_schooling, subset := age >= 25)").iloc[0]
    found = list(map(float, run.stdout.split()[-2:]))
    assert found == pytest.approx([own.estimate, own.se_design], abs=1e-4)


def test_every_link_leads_somewhere():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return {re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings}

    broken = []
    for page in PAGES:
        for link in re.findall(r"\]\((?!https://)([^)\s]+)\)", page.read_text("utf-8")):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {link}")
    assert not broken


def test_the_package_and_the_dbt_project_have_one_version():
    package = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert yaml.safe_load((ROOT / "dbt_project.yml").read_text("utf-8"))["version"] == package
