"""The simulator's worlds, its survey, and its fieldwork on a census that it did not make."""

import shutil
import stat

import duckdb
import numpy as np
import pandas as pd
import pytest
import yaml
from scipy.special import logit

from census_weights.cli import main
from census_weights.settings.loading import load_settings
from census_weights.simulate import WORLDS, do_fieldwork, make_region, simulate
from census_weights.simulate.fieldwork import census_records
from census_weights.simulate.tables import identified, values
from census_weights.simulate.traits import UNIVERSAL_TRAITS, with_traits
from census_weights.simulate.worlds import as_published


@pytest.fixture(scope="module")
def fieldwork():
    region = make_region(200_000, 1)
    people = identified(with_traits(region.population, UNIVERSAL_TRAITS), "A")
    segments = region.segments.table
    return lambda world: do_fieldwork(people, segments, np.random.default_rng(1), WORLDS[world])


def households(people):
    frame = people.households.to_pandas()
    return frame[~frame._certain]


def contact_odds_ratio(people):
    """Of living alone, among web households that are not young."""
    web = households(people).query("mode == 'CAWI' and not _trait_young")
    rates = web.linked.astype(float).groupby(web._size == 1).mean()
    return logit(rates[True]) - logit(rates[False])


def omitted_over_dual_system(people):
    counts = pd.crosstab(
        (frame := households(people))._segment,
        frame.linked.astype(str)
        .where(frame["mode"] != "CAPI", "field")
        .where(frame._enumerated, "missed"),
    )
    return counts.missed.sum() / (counts.field * counts["False"] / (counts["True"] + 1)).sum()


def test_each_world_breaks_its_own_assumption(fieldwork):
    plain, traits, dependent = map(fieldwork, ("segment_only", "traits", "dependence"))
    assert abs(contact_odds_ratio(plain)) < 0.1 and abs(contact_odds_ratio(dependent)) < 0.1
    assert contact_odds_ratio(traits) == pytest.approx(-0.7, abs=0.1)
    assert omitted_over_dual_system(plain) == pytest.approx(1, abs=0.07)
    assert omitted_over_dual_system(fieldwork("reluctant_poor_areas")) > 1.1
    assert omitted_over_dual_system(dependent) > 1.5


def test_the_wrong_model_worlds_spoil_the_same_fieldwork(fieldwork):
    base = fieldwork("traits_and_dependence")
    linked = households(fieldwork("missed_links")).linked.sum() / households(base).linked.sum()
    assert linked == pytest.approx(0.9, abs=0.01)
    whole, short, doubled = (
        census_records(fieldwork(world))
        for world in ("traits_and_dependence", "missed_members", "duplicates")
    )
    assert np.unique(values(short.persons, "_household")).size == len(whole.households)
    others = (households(whole)._size - 1).sum()
    assert (len(whole.persons) - len(short.persons)) / others == pytest.approx(0.03, abs=0.003)
    ids = doubled.households["household_id"].to_pandas()
    assert ids.is_unique and 1.015 < len(ids) / len(whole.households) < 1.03
    assert (doubled.of_members("household_id") == values(doubled.persons, "household_id")).all()
    published = as_published(
        np.full(5_000, 1_000), WORLDS["wrong_benchmarks"], np.random.default_rng(1)
    )
    assert (published.mean(), published.std()) == pytest.approx((1_015, 30), abs=1.5)


def test_the_survey_estimates_the_omission_and_the_duplicates(tmp_path):
    simulate(tmp_path, 150_000, 1, world="duplicates")
    survey, enumerations = (
        pd.read_csv(tmp_path / f"pes_{name}.csv") for name in ("households", "enumerations")
    )
    counted = pd.read_parquet(tmp_path / "households.parquet").household_id
    omitted = len(pd.read_parquet(tmp_path / "truth/omitted_households.parquet"))
    twice = counted.str.endswith("again")
    assert survey.weight.sum() == pytest.approx((~twice).sum() + omitted, rel=0.03)
    assert survey.weight[~survey.matched].sum() == pytest.approx(omitted, rel=0.1)
    assert enumerations.weight[~enumerations.correct].sum() == pytest.approx(twice.sum(), rel=0.25)
    assert survey.groupby("cluster").size().max() == 25
    assert survey.groupby("cluster").stratum.nunique().max() == 1
    covariates = yaml.safe_load((tmp_path / "variants/survey.yml").read_text())["propensity"][
        "covariates"
    ]
    assert set(covariates) <= set(survey.columns)


