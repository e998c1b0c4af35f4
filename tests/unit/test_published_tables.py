"""Population tables in the layouts that statistical offices publish. The figures are made up."""

import pytest

from one_input import read
from test_input_files import workbook

AGES = ("0-4", "5-9", "10-14", "15-19", "20+")
MEN, WOMEN = (11, 12, 13, 14, 15), (21, 22, 23, 24, 25)
RIGHT = [
    (sex, 5 * k, 5 * k + 4 if k < 4 else None, count)
    for sex, counts in (("female", WOMEN), ("male", MEN))
    for k, count in enumerate(counts)
]
DETAIL = (
    "select sex, age, age_to, population from benchmarks "
    "where not _is_total and age_is_unknown is not true order by sex, age"
)


def each(line, ages=AGES):
    """A line per age, from a template of `a`, `m`, `f` and their total `t`."""
    rows = zip(ages, MEN, WOMEN, strict=True)
    return "".join(line.format(a=a, m=m, f=f, t=m + f) + "\n" for a, m, f in rows)


def across(*parts):
    return ",".join(str(cell) for part in parts for cell in part)


EUROSTAT = ("Y_LT5", "Y5-9", "Y10-14", "Y15-19", "Y_OPEN")
GERMAN = ("unter 5 Jahre", *(f"{a} bis unter {a + 5} Jahre" for a in (5, 10, 15)), "20 und mehr")
FRENCH = (*(f"{a} à {a + 4} ans" for a in (0, 5, 10, 15)), "20 ans et plus", "Total")
TWO_ROWS = [
    ["Edad", 2022, None, None, 2023, None, None],
    [None, *["Total", "Hombres", "Mujeres"] * 2],
    *([a, 3, 1, 2, m + f, m, f] for a, m, f in zip(AGES, MEN, WOMEN, strict=True)),
]
YEAR = {"columns": {"population": 2023}}
LAYOUTS = {
    "flags and footnote marks": ("sex,age,population\n" + each("1,{a},{m} ep\n2,{a},{f}*"), {}),
    "headings in Spanish": ("Sexo;Edad;Población\n" + each("Hombre;{a};{m}\nMujer;{a};{f}"), {}),
    "two header rows, named": (
        workbook({"A": TWO_ROWS}, merge="B1:D1"),
        {"columns": {"male": "2023 Hombres", "female": "2023 Mujeres"}},
    ),
    "two header rows, stated": (workbook({"A": TWO_ROWS}, "A1:A2"), YEAR | {"header_rows": 2}),
    "a title, spacers and a repeated header": (
        "Cuadro 2. Población por sexo,,,,,\n\n"
        + "Edad,2022,,,2023,\n,Varones,Mujeres,,Varones,Mujeres\n"
        + each("{a},1,2,,{m},{f}").replace(
            "10-14", "Edad,2022,,,2023,\n,Varones,Mujeres,,Varones,Mujeres\n10-14"
        ),
        YEAR,
    ),
    "a row of units": ("Age,Males,Females\n,no.,no.\n" + each("{a},{m},{f}"), {}),
    "a word above the sexes": ("Edad,Sexo,\n,Hombres,Mujeres\n" + each("{a},{m},{f}"), {}),
    "an unnamed stub under a top row": (
        "Edad,Sexo,\n,Hombres,Mujeres\n" + each("{a},{m},{f}"),
        {"columns": {"age": "column_1"}},
    ),
    "three header rows and a legend": (
        "Tabelle: 1\nBevölkerung;;;;;\n;Stichtag;;;;\n;31.12.2022;;31.12.2023;;\n"
        ";männlich;weiblich;männlich;weiblich;Insgesamt\n"
        + each("{a};1;2;{m};{f};{t}", GERMAN)
        + "Insgesamt;5;10;65;115;180\n__________\n© Amt, 2024\nStand: 01.01.2024 / 10:00\n",
        {"columns": {"age": "column_1", "population": "31.12.2023"}},
    ),
    "notes of two cells": (
        "Idade,Homens,Mulheres\n"
        + each("{a},{m},{f}")
        + "Fonte: Censo\n\nNotas\n1,Dados do universo\nLegenda\nSímbolo,Significado\n-,Zero\n",
        {},
    ),
    "blocks under one header": (
        "Age,2022,2023\nMen,,\n" + each("{a},1,{m}") + "Women,,\n" + each("{a},2,{f}"),
        YEAR
        | {
            "blocks": [
                {"rows": "3-7", "columns": {"sex": {"value": "male"}}},
                {"rows": "9-13", "columns": {"sex": {"value": "female"}}},
            ]
        },
    ),
    "sections headed by their sex": (
        "Age,2022,2023\nTotal,15,180\n"
        + each("{a},3,{t}")
        + "Men,5,65\n"
        + each("{a},1,{m}")
        + "Women\n"
        + each("{a},2,{f}"),
        YEAR,
    ),
    "a sex printed once": (
        "sex,age,population\nmale" + each(",{a},{m}") + "female" + each(",{a},{f}"),
        {},
    ),
    "eurostat": (
        "freq,unit,age,sex,geo\\TIME_PERIOD\t2022 \t2023 \n"
        + each(
            "A,NR,{a},M,XX\t: \t{m} p\nA,NR,{a},F,XX\t: c\t{f} \nA,NR,{a},T,XX\t: \t{t}", EUROSTAT
        )
        + "A,NR,Y20,M,XX\t1 \t: \nA,NR,UNK,M,XX\t0 \t: \nA,NR,TOTAL,M,XX\t: \t65 p\n"
        + "A,NR,Y5-9,M,YY\t1 \t1 \n",
        YEAR | {"where": "geo = 'XX'"},
    ),
    "sexes and ages across": (
        across(["year"], (f"Hombres_{a}" for a in AGES), (f"Mujeres_{a}" for a in AGES))
        + ",Total Hombres,Total_0-4,Total General\n"
        + across([2023], MEN, WOMEN, [65, 32, 180]),
        {},
    ),
    "sexes that a filter names": (
        "AgeGrp,PopMale,PopFemale,PopTotal\n" + each("{a},{m},{f},{t}") + "0-9,,,\n",
        {"where": "PopMale is not null"},
    ),
    "totals, sexes and ages in two rows": (
        f"Estimation\nDépartements,,Ensemble,,,,,,Hommes,,,,,,Femmes\n,,{across(*[FRENCH] * 3)}\n"
        + across(["01", "Ain"], [32, 34, 36, 38, 40, 180], MEN, [65], WOMEN, [115])
        + "\nSource : estimations",
        {"columns": {"department": "Départements"}},
    ),
    "letters for the sexes": (
        across((f"F{a}" for a in AGES), (f"M{a}" for a in AGES)) + "\n" + across(WOMEN, MEN),
        {},
    ),
    "sexes above ages": (
        f"Tabela 1\nHomens,,,,,Mulheres,,,,\n{across(AGES, AGES)}\n{across(MEN, WOMEN)}\n",
        {},
    ),
    "more than the last age": (
        f"sex,{across(AGES[:4])},Más de 19,Edad media\n1,{across(MEN)},9\n2,{across(WOMEN)},9\n",
        {},
    ),
    "more than the open age": (
        "age,male,female\n" + each("{a},{m},{f}").replace("20+", "over 20") + "Median age,9,9\n",
        {},
    ),
    "a heading of one's own": (
        f"sex,{across(AGES[:4])},Resto,Índice\n1,{across(MEN)},9\n2,{across(WOMEN)},9\n",
        {"codes": {"age": {"Resto": "20+", "Índice": None}}},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_table(tmp_path, layout):
    content, options = LAYOUTS[layout]
    loaded = read(tmp_path, {"benchmarks.csv": content}, benchmarks=options)
    assert loaded.rows(DETAIL) == RIGHT
    assert loaded.warnings == []
    right = {(sex, age): count for sex, age, _, count in RIGHT}
    for sex, age, printed in loaded.rows(
        "select sex, age, population from benchmarks where _is_total and population is not null"
    ):
        parts = (n for (s, a), n in right.items() if sex in (None, s) and age in (None, a))
        assert printed == sum(parts), "a total keeps the sex and age that it stands for"


def test_a_dash_is_zero_unless_it_is_declared_missing(tmp_path):
    files = {"benchmarks.csv": "sex,age,population\n1,0,-\n1,1, – \n1,2,3\n"}
    assert read(tmp_path, files).column("benchmarks", "population") == [0, 0, 3]
    declared = read(tmp_path, benchmarks={"missing": ["-"]})
    assert declared.column("benchmarks", "population") == [None, 0, 3]


def test_a_filter_counts_the_rows_of_a_wide_file_as_they_are_printed(tmp_path):
    files = {"benchmarks.csv": "year,age,male,female\n2022,0+,1,2\n2023,0,3,4\n2023,1+,5,6\n"}
    (entry,) = read(tmp_path, files, benchmarks={"where": "year = 2023"}).files
    assert (entry["rows"], entry["left_out"]) == (3, "1 of 3 rows that `where` does not keep")


def test_departments_head_their_sections(tmp_path):
    text = "Edad,Hombres,Mujeres\nTotal,130,230\n"
    text += "".join(f"{place},65,115\n" + each("{a},{m},{f}") for place in ("Norte", "Sur"))
    loaded = read(tmp_path, {"benchmarks.csv": text})
    sums = "select department, _is_total, sum(population) from benchmarks group by all order by all"
    assert loaded.rows(sums) == [
        *((place, is_total, 180) for place in ("Norte", "Sur") for is_total in (False, True)),
        (None, True, 360),
    ]


def test_an_age_that_is_not_understood_heads_no_section(tmp_path):
    text = "age,male,female\n" + each("{a},{m},{f}").replace("10-14", "teens")
    loaded = read(tmp_path, {"benchmarks.csv": text})
    assert loaded.rows("select distinct _given_age from benchmarks where age is null") == [
        ("teens",)
    ]


def test_single_years_and_groups_may_both_print_the_open_age(tmp_path):
    rows = ("0,1", "1,2", "2+,9", "0-1,3", "2+,9")
    text = "sex,age,population\n" + "".join(f"1,{row}\n" for row in rows)
    assert read(tmp_path, {"benchmarks.csv": text}).column("benchmarks", "population") == [
        1,
        2,
        9,
        3,
    ]


def test_each_column_of_persons_takes_its_own_standard_error(tmp_path):
    text = "age,male,male se,female,female se\n0+,10,1,20,2\n"
    loaded = read(tmp_path, {"benchmarks.csv": text}, benchmarks={"scale": 1000})
    assert loaded.rows("select sex, population, se from benchmarks order by 2") == [
        ("male", 10_000, 1000),
        ("female", 20_000, 2000),
    ]


REFUSED = {
    "unknown heading last": ("sex,0-4,5-9,Resto\n1,1,2,3\n", "not understood: `Resto`"),
    "unknown heading first": ("sex,Bebés,1-4,5+\n1,1,2,3\n", "not understood: `Bebés`"),
    "unknown words by an age": ("sex,0-4,5-9,Allende 9\n1,1,2,3\n", "not understood: `Allende 9`"),
    "no heading": ("sex,0-4,5-9,\n1,1,2,3\n", "not understood: `column_4`"),
    "unknown age of one sex": (
        "Men 0,Men 1+,Women 0,Women 1+,Women other\n1,2,3,4,5\n",
        "not understood: `Women other`",
    ),
    "two years": ("age,Men 2022,Women 2022,Men 2023,Women 2023\n0,1,2,3,4\n", "`2022`, `2023`"),
    "two years above": (workbook({"A": TWO_ROWS}, "A1:A2"), "inputs.benchmarks.header_rows"),
    "one se for two sexes": ("age,male,female,se\n0,1,2,3\n", "one `se`"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_is_not_understood_stops_the_build(tmp_path, case):
    content, cause = REFUSED[case]
    assert cause in read(tmp_path, {"benchmarks.csv": content}).problem


def test_a_year_over_the_last_of_its_columns_is_not_lent_to_the_next(tmp_path):
    text = "Edad,,2022,,2023\n,Hombres,Mujeres,Hombres,Mujeres\n" + each("{a},1,2,{m},{f}")
    options = {"header_rows": 2, "columns": {"male": "2022 Hombres", "female": "2022 Mujeres"}}
    loaded = read(tmp_path, {"benchmarks.csv": text}, benchmarks=options)
    assert "no column `2022 Hombres`" in loaded.problem


@pytest.mark.parametrize(("choice", "fate"), [("spread", "were spread"), ("drop", "were left out")])
def test_persons_of_unknown_age_are_counted_in_a_warning(tmp_path, choice, fate):
    text = "age,Total,male,female\n0+,30,10,20\nIdade ignorada,7,4,3\n"
    (warning,) = read(
        tmp_path, {"benchmarks.csv": text}, benchmarks={"unknown_age": choice}
    ).warnings
    assert warning.startswith("7 persons are of unknown age") and fate in warning


def test_a_total_that_cannot_be_read_is_announced(tmp_path):
    text = "sex,age,population\n1,0+,10\n1,Total,1O0\n"
    (warning,) = read(tmp_path, {"benchmarks.csv": text}).warnings
    assert "1 printed totals cannot be read, such as `1O0`" in warning
