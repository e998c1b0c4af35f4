"""Totals that include persons whom no row lists, and subtotals, through dbt."""

import pytest

from harness import build
from input_harness import write_files
from test_input_staging import faults, rows

HEADER = "department,age,Total,male,female\n"
FILES = {
    "persons.csv": "household_id,sex,age,department,segment_id\na,1,1,A,1\n",
    # Of unknown age: 10 men and 15 women. Of unknown sex: 21 more.
    "benchmarks.csv": HEADER + "A,Total,546,210,315\nA,0-19,150,50,100\nA,20+,350,150,200\n",
    # A subtotal beside its rows, and no total.
    "base_population.csv": HEADER
    + "A,0-9,30,10,20\nA,10-19,70,30,40\nA,Young,100,40,60\nA,20+,500,200,300\n",
    # Two regions that are not beside their departments, and 60 persons of no department.
    "department_totals.csv": "department,population\n"
    "Total,1060\nNorth,400\nSouth,600\nA,100\nB,200\nC,300\nD,400\n",
}


def staged(folder, files, **options):
    inputs = {
        "benchmarks": options,
        "base_population": {"codes": {"age": {"Young": "total"}}},
        "department_totals": options
        | {"codes": {"department": {"North": "total", "South": "total"}}},
    }
    write_files(folder, FILES | files)
    select = "+stg_benchmarks +stg_base_population +stg_department_totals"
    return build(folder, select, {"inputs": inputs, "propensity": {"model": "none"}})


def test_a_total_above_its_rows_stops_with_a_remedy_that_keeps_everybody(tmp_path):
    misprinted = FILES["base_population.csv"].replace("100,40,60", "110,50,60")
    built = staged(tmp_path, {"base_population.csv": misprinted})
    assert faults(built) == [
        "base_population population wrong_total A male total",
        "base_population population wrong_total A total",
        "benchmarks population unlisted_persons A female total",
        "benchmarks population unlisted_persons A male total",
        "benchmarks population unlisted_persons A total",
        "department_totals population unlisted_persons total",
    ]
    assert "`inputs.benchmarks.unlisted: spread`" in built.output
    assert "check_totals" not in built.output


def test_the_unlisted_are_spread_and_subtotals_are_left_out(tmp_path):
    built = staged(tmp_path, {}, unlisted="spread")
    assert built.ok, built.output

    def figures(query):
        return [value for (value,) in rows(built, f"select population from {query}")]

    assert figures("stg_benchmarks order by sex, age_from") == pytest.approx(
        [count * 1.05 * 1.04 for count in (100, 200, 50, 150)]
    )
    assert figures("stg_base_population order by 1") == [10, 20, 30, 40, 200, 300]
    assert figures("stg_department_totals order by 1") == pytest.approx([106, 212, 318, 424])


def test_spreading_does_not_hide_a_wide_gap(tmp_path):
    files = {"department_totals.csv": "department,population\nTotal,1000\nA,100\nB,200\n"}
    assert faults(staged(tmp_path, files, unlisted="spread")) == [
        "department_totals population wrong_total total"
    ]
