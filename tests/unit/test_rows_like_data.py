"""A row that looks like data is read, or stops the build until census.yml says what it is."""

import random
import re

import pytest

from one_input import read

HEAD = "household_id,sex,age,town,income"
BODY = ["1,male,30,La Paz,1200", "1,female,28,La Paz,900", "2,female,71,Sucre,15000"]


def persons(folder, lines, delimiter=",", **options):
    text = "\n".join(lines).replace(",", delimiter)
    return read(folder, {"persons.csv": text}, persons=options)


@pytest.mark.parametrize(
    "row",
    [
        "#3,male,40,Oruro,700,x",
        "# 3,male,40,El Alto,Norte,700",
        "#3,male,40,Oruro",
        "# withdrawn by the office: 3,male,40,Oruro,700,x",
    ],
)
def test_a_marked_record_stops_until_it_is_declared_a_comment(tmp_path, row):
    lines = [HEAD, BODY[0], row, *BODY[1:]]
    problem = persons(tmp_path, lines).problem
    assert "row 3 looks like data" in problem
    (mark,) = re.findall(r'`inputs.persons.comment` to "(.)"\.', problem)
    loaded = persons(tmp_path, lines, comment=mark)
    assert loaded.column("persons", "age") == [30, 28, 71]
    assert loaded.files[0]["left_out"].startswith("1 comment (row 3: #")


def test_the_stop_counts_the_regular_rows_that_its_remedy_would_cost(tmp_path):
    lines = [HEAD, *BODY, "#3,male,40,Oruro,700"]
    assert persons(tmp_path, lines).column("persons", "age") == [30, 28, 71, 40]
    assert persons(tmp_path, lines, comment="#").column("persons", "age") == [30, 28, 71]
    assert "leaves out 1 more" in persons(tmp_path, [*lines, "#4,male,9,Oruro,0,0"]).problem


def test_a_record_above_the_header_stops_until_rows_begins_at_the_header(tmp_path):
    lines = ["Census 2024", "9,male,50,Tarija,10", HEAD, *BODY]
    problem = persons(tmp_path, lines).problem
    assert "row 2 looks like data" in problem
    (rows,) = re.findall(r"`inputs.persons.rows` to (\S+)\.", problem)
    assert persons(tmp_path, lines, rows=rows).column("persons", "age") == [30, 28, 71]


def test_a_table_of_two_columns_and_large_figures_loses_no_row(tmp_path):
    table = "department,population\nBeni,480000\n#Pando,130,000\nOruro,570000\n"
    assert "row 3 looks like data" in read(tmp_path, {"department_totals.csv": table}).problem


def test_a_last_record_that_begins_like_a_footnote_is_not_dropped(tmp_path):
    lines = ["town,household_id,sex,age", "La Paz,1,male,30", "*San Jose,2,female,41"]
    assert persons(tmp_path, lines).column("persons", "age") == [30, 41]
    assert "row 3 has 5 cells" in persons(tmp_path, [*lines[:2], lines[2] + ",7"]).problem


@pytest.mark.parametrize("delimiter", ",;")
def test_titles_comments_and_notes_pass(tmp_path, delimiter):
    lines = [
        "# Exported on 3 May, 2024, by the office",
        "Table 4, Persons, 2024",
        "1,2,3,4,5",
        HEAD,
        BODY[0],
        "# batch 2, checked, twice, by two clerks, in 2024, as the manual says on page 12",
        "#",
        *BODY[1:],
        "* Incomes are monthly, in pesos, 2024",
        "Source: the office, census, 2024",
    ]
    loaded = persons(tmp_path, lines, delimiter)
    assert (loaded.column("persons", "age"), loaded.warnings) == ([30, 28, 71], [])


def test_no_record_is_lost_wherever_its_extra_cell_lies(tmp_path):
    rng = random.Random(1)
    for _ in range(25):
        cells = rng.choice(BODY).split(",")
        cells.insert(rng.randint(1, 5), rng.choice(["x", "7", "two words"]))
        lines = [HEAD, *BODY]
        lines.insert(rng.randint(0, 4), "#" + ",".join(cells))
        assert "looks like data" in persons(tmp_path, lines).problem
