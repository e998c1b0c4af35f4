"""What surrounds a population table is left out, and its labels are read or asked for."""

from datetime import date

import pytest

from one_input import read
from remedies import suggested
from test_input_files import workbook
from test_published_tables import AGES, DETAIL, MEN, RIGHT, WOMEN, YEAR, across, each

BODY = each("{a},{m},{f}")
OTHER = each("{a},1,2")


def table(folder, content, **options):
    return read(folder, {"benchmarks.csv": content}, benchmarks=options)


def panel(*years):
    figures = "".join(",{m},{f}" if year == 2023 else ",1,2" for year in years)
    top = "".join(f",{year}," for year in years)
    return f"Idade{top}\n{',Homens,Mulheres' * len(years)}\n{each('{a}' + figures)}\n"


def by_year(template):
    return "".join(template.format(y) + (BODY if y == 2023 else OTHER) for y in (2022, 2023, 2024))


def headed(template, sexes):
    cells = (template.format(sex=sex, age=age) for sex in sexes for age in AGES)
    return f"{across(cells)}\n{across(MEN, WOMEN)}\n"


PANELS = "População\n" + panel(2020, 2021) + panel(2022, 2023) + panel(2024) + "Fonte: Censo\n"
LAYOUTS = {
    "stray quotes in notes": (
        '"The "usual" residents, by age"\nage,male,female\n'
        + BODY
        + 'Notes:\n1,"On 1 May, 2020, "men" meant, in short, males."\n2,"Never closed\n',
        {},
    ),
    "rows of units": (
        f"age,male,female\n,Number,\n{BODY},Years,\nMean age,9.5,9.7\n",
        {},
    ),
    "panels of years": (PANELS, YEAR),
    "the first panel": (panel(2023) + panel(2024), YEAR),
    "a panel by its headings": (
        PANELS,
        {"columns": {"male": "2023 Homens", "female": "2023 Mulheres"}},
    ),
    "a panel far down": ("".join(map(panel, range(2000, 2025))), YEAR),
    "years above the stub's heading": (by_year(",{},\nage,male,female\n"), YEAR),
    "years in titles": (by_year("Residents in {}\nage,male,female\n"), YEAR),
    "years as sections": ("age,male,female\n" + by_year("{},,\n"), YEAR),
    "panels with sections": (
        "age,2021,2022\nMen\n" + OTHER + "Women\n" + OTHER + "age,2023,2024\nMen\n"
        + each("{a},{m},1") + "Women\n" + each("{a},{f},1"),
        YEAR,
    ),
    "a sex between year and age": (headed("2023년_{sex}_{age}세", "남여"), YEAR),
    "the same without spaces": (headed("2023年{sex}{age}歳", "男女"), {}),
    "the same in words of one's own": (
        headed("2023_{sex}_{age}", ("wanaume", "wanawake")),
        {"codes": {"sex": {"wanaume": "male", "wanawake": "female"}}},
    ),
    "Dutch letters": ("Leeftijd,M,V\n" + BODY, {}),
    "Spanish letters": ("Edad,V,M\n" + BODY, {}),
    "ages without a heading": (",male,female\n" + BODY, {}),
    "a row index before the ages": (",age,male,female\n" + each("{m},{a},{m},{f}"), {}),
    "a repeated heading, by position": (
        "age,Men,Women,Men,Women\n" + each("{a},1,2,{m},{f}"),
        {"columns": {"male": "column_4", "female": "column_5"}},
    ),
    "a repeated heading in a long table": (
        "Title,,,\nsex,age,N,N\n" + each("1,{a},1,{m}\n2,{a},2,{f}"),
        {"columns": {"population": "column_4"}},
    ),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_table(tmp_path, layout):
    content, options = LAYOUTS[layout]
    loaded = table(tmp_path, content, **options)
    assert loaded.rows(DETAIL) == RIGHT
    assert loaded.warnings == []


def test_panels_are_listed_and_each_way_to_pick_one_works(tmp_path):
    text = panel(2022) + panel(2023)
    problem = table(tmp_path, text).problem
    assert "2022 (rows 1-7) and 2023 (rows 9-15)" in problem
    assert table(tmp_path, text, rows="9-15").rows(DETAIL) == RIGHT
    assert "1 other panel (2022 (rows 1-7))" in table(tmp_path, text, **YEAR).files[0]["left_out"]


def test_a_count_that_looks_like_a_year_begins_no_panel(tmp_path):
    loaded = table(tmp_path, "sex,age,2022,2023\n1,0,1990,2001\n1,1+,1995,2023\n", **YEAR)
    assert loaded.column("benchmarks", "population") == [2001, 2023]


@pytest.mark.parametrize("row", ['"20 "and" over","15","25"', '"20 years and over,15,25'])
def test_a_row_of_figures_with_stray_quotes_is_no_footnote(tmp_path, row):
    assert "line 3 opens a quote" in table(tmp_path, f"age,male,female\n0-19,1,2\n{row}\n").problem


def test_rows_under_another_unit_are_not_read_as_under_the_first(tmp_path):
    loaded = table(tmp_path, "age,male,female\n,persons,\n0-19,1,2\n,thousands,\n20+,3,4\n")
    unread = loaded.rows("select _given_population from benchmarks where population is null")
    assert ("thousands",) in unread


def test_single_years_without_a_heading_are_ages_and_a_row_index_is_not(tmp_path):
    loaded = table(tmp_path, ",male,female\n0,1,2\n1,3,4\n2,5,6\n")
    assert sorted(loaded.rows("select age, sum(population) from benchmarks group by 1")) == [
        (0, 3),
        (1, 7),
        (2, 11),
    ]
    indexed = table(tmp_path, ",Umri,male,female\n0,5,1,2\n1,6,3,4\n2,7,5,6\n")
    assert "no column `age`" in indexed.problem


def test_a_repeated_heading_is_picked_as_the_message_says(tmp_path):
    text = "age,Men,Women,Men,Women\n" + each("{a},1,2,{m},{f}")
    (answer,) = suggested(table(tmp_path, text).problem, "columns")
    assert table(tmp_path, text, **answer).rows(DETAIL) == RIGHT


def test_a_whole_heading_takes_the_age_that_codes_give_it(tmp_path):
    text = headed("2023_{sex}_{age}", ("men", "women")).replace("20+", "rest")
    assert '{"2023_men_rest": 80+}' in table(tmp_path, text).problem
    codes = {"age": {"2023_men_rest": "20+", "2023_women_rest": "20+"}}
    assert table(tmp_path, text, codes=codes).rows(DETAIL) == RIGHT


@pytest.mark.parametrize(
    ("text", "male", "female"),
    [
        ("age,M,V\n" + BODY, "M", "V"),
        ("age,V,M\n" + BODY, "V", "M"),
        ("age,M,K\n" + BODY, "M", "K"),
        ("age,M,Ž\n" + BODY, "M", "Ž"),
        ("sex,age,population\n" + each("M,{a},{m}\nV,{a},{f}"), "M", "V"),
        ("sex,age,population\n" + each("M,{a},{m}\nNaine,{a},{f}"), "M", "Naine"),
        (headed("2023_{sex}_{age}", "LP"), "L", "P"),
    ],
)
def test_letters_in_doubt_are_asked_for(tmp_path, text, male, female):
    assert "inputs.benchmarks.codes.sex" in table(tmp_path, text).problem
    codes = {"sex": {male: "male", female: "female"}}
    assert table(tmp_path, text, codes=codes).rows(DETAIL) == RIGHT


def persons(folder, heading, first, second, codes=None):
    text = f"household_id,age,{heading}\n1,5,{first}\n1,5,{second}\n"
    options = {"columns": {"sex": heading}, "codes": {"sex": codes or {}}}
    return read(folder, {"persons.csv": text}, persons=options)


@pytest.mark.parametrize("case", ["Geslacht M V", "Sexo V M", "Sexo V Mujer", "Geslacht Man Vrouw"])
def test_the_heading_tells_the_language_of_a_letter(tmp_path, case):
    assert persons(tmp_path, *case.split()).column("persons", "sex") == ["male", "female"]


@pytest.mark.parametrize(
    ("male", "female", "codes"),
    [("M", "V", {}), ("M", "V", {"M": "male"}), ("F", "N", {"N": "female"}), (0, 1, {0: "male"})],
)
def test_codes_of_persons_in_doubt_are_asked_for(tmp_path, male, female, codes):
    assert "inputs.persons.codes.sex" in persons(tmp_path, "Q1", male, female, codes).problem
    settled = persons(tmp_path, "Q1", male, female, {male: "male", female: "female"})
    assert settled.column("persons", "sex") == ["male", "female"]


def dated(five, ten):
    return "age,male,female\n" + BODY.replace("5-9", five).replace("10-14", ten)


DAYS = ("0-4", date(2024, 9, 5), date(2014, 10, 1), *AGES[3:])
DATES = [
    dated("05-Sep", "Oct-14"),
    dated("9-May", "14-Oct"),
    dated("05. Sep", "Okt 14"),
    dated("05/set", "out/14"),
    dated("5/9/2024", "10/14/2024"),
    dated("5月9日", "10月14日"),
    f"sex,0-4,05-sept,oct.-14,15-19,20+\n1,{across(MEN)}\n2,{across(WOMEN)}\n",
    workbook({"A": [["age", "male", "female"], *map(list, zip(DAYS, MEN, WOMEN, strict=True))]}),
    workbook({"A": [["sex", *DAYS], [1, *MEN], [2, *WOMEN]]}),
]


@pytest.mark.parametrize("case", range(len(DATES)))
def test_a_date_that_fills_a_gap_among_the_ages_is_that_age(tmp_path, case):
    loaded = table(tmp_path, DATES[case])
    assert loaded.rows(DETAIL) == RIGHT
    (warning,) = loaded.warnings
    assert "as 5-9" in warning and "as 10-14" in warning


def test_a_date_that_fills_no_gap_is_asked_for(tmp_path):
    text = dated("05-Aug", "10-14")
    assert "turned ages into dates: `05-Aug`" in table(tmp_path, text).problem
    settled = table(tmp_path, text, codes={"age": {"05-Aug": "5-9"}})
    assert (settled.rows(DETAIL), settled.warnings) == (RIGHT, [])
