"""A unit that a table states is heeded, and one that is in doubt is asked for."""

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from census_weights.inputs.user_layouts import control_layout
from census_weights.inputs.wording.units import split_unit, units_of_title
from census_weights.settings.controls import Control
from input_harness import load as load_census
from one_input import LAYOUTS, read
from remedies import suggested
from test_input_files import workbook

WORDINGS = {
    0.01: "(%)|%|, in %|(per cent)|_pct|(en pourcentage)|(por ciento)|in Prozent|(％)|(per 100)",
    0.001: "(‰)|(per mille)|per 1,000|(por mil)|(pour 1 000 habitants)|per thousand|(promille)",
    1e3: "(thousands)|('000)|(000s)|(x 1 000)|(en miles)|(milhares)|(en milliers)|in 1000|"
    "(Tsd.)|(тыс. чел.)|（千人）|(천명)|(1000 persons)|(mil personas)",
    1e4: "(万人)",
    1e6: "(millions)|(millones de personas)|in Mio.|(x 1 000 000)",
}


@pytest.mark.parametrize("factor", WORDINGS)
def test_wordings_of_a_unit(factor):
    for words in WORDINGS[factor].split("|"):
        bare, unit = split_unit(f"Figure {words}")
        assert (bare, unit and unit.factor) == ("Figure", factor), words


@pytest.mark.parametrize(
    "heading", ["2000", "Men 2000s", "Lower 95%", "Family", "Milano", "1000", "100+", "千葉県"]
)
def test_what_only_resembles_a_unit(heading):
    assert split_unit(heading) == (heading, None)


def test_a_title_states_a_unit_only_apart_from_its_prose():
    titles = ("Towns of 50 thousand or more", "Residents in thousands", "Table 1 (miles), 2020")
    assert [[unit.factor for unit in units_of_title(t)] for t in titles] == [[], [1000], [1000]]


def load(folder, name, content, **options):
    return read(folder, {f"{name}.csv": content}, **{name: options})


RATES, PEOPLE = "omission_rate, se", "sum(population), sum(se)"
HEEDED = {
    "per cent": ("omission_rates", "Omission rate (%),SE (%)\n7,0.5", {}, RATES, (0.07, 0.005)),
    "words": (
        "pes",
        "domain,omission rate per mille,se per mille\nall,70,5",
        {},
        RATES,
        (0.07, 0.005),
    ),
    "two units": ("omission_rates", "omission_rate (%),se (‰)\n7,5", {}, RATES, (0.07, 0.005)),
    "signs too": ("omission_rates", "omission_rate (%),se\n7%,0.005", {}, RATES, (0.07, 0.005)),
    "named": (
        "omission_rates",
        "Tasa (por ciento);Error (por ciento)\n7,0;0,5",
        {"columns": {"omission_rate": "Tasa (por ciento)", "se": "Error (por ciento)"}},
        RATES,
        (0.07, 0.005),
    ),
    "a title": (
        "omission_rates",
        "Omission (%)\nomission_rate,se\n7,0.5",
        {},
        RATES,
        (0.07, 0.005),
    ),
    "a row": ("pes", "domain,omission_rate,se\n,%,%\nall,7,0.5", {}, RATES, (0.07, 0.005)),
    "cv": (
        "omission_rates",
        "omission_rate,CV (%)\n0.07,12",
        {},
        "omission_rate, cv",
        (0.07, 0.12),
    ),
    "an interval": (
        "pes",
        "domain,omission_rate %,low,high\nall,7,6,8",
        {},
        "low, high",
        (0.06, 0.08),
    ),
    "converted by hand": (
        "omission_rates",
        "r (%)\n7",
        {"columns": {"omission_rate": {"sql": '"r (%)" / 100'}}},
        RATES,
        (0.07, None),
    ),
    "long": ("benchmarks", "sex,age,Población (miles)\n1,0+,1.5", {}, PEOPLE, (1500, None)),
    "wide": (
        "benchmarks",
        "age,Men ('000),Men se ('000),Women ('000),Women se ('000)\n0+,1.5,0.1,2,0.2",
        {},
        PEOPLE,
        (3500, 300),
    ),
    "scale too": (
        "benchmarks",
        "sex,age,population (thousands),se\n1,0+,1.5,0.1",
        {"scale": 1000},
        PEOPLE,
        (1500, 100),
    ),
    "above the sexes": (
        "benchmarks",
        "Alter,in 1000,\n,Männer,Frauen\n0+,1.5,2",
        {},
        PEOPLE,
        (3500, None),
    ),
    "under the sexes": (
        "benchmarks",
        "age,male,female\n,'000,\n0+,1.5,2",
        {},
        PEOPLE,
        (3500, None),
    ),
    "shares beside counts": (
        "benchmarks",
        "age,Men %,Women %,Men,Women\n0+,40,60,2,3",
        {},
        PEOPLE,
        (5, None),
    ),
    "a column of units": (
        "benchmarks",
        "unit,sex,age,value\nTHS,1,0+,1.5",
        {},
        PEOPLE,
        (1500, None),
    ),
    "departments": (
        "department_totals",
        "department,Population (%),Population (millions)\nA,100,1.25",
        {},
        "population",
        (1_250_000,),
    ),
    "a sum of columns": (
        "department_totals",
        "department,u (mil),r (mil)\nA,1.5,2",
        {"columns": {"population": {"sql": '"u (mil)" + "r (mil)"'}}},
        "population",
        (3500,),
    ),
    "components": (
        "demographic_components",
        "sex,year,age,births (thousands),deaths\n1,2020,0,1.5,20",
        {},
        "births, deaths",
        (1500, 20),
    ),
    "localities": (
        "locality_benchmarks",
        "department,locality_id,Households (thousands)\nA,1,1.5",
        {},
        "households",
        (1500,),
    ),
    "segments": (
        "segments",
        "department,segment_id,web_households (hundreds)\nA,1,1.1",
        {},
        "web_households",
        (110,),
    ),
}


