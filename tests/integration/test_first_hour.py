"""`check`, `build --trial`, the summary, and what is said of mistakes."""

import io
import re
import shutil
from types import SimpleNamespace

import pandas as pd
import pytest

from census_weights.cli import build as build_command
from census_weights.cli.progress import BUILD_STAGES, Progress
from census_weights.dbt_support import early_checks, runner
from census_weights.release.manifest import read_manifest
from harness import ROOT, UNBOUNDED, parsed_project, snapshot, write_census
from releases import command


@pytest.fixture(autouse=True)
def parse_once(monkeypatch):
    def run_dbt(folder, arguments, on_event=None, manifest=None):
        project = parsed_project()
        copy = project.from_msgpack(project.to_msgpack())
        return runner.run_dbt(folder, [*arguments, "--no-write-json"], on_event, copy)

    for module in (build_command, early_checks):
        monkeypatch.setattr(module, "run_dbt", run_dbt)
    monkeypatch.setattr(early_checks, "parse_project", lambda *_: parsed_project())


def census(directory, sexes=("male",) * 8, **settings):
    persons = [
        {"household_id": key, "department": "01", "segment_id": "1", "sex": sex, "age": 30}
        | {"school": key}
        for key, sex in enumerate(sexes)
    ]
    benchmarks = [{"department": "01", "sex": "male", "age": 30, "population": 10}]
    return write_census(directory, UNBOUNDED | settings, persons=persons, benchmarks=benchmarks)


def test_check_finds_every_problem_in_one_run(tmp_path, capsys):
    directory = census(
        tmp_path / "my census",
        sexes=["male"] * 7 + ["mael"],
        rounding={"sead": 2},
        indicators={name: {"sql": f"schol > {n}"} for n, name in enumerate("abcde")},
        domains=["regoin"],
        controls={"c": {"totals": "c.csv"}, "d": {"sql": "wgae", "totals": "c.csv"}},
        tables={"t": {"rows": ["tenure"]}},
    )
    (directory / "c.csv").write_text("total\n10\n")
    status, output = command(capsys, "check", directory)
    problems = [line for line in output.splitlines() if line.startswith("PROBLEM")]
    assert status == 1
    for mistake in ("sead", "mael", "schol", "regoin", "wgae", "tenure"):
        assert sum(mistake in line for line in problems) == 1, output
    assert len(problems) == 6, output
    assert "Likewise 4 more (`indicators.b.sql`;" in output
    assert f"census-weights query '{directory}/.work/check' --work" in output
    assert "DIR" not in output and "stage_one_weights" not in output
    assert not (directory / ".work" / "work.duckdb").exists()
    sql = "from census_checks.inputs_are_valid"
    assert "mael" in command(capsys, "query", directory / ".work/check", "--work", sql)[1]


def test_a_build_stops_at_a_faulty_expression_before_it_weights(tmp_path, capsys):
    status, output = command(capsys, "build", census(tmp_path, indicators={"a": {"sql": "schol"}}))
    assert status == 1
    assert output.count("PROBLEM") == 1 and "schol" in output
    assert " calibration_solution" not in output


@pytest.mark.slow
def test_a_trial_and_a_check_leave_the_release_alone(tmp_path, capsys):
    directory = shutil.copytree(ROOT / "tests/fixtures/estimation", tmp_path / "census")
    shutil.unpack_archive(ROOT / "tests/fixtures/releases/011cdf8.tar.xz", directory)
    release = snapshot(directory / "release")
    benchmarks = pd.read_csv(directory / "benchmarks.csv", dtype={"department": str})
    benchmarks.assign(population=2 * benchmarks.population).to_csv(
        directory / "double.csv", index=False
    )
    persons, people = len(pd.read_csv(directory / "persons.csv")), benchmarks.population.sum()

    trial = ["--trial", "double", "--vars", "{inputs.benchmarks.path: double.csv}"]
    status, output = command(capsys, "build", directory, *trial)
    assert status == 0, output
    assert f"{persons:,} counted, {2 * people:,.0f} weighted" in output
    assert f"weighted persons: {people:,.1f} -> {2 * people:,.1f}" in output
    assert "income, total, the country" in output and "benchmarks: of its totals" in output
    assert read_manifest(directory / "trials" / "double").row_counts["weighted_persons"] == persons

    work = (directory / ".work/work.duckdb").read_bytes()
    status, output = command(capsys, "check", directory)
    assert status == 0 and f"No problem found in {persons:,} persons" in output
    assert (directory / ".work/work.duckdb").read_bytes() == work
    assert snapshot(directory / "release") == release and not (directory / "archive").exists()


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        *((["--trial", name], "trial") for name in ("../release", "..", "a/b", "")),
        (["--vars", "rounding.seed=2"], "a space after each colon"),
    ],
)
def test_a_bad_option_builds_nothing(tmp_path, capsys, arguments, remedy):
    status, output = command(capsys, "build", tmp_path, *arguments)
    assert status == 1 and remedy in output
    assert not list(tmp_path.iterdir())


def test_an_interrupt_is_not_a_problem(tmp_path, capsys, monkeypatch):
    stopped = SimpleNamespace(success=False, result=None, exception=KeyboardInterrupt())
    monkeypatch.setattr(build_command, "run_dbt", lambda *_: stopped)
    status, output = command(capsys, "build", tmp_path)
    assert status == 130 and "interrupted" in output and "PROBLEM" not in output


def test_a_terminal_gets_a_line_per_stage(monkeypatch):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda _: True})()
    monkeypatch.setattr("sys.stderr", terminal)
    models = [model for _, model in BUILD_STAGES if model]
    assert set(models) | early_checks.WEIGHTING <= {n.name for n in parsed_project().nodes.values()}
    with Progress(BUILD_STAGES) as progress:
        for model in ["settings", *models, "release"]:
            data = SimpleNamespace(node_info=SimpleNamespace(node_name=model), status="success")
            for name in ("LogStartLine", "LogModelResult"):
                progress(SimpleNamespace(info=SimpleNamespace(name=name, msg=""), data=data))
    lines = [line.split("\r")[-1] for line in terminal.getvalue().split("\n")[:-1]]
    assert [re.findall(r"\] (.+?)  ", line)[0] for line in lines] == [
        "Starting",
        *(stage for stage, _ in BUILD_STAGES),
    ]
