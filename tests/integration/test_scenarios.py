"""The shipped census.yml files build on simulated data, and come near its truth."""

import shutil

import pandas as pd
import pytest

from census_weights.simulate import simulate
from harness import ROOT, build

PERSONS = 6_000


@pytest.mark.parametrize(("scenario", "tolerance"), [("a", 1e-9), ("b", 1e-9), ("c", 0.01)])
@pytest.mark.slow
def test_scenario_builds(tmp_path, scenario, tolerance):
    simulate(tmp_path, PERSONS, 1)
    shutil.copy(ROOT / "examples" / f"scenario-{scenario}" / "census.yml", tmp_path)
    built = build(tmp_path)
    assert built.ok, built.output
    truth = pd.read_csv(tmp_path / "benchmarks.csv").groupby("department").population.sum()
    weighted = built.query(
        "select sum(weight) as n from weighted_persons group by department order by department"
    )
    assert weighted.n.tolist() == pytest.approx(truth.tolist(), rel=2 * tolerance)
    stage_one = built.query("select sum(nonresponse_weight - 1) as n from household_weights").n[0]
    segments = pd.read_csv(tmp_path / "truth" / "segments.csv")
    if scenario == "a":
        assert stage_one == segments.absent_households.sum()
    else:
        assert stage_one == pytest.approx(segments.omitted_households.sum(), rel=0.4)


@pytest.mark.slow
def test_uruguay_layout_builds_from_the_shipped_settings(tmp_path):
    flat, standard = tmp_path / "flat", tmp_path / "standard"
    simulate(flat, PERSONS, 1, layout="uruguay")
    simulate(standard, PERSONS, 1)
    file = pd.read_csv(flat / "personas.csv", encoding="latin-1")
    assert file.shape[1] == 147 and (file.PERNA01 == 5555).any()
    with pytest.raises(UnicodeDecodeError):
        (flat / "personas.csv").read_text("utf-8")

    built = build(flat)
    assert built.ok, built.output
    persons = built.query("select weight, BARRIO85 from weighted_persons")
    assert len(persons) == (file.FUENTE_EXT == 1).sum() < len(file)
    assert persons.weight.sum() == pytest.approx(len(file))
    assert "Peñón del Ñandú" in set(persons.BARRIO85)

    counts = built.query("select indicator, enumerated_count from indicator_impact")
    counts = counts.set_index("indicator").enumerated_count
    same = pd.read_parquet(standard / "households.parquet").merge(
        pd.read_parquet(standard / "persons.parquet"), on="household_id"
    )
    assert len(counts) == 11
    assert counts["no_heating"] == (same.heating == "none").sum()
    assert counts["no_refrigerator"] == same.has_refrigerator.eq(False).sum()
    linked = built.query("select sum(linked_households) as n from segment_propensities").n[0]
    assert linked == same.drop_duplicates("household_id").linked.eq(True).sum()