@pytest.mark.parametrize("case", HEEDED)
def test_a_stated_unit_is_heeded(tmp_path, case):
    name, text, options, columns, right = HEEDED[case]
    loaded = load(tmp_path, name, text, **options)
    assert loaded.rows(f"select {columns} from {name}") == [right]
    assert loaded.warnings == []


def test_a_controls_totals_have_units_too(tmp_path, monkeypatch):
    monkeypatch.setitem(LAYOUTS, "benchmarks", control_layout("c", Control(totals="t"), {}))
    loaded = load(tmp_path, "benchmarks", "Total (millions),SE (thousands)\n1.5,2")
    assert loaded.rows("select total, se from benchmarks") == [(1_500_000, 2000)]


def test_a_column_of_rates_is_not_taken_for_a_key(tmp_path):
    loaded = load_census(tmp_path, {"omission_rates.csv": "omission rate (per cent)\n7"})
    assert (loaded.column("omission_rates", "omission_rate"), loaded.warnings) == ([0.07], [])


def test_a_variable_label_states_a_unit(tmp_path):
    frame = pd.DataFrame({"omission_rate": [7.0]})
    labels = {"omission_rate": "Undercount, per cent"}
    frame.to_stata(tmp_path / "omission_rates.dta", variable_labels=labels, write_index=False)
    assert read(tmp_path, omission_rates={}).column("omission_rates", "omission_rate") == [0.07]


def test_rates_under_one_per_cent_are_read_as_headed_with_a_warning(tmp_path):
    text = "kind,Omission rate (%),SE (%)\na,0.3,0.04\nb,0.6,0.1"
    loaded = load(tmp_path, "omission_rates", text)
    assert loaded.rows(f"select {RATES} from omission_rates") == [(0.003, 0.0004), (0.006, 0.001)]
    for options, first in zip(
        suggested(*loaded.warnings, "units"), [(0.003, 0.0004), (0.3, 0.04)], strict=True
    ):
        settled = load(tmp_path, "omission_rates", text, **options)
        assert settled.rows(f"select {RATES} from omission_rates")[0] == first
        assert settled.warnings == []


# The column in doubt, and what it holds after each of the remedies offered.
ASKED = {
    "shares": ("omission_rates", "omission_rate (%)\n0.04", {}, "omission_rate", [0.0004, 0.04]),
    "a workbook's per cent": (
        "omission_rates",
        workbook({"A": [["omission_rate (%)"], [0.25]]}),
        {},
        "omission_rate",
        [0.0025, 0.25],
    ),
    "a bare se": ("omission_rates", "omission_rate (%),se\n7,0.5", {}, "se", [0.005, 0.5]),
    "a bare rate": (
        "omission_rates",
        "omission_rate,se (%)\n0.5,2",
        {},
        "omission_rate",
        [0.005, 0.5],
    ),
    "a small cv": ("omission_rates", "omission_rate,cv (%)\n0.1,0.2", {}, "cv", [0.002, 0.2]),
    "a variance": (
        "direct_estimates",
        "department,segment_id,estimate (%),variance\nA,1,7,4",
        {},
        "variance",
        [0.0004, 4],
    ),
    "another scale": (
        "department_totals",
        "department,population (millions)\nA,2",
        {"scale": 1000},
        "population",
        [2e6, 2],
    ),
    "too many": (
        "department_totals",
        "department,population (thousands)\nA,3000000",
        {},
        "population",
        [3e9, 3e6],
    ),
    "shares for counts": (
        "benchmarks",
        "age,male (%),female (%)\n0+,40,60",
        {},
        "population",
        [40],
    ),
    "one sex only": ("benchmarks", "age,male (000),female\n0+,4,6", {}, "population", [4000]),
    "a relative se": ("benchmarks", "sex,age,population,se (%)\n1,0+,40,2", {}, "se", [2]),
}


@pytest.mark.parametrize("case", ASKED)
def test_a_unit_in_doubt_is_asked_for_and_each_answer_works(tmp_path, case):
    name, content, options, column, right = ASKED[case]
    answers = suggested(load(tmp_path, name, content, **options).problem, "units")
    settled = (load(tmp_path, name, content, **options, **answer) for answer in answers)
    assert [min(loaded.column(name, column)) for loaded in settled] == right


def test_files_of_one_input_may_not_differ_in_unit(tmp_path):
    files = {"a/1.csv": "kind,omission_rate\na,0.1", "a/2.csv": "kind,omission_rate (%)\nb,0.5"}
    assert "only some" in read(tmp_path, files, omission_rates={"path": "a/*.csv"}).problem


def test_units_names_a_column_of_figures(tmp_path):
    loaded = load(tmp_path, "omission_rates", "omission_rate\n7", units={"rate": 0.01})
    assert "names `rate`, which is no column of figures" in loaded.problem


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.lists(st.integers(101, 9999), min_size=1, max_size=20))
def test_per_cent_gives_the_very_number_that_a_share_gives(tmp_path_factory, hundredths):
    text = "omission_rate (%)\n" + "".join(f"{n / 100:.2f}\n" for n in hundredths)
    loaded = load(tmp_path_factory.mktemp("rates"), "omission_rates", text)
    assert loaded.column("omission_rates", "omission_rate") == [n / 10_000 for n in hundredths]