def test_the_next_commands_quote_the_folder(tmp_path, capsys):
    folder = tmp_path / "my census"
    assert main(["simulate", str(folder), "--persons", "1000", "--world", "traits"]) == 0
    assert capsys.readouterr().out.splitlines()[-2:] == [
        f"Next: census-weights build '{folder}'",
        f"Then: census-weights build '{folder}' --vars '{folder}/variants/fitted.yml'",
    ]


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """The tables of a release that the simulator reads, for a census without segment types."""
    directory = tmp_path_factory.mktemp("source")
    (directory / "release").mkdir()
    (directory / "census.yml").write_text("indicators: {owners: {unit: household, sql: owns}}")
    with duckdb.connect(directory / "release" / "census.duckdb") as release:
        release.execute(
            """create table weighted_households as
                select 'h' || i as household_id, if(i < 3000, '01', '02') as department,
                    (i // 100)::varchar as segment_id, 'CAPI' as mode, i % 4 = 0 as owns,
                    i as household_key, 1 + i % 3 as household_size, 1.5 as weight
                from range(5000) as numbers (i);
            create table household_weights as
                select household_key, household_key % 50 = 0 as is_certainty
                from weighted_households;
            create table weighted_persons as
                select if(member = 1, 'female', 'male') as sex, 20 + household_key % 60 as age,
                    if(household_key % 5 = 0, 'abroad', null) as "Born in", households.*
                from weighted_households as households, range(3) as members (member)
                where member < household_size"""
        )
    return directory


def test_fieldwork_on_another_census_keeps_its_people_and_its_truth(source, tmp_path):
    trait = """foreign="Born in" = 'abroad'"""
    command = ["--from", str(source), "--trait", trait, "--hardship", "age", "--replicates", "2"]
    assert main(["simulate", str(tmp_path), *command]) == 0
    assert list(load_settings(tmp_path).indicators) == ["lives_alone", "foreign", "owners"]
    truth = pd.read_csv(tmp_path / "truth/indicators.csv").set_index(["indicator", "domain_value"])
    assert truth.loc[("owners", "01-002"), ["total", "asked"]].tolist() == [750, 3_000]
    assert truth.loc[("foreign", "01-001"), "total"] == 1_200
    benchmarks = pd.read_csv(tmp_path / "benchmarks.csv").groupby(["department", "sex"]).population
    assert benchmarks.sum()["01-002"].to_dict() == {"female": 2_000, "male": 4_000}

    homes, persons = (
        pd.read_parquet(tmp_path / f"{name}.parquet") for name in ("households", "persons")
    )
    assert homes.household_id.is_unique and "weight" not in homes
    number = homes.household_id.str.extract(r"h(\d+)")[0].astype(int)
    assert (
        persons.groupby("household_id").size()[homes.household_id].to_numpy() == 1 + number % 3
    ).all()
    assert (number % 50 == 0).sum() == 200
    assert (number % 10 == 5).sum() / 1_000 < (number % 5 > 0).sum() / 8_000 - 0.04
    modes = {stat.S_IMODE(path.stat().st_mode) for path in tmp_path.rglob("*") if path.is_file()}
    assert modes == {0o600}

    first = (tmp_path / "persons.parquet").read_bytes()
    shutil.rmtree(tmp_path)
    main(["simulate", str(tmp_path), *command])
    assert (tmp_path / "persons.parquet").read_bytes() == first


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--from", "SOURCE", "--trait", "poor=incme < 3"], "`poor` cannot be computed"),
        (["--from", "SOURCE", "--trait", "age > 3"], "a name of its own"),
        (["--from", "SOURCE", "--trait", "weight=age > 3"], "cannot be called `weight`"),
        (["--from", "SOURCE", "--persons", "5000"], "--persons does not go with --from"),
        (["--from", "SOURCE/release"], "has no release"),
        (["--hardship", "age"], "--hardship needs --from"),
        (["--world", "trait"], "no world `trait`"),
    ],
)
def test_mistakes_are_explained_and_leave_nothing(source, tmp_path, capsys, options, expected):
    options = [option.replace("SOURCE", str(source)) for option in options]
    assert main(["simulate", str(tmp_path), *options]) == 1
    assert expected in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
