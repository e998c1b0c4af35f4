"""`export --replicates`: the files, and the errors that R and svy find with them."""

import re
import shutil
import subprocess

import duckdb
import numpy as np
import pandas as pd
import pyreadstat
import pytest

from census_weights.export import statistical
from census_weights.export.replicates import writing
from harness import build, write_census
from releases import command

EXPRESSIONS = ("1", "1 / household_size", "(household_size = 1)::int", "employed::int")


def exported(capsys, folder, output, file_format, count, *options):
    arguments = ["--format", file_format, "--replicates", count, "--output", output, *options]
    status, text = command(capsys, "export", folder.root, *arguments, "--columns", "age")
    assert status == 0, text
    path = output / f"replicate_weights.{file_format}"
    if file_format == "csv":
        frame = duckdb.read_csv(path, dtype={"household_id": "varchar"}).df()
    elif file_format == "sav":
        frame = pyreadstat.read_sav(path)[0]
    else:
        frame = (pd.read_stata if file_format == "dta" else pd.read_parquet)(path)
    assert list(frame) == ["household_id", *(f"replicate_{n + 1}" for n in range(count))]
    return frame.set_index("household_id")


def moves_of_totals(built, replicates, expression, domain):
    """Replicate less estimate, with a row per domain."""
    rows = built.query(f"""
        select household_id, weight, ({domain})::varchar as domain,
            coalesce(sum({expression}), 0) as y
        from weighted_persons group by all""")
    moves = replicates.loc[rows.household_id].to_numpy() - rows.weight.to_numpy()[:, None]
    return pd.DataFrame(moves * rows.y.to_numpy()[:, None]).groupby(rows.domain).sum()


def error_ratios(built, replicates, expressions, domain):
    """The replicates' standard error over `se`, for every total that has one."""
    ratios = []
    for expression in expressions:
        errors = np.sqrt(
            4 * (moves_of_totals(built, replicates, expression, domain) ** 2).mean(axis=1)
        )
        se = built.query(f"from estimate_total({expression}, domain := {domain})")
        se = se.set_index("domain_value").se
        ratios += (errors / se)[se > 1e-2].tolist()
    return np.array(ratios)


