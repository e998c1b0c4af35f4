"""`compare`, on trials whose figures are changed by known amounts."""

import json
import shutil

import duckdb
import openpyxl
import pytest

from census_weights.compare import compare_trials
from releases import altered, command

NATIONAL = "indicator = 'income' and statistic = 'total' and domain = 'all'"
TRIAL = "moved"


@pytest.fixture
def folder(small, tmp_path):
    """The trial moves one total by three standard errors, and another figure by half of one."""
    altered(small.folder.release, tmp_path / "release")
    moves = f"""
        update indicator_estimates set estimate = estimate + 3 * se, ci_low = ci_low + 3 * se,
            ci_high = ci_high + 3 * se where {NATIONAL};
        update indicator_estimates set estimate = estimate + se / 2 where indicator = 'employed';
        update household_weights set weight = 2"""
    altered(small.folder.release, tmp_path / "trials" / TRIAL, moves, title="=1+1")
    return tmp_path


def tables(folder):
    return {table.title: table for table in compare_trials(folder).tables}


def figures(table, *key):
    [row] = [row for row in table.rows if tuple(row[: len(key)]) == key]
    return [cell.value for cell in row[-2:]]


def test_only_what_moves_by_more_than_its_error_is_listed(folder):
    found = tables(folder)
    [move] = found["Moves"].rows
    assert move[:3] == ["income", "total", "the country"] and move[3].value == pytest.approx(3)
    assert found["Settings"].rows == [["title", "null", "=1+1"]]
    assert figures(found["Weights"], "Kish's effect")[1] == pytest.approx(1)
    assert figures(found["Weights"], "Weighted households")[1] == 2 * 156
    assert "Scores" not in found


def test_a_table_of_true_values_scores_each_method(folder, small):
    [(total, se)] = small.query(
        f"select estimate, se from indicator_estimates where {NATIONAL}"
    ).values
    (folder / "truth").mkdir()
    (folder / "truth/indicators.csv").write_text(
        f"indicator,domain,domain_value,total,asked,mean\nincome,all,all,{total - se},1,\n"
    )
    scores = tables(folder)["Scores by indicator"]
    error = se / (total - se)
    assert figures(scores, "income", "total", "bias") == pytest.approx([error, 4 * error])
    assert figures(scores, "income", "total", "coverage") == [1, 0]
    assert "does not tell of employed, large, nobody" in compare_trials(folder).notes[0]


def test_true_records_score_every_domain(folder, small):
    """If nobody was missed, the truth is the unweighted count."""
    (folder / "truth").mkdir()
    with duckdb.connect(folder / "release/census.duckdb", read_only=True) as db:
        db.sql("select household_id, department, area from weighted_households").to_parquet(
            str(folder / "truth/households.parquet")
        )
        db.sql("select household_id, sex, age, income, employed from weighted_persons").to_parquet(
            str(folder / "truth/persons.parquet")
        )
    persons, estimates = (
        small.query("from weighted_persons"),
        small.query("from indicator_estimates"),
    )
    totals = estimates.query("indicator == 'income' and statistic == 'total'")
    errors = [
        row.estimate
        / persons.income[persons.assign(all="all")[row.domain] == row.domain_value].sum()
        - 1
        for row in totals.itertuples()
    ]
    found = figures(tables(folder)["Scores by indicator"], "income", "total", "error")[0]
    assert found == pytest.approx((sum(e * e for e in errors) / len(errors)) ** 0.5)


def test_the_command_prints_and_writes_a_workbook(folder, example, capsys):
    altered(example.folder.release, folder / "trials" / "other")
    status, text = command(capsys, "compare", folder)
    assert status == 0 and "`other` was built from other files" in text
    agreeing = example.query("select sum(final_agrees::int)::int, count(*) from pes_comparison")
    assert "{} of {}".format(*agreeing.iloc[0]) in text
    book = openpyxl.load_workbook(folder / "export/comparison.xlsx")
    assert [cell.value for cell in book["Indicators"][1]][3:5] == ["release", "release se"]
    [title] = [row[2] for row in book["Settings"].rows if row[0].value == "title"]
    assert (title.value, title.data_type) == ("=1+1", "s")


def test_a_folder_without_trials_or_a_release_says_what_to_do(folder, capsys):
    shutil.rmtree(folder / "trials")
    status, text = command(capsys, "compare", folder)
    assert status == 0 and f"build {folder} --trial NAME" in text
    status, text = command(capsys, "compare", folder / "export")
    assert status == 1 and "neither a release nor trials" in text


def test_a_change_in_any_file_of_an_input_is_noted(folder):
    for release, digest in ((folder / "release", "a"), (folder / "trials" / TRIAL, "b")):
        manifest = json.loads((release / "manifest.json").read_text("utf-8"))
        manifest["inputs"].insert(0, {"input": "persons", "path": "part.csv", "sha256": digest})
        (release / "manifest.json").write_text(json.dumps(manifest), "utf-8")
    assert "other files than `release` (persons)" in " ".join(compare_trials(folder).notes)
