"""`census-weights init` on a folder that holds data."""

import shutil

import numpy as np
import pandas as pd
import pyreadstat
import pytest

from census_weights.cli import main
from census_weights.common.errors import CensusError
from census_weights.settings import load_settings
from harness import REAL_DATA, needs_real_data, snapshot
from input_harness import load, write_files


def drafted(folder):
    """The settings after `init`, once the user has confirmed the codes of sex."""
    before = snapshot(folder)
    assert main(["init", str(folder)]) == 0
    assert snapshot(folder, ignored=["census.yml"]) == before
    text = (folder / "census.yml").read_text("utf-8")
    if "CONFIRM:" in text:
        with pytest.raises(CensusError, match="would swap men and women"):
            load_settings(folder)
        (folder / "census.yml").write_text(text.replace('male?"', 'male"'), "utf-8")
    return load_settings(folder), text


def headings(options):
    return {name: "+".join(source.column) for name, source in options.columns.items()}


@pytest.fixture
def people():
    """Made-up households of three, numbered afresh in each dwelling, block and province."""
    rng, row = np.random.default_rng(1), np.arange(3000)
    age = rng.integers(0, 90, len(row))
    return pd.DataFrame(
        {
            "COD_PROV": np.where(row < 1500, "NO", "SU"),
            "MANZANA": row // 150 % 10,
            "N_VIVIENDA": row // 6 % 25,
            "N_HOGAR": row // 3 % 2,
            "ORDEN": row % 3,
            "Q1": row // 3 % 2 + 1,
            "Q2": (rng.random(len(row)) < np.where(age < 70, 0.55, 0.25)).astype(int),
            "Q3": np.where(row == 7, 999, age),
            "Q4": np.where(row % 50 == 0, 99, row % 12),
        }
    )


def test_columns_are_found_by_their_values_and_the_draft_reads_the_census(tmp_path, people):
    people.to_csv(tmp_path / "censo: 2020.csv", sep=";", index=False)
    table = [(p, a, 9, 8) for p in ("NO", "SU", "ES") for a in ("0-49", "50+")]
    table = pd.DataFrame(table, columns=["Provincia", "Grupo de edad", "Hombres", "Mujeres"])
    (tmp_path / "proyección.csv").write_text("Población\n\n" + table.to_csv(index=False), "cp1252")
    (tmp_path / "photo.bin").write_bytes(bytes(range(256)))
    settings, text = drafted(tmp_path)
    persons = settings.inputs.persons
    assert headings(persons) == {
        "household_id": "COD_PROV+MANZANA+N_VIVIENDA+N_HOGAR",
        "person_id": "ORDEN",
        "sex": "Q2",
        "age": "Q3",
        "department": "COD_PROV",
        "segment_id": "MANZANA",
    }
    assert persons.codes == {"sex": {"0": "female", "1": "male"}}, "the old are mostly women"
    assert persons.missing == {"age": ["999"], "Q4": ["99"]}
    assert (persons.unknown_age_or_sex, settings.propensity.model) == ("impute", "none")
    assert all("# guess" in line for line in text.splitlines() if ": Q" in line)
    assert "photo.bin" in text
    inputs = settings.inputs.model_dump(exclude_defaults=True)
    loaded = load(tmp_path, households=None, **inputs)
    assert loaded.rows("select count(*) from households") == [(1000,)]
    assert loaded.rows("select sum(population), count(distinct department) from benchmarks") == [
        (68, 2)
    ]


def test_labels_need_no_confirming_and_a_file_of_households_is_found(tmp_path, people):
    people["SERIAL"] = people.index // 3
    write_files(tmp_path, {"raw/pes.csv": "domain,omission_rate,se\nall,0.1,0.01\n"})
    pyreadstat.write_sav(
        people[["SERIAL", "Q2", "Q3", "Q4"]],
        str(tmp_path / "raw/p.sav"),
        column_labels={"Q2": "Sex", "Q3": "Age in years"},
        variable_value_labels={"Q2": {0: "Female", 1: "Male"}, "Q4": {11: "Not reported"}},
    )
    homes = people[["SERIAL", "COD_PROV", "MANZANA"]].drop_duplicates()
    homes.to_parquet(tmp_path / "h.parquet", index=False)
    settings, text = drafted(tmp_path)
    assert "CONFIRM:" not in text and "TO DO: No table of population" in text
    assert headings(settings.inputs.persons) == {"household_id": "SERIAL", "sex": "Q2", "age": "Q3"}
    assert settings.inputs.persons.missing["Q4"] == ["11", "99"]
    assert (settings.inputs.households.path, settings.inputs.pes.path) == (
        "h.parquet",
        "raw/pes.csv",
    )
    assert headings(settings.inputs.households)["segment_id"] == "MANZANA"


@needs_real_data
def test_chile_is_drafted_as_the_example_maps_it(tmp_path):
    shutil.copytree(REAL_DATA / "chile-2017", tmp_path, dirs_exist_ok=True)
    settings, _ = drafted(tmp_path)
    loaded = load(tmp_path, households=None, **settings.inputs.model_dump(exclude_defaults=True))
    kinds = "select dwelling_type, count(*) from persons group by all order by all"
    assert loaded.rows(kinds) == [("collective", 18_631), ("homeless", 97), ("private", 250_963)]
    assert loaded.rows("select count(*) from households") == [(89_632,)]
    assert loaded.rows("select sum(population) from benchmarks") == [(276_675,)]


@needs_real_data
def test_a_cspro_census_is_drafted_from_its_dictionary(tmp_path):
    shutil.copytree(REAL_DATA / "cspro", tmp_path, dirs_exist_ok=True)
    settings, _ = drafted(tmp_path)
    loaded = load(tmp_path, **settings.inputs.model_dump(exclude_defaults=True))
    figures = "select count(*), count(*) filter (sex = 'male'), sum(age) from persons"
    assert loaded.rows(figures) == [(24_271, 11_787, 518_820)]
    assert loaded.rows("select count(*), count(distinct department) from households") == [
        (4456, 15)
    ]