def test_replicates_are_positive_and_calibrated_and_give_se(example, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(writing, "BLOCK_BYTES", 10_000_000)
    replicates = exported(capsys, example.folder, tmp_path, "parquet", 200)
    households = example.query("from household_weights").set_index("household_id")
    assert sorted(replicates.index) == sorted(households.index)
    assert replicates.min(axis=None) > 0
    assert (replicates[households.is_certainty] == 1).all(axis=None)
    assert (
        moves_of_totals(example, replicates, "1", "department || sex").abs().max(axis=None) < 1e-8
    )
    assert error_ratios(example, replicates, EXPRESSIONS, "'all'") == pytest.approx(1, abs=0.15)
    for domain in ("department", "department || segment_id"):
        ratios = error_ratios(example, replicates, EXPRESSIONS[::2], domain)
        assert np.median(ratios) == pytest.approx(1, abs=0.02)
        assert np.mean(np.abs(ratios - 1) < 0.15) > 0.97


def test_every_format_and_part_has_the_same_replicates(example, tmp_path, capsys):
    whole = exported(capsys, example.folder, tmp_path, "parquet", 3)
    for file_format in ("csv", "sav", "dta"):
        part = exported(capsys, example.folder, tmp_path, file_format, 3, "--departments", "03")
        assert 0 < len(part) < len(whole)
        assert (part.to_numpy() == whole.loc[part.index].to_numpy()).all()
    assert not exported(capsys, example.folder, tmp_path, "parquet", 3, "--seed", 1).equals(whole)
    _, output = command(
        capsys, "export", example.folder.root, "--output", tmp_path, "--columns", "age"
    )
    assert "from an earlier export" in output


def lines_for(program, example, capsys, output, file_format):
    """The export's own lines, and the households and replicates to check them with."""
    replicates = exported(capsys, example.folder, output, file_format, 12, "--departments", "03")
    text = (output / f"replicate_weights_{file_format}.txt").read_text(encoding="utf-8")
    households = example.query("from household_weights where department = '03'")
    weights = np.column_stack([households.weight, replicates.loc[households.household_id]])
    lines = re.search(rf"## {program}\n(.*?)(##|\Z)", text, re.DOTALL)[1]
    return lines, households.household_size.to_numpy(), weights


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_the_lines_for_a_large_census_in_r(example, tmp_path, capsys):
    lines, sizes, weights = lines_for("Large censuses in R", example, capsys, tmp_path, "csv")
    code = lines[lines.index("persons <-") :] + "cat(sprintf('%.12g', se))"
    (tmp_path / "run.R").write_text(code)
    run = subprocess.run(["Rscript", "run.R"], cwd=tmp_path, capture_output=True, text=True)
    assert float(run.stdout) == pytest.approx(with_error(weights[sizes == 1].sum(axis=0))[1])


def with_error(statistics):
    return statistics[0], np.sqrt(4 * np.mean((statistics[1:] - statistics[0]) ** 2))


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
@pytest.mark.parametrize(("file_format", "package"), [("csv", "survey"), ("dta", "haven")])
def test_the_lines_for_r(example, tmp_path, capsys, file_format, package):
    lines, sizes, weights = lines_for("R", example, capsys, tmp_path, file_format)
    (tmp_path / "run.R").write_text(
        f"if (!requireNamespace('{package}')) quit(status = 9)"
        f"\n{lines}\nfound <- svytotal(~I(household_size == 1), design)"
        "\ncat(sprintf('%.12g', c(coef(found)[2], SE(found)[2])))"
    )
    run = subprocess.run(["Rscript", "run.R"], cwd=tmp_path, capture_output=True, text=True)
    if run.returncode == 9:
        pytest.skip("R lacks a package")
    assert run.returncode == 0, run.stderr
    found = list(map(float, run.stdout.split()[-2:]))
    assert found == pytest.approx(with_error((sizes == 1) @ weights), rel=1e-9)


@pytest.mark.parametrize("file_format", ["parquet", "csv", "sav", "dta"])
def test_the_lines_for_svy(example, tmp_path, capsys, monkeypatch, file_format):
    pytest.importorskip("svy")
    lines, sizes, weights = lines_for("Python", example, capsys, tmp_path, file_format)
    monkeypatch.chdir(tmp_path)
    exec(lines, names := {})
    (found,) = names["estimate"].estimates
    expected = with_error(sizes**2 @ weights / (sizes @ weights))
    assert (found.est, found.se) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ([1], "takes from 2 to 10,000"),
        ([40_000, "--format", "dta"], "takes from 2 to 10,000"),
        ([80, "--format", "sav"], "holds at most"),
        ([80, "--format", "xlsx"], "xlsx holds estimates"),
        ([80, "--seed", -1], "--seed cannot be -1"),
        ([80], "GB free"),
    ],
)
def test_refusals_come_before_any_work(example, tmp_path, capsys, monkeypatch, options, expected):
    monkeypatch.setattr(statistical, "MAX_GIGABYTES", 0.01)
    almost_full = shutil.disk_usage(tmp_path)._replace(free=1_000_000)
    monkeypatch.setattr(shutil, "disk_usage", lambda _: almost_full)
    arguments = ["--output", tmp_path / "out", "--replicates", *options]
    status, output = command(capsys, "export", example.folder.root, *arguments)
    assert (status, expected in output) == (1, True), output
    assert not list(tmp_path.iterdir())


def test_fitted_propensities_and_further_controls(example, tmp_path, capsys):
    """The omitted part is calibrated, also to totals that span departments or have an error."""
    part = "where department in ('02', '03', '04')"
    persons = example.query(f"from weighted_persons {part}")
    households = example.query(f"from weighted_households {part}")
    benchmarks = example.query(
        f"select department, sex, age_from as age, population from population_benchmarks {part}"
    )
    rooms = (households.weight * households.rooms).groupby(households.department).sum()
    inputs = {
        "persons": persons[["household_id", "sex", "age", "employed"]],
        "households": households[
            ["household_id", "department", "segment_id", "mode", "linked", "rooms"]
        ],
        "benchmarks": benchmarks,
        "workers": {
            "total": [persons.weight[persons.employed.eq(True).fillna(False)].sum()],
            "se": 100,
        },
        "rooms": rooms.rename("total").reset_index(),
    }
    settings = {
        "propensity": {
            "model": "fitted",
            "covariates": {"rooms": {"unit": "household", "sql": "rooms"}},
        },
        "calibration": {"adjust": "omitted"},
        "controls": {
            "workers": {"sql": "employed", "totals": "workers.csv"},
            "rooms": {
                "unit": "household",
                "sql": "rooms",
                "by": "department",
                "totals": "rooms.csv",
            },
        },
    }
    built = build(write_census(tmp_path / "census", settings, **inputs))
    assert built.ok, built.output
    replicates = exported(capsys, built.folder, tmp_path, "parquet", 200)
    assert replicates.min(axis=None) > 0
    moves = moves_of_totals(built, replicates, "employed::int", "'all'")
    assert moves.abs().to_numpy() == pytest.approx(50)
    moves = moves_of_totals(built, replicates, "rooms / household_size", "department")
    assert moves.abs().max(axis=None) < 1e-6
    for domain in ("department", "department || segment_id"):
        ratios = error_ratios(built, replicates, EXPRESSIONS[1::2], domain)
        assert np.median(ratios) == pytest.approx(1, abs=0.03)
        assert np.mean(np.abs(ratios - 1) < 0.15) > 0.97
