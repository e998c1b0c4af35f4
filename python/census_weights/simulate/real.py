"""Simulated fieldwork on the people of a real census, which is taken to have missed nobody."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection
from scipy.special import ndtr

from census_weights.common.errors import CensusError
from census_weights.common.paths import DATABASE, CensusFolder, StrPath
from census_weights.common.shell import shell_word
from census_weights.common.sql import identifier
from census_weights.inputs.catalogue import PUBLISHED_NAMES
from census_weights.release.reading import reading
from census_weights.settings.loading import load_settings
from census_weights.simulate.coverage_survey import all_records, sampled_blocks, sampled_share
from census_weights.simulate.fieldwork import Response, census_records, do_fieldwork
from census_weights.simulate.geography import TYPICAL_HARDSHIP, segment_chances
from census_weights.simulate.tables import (
    SEXES,
    Array,
    Population,
    labelled,
    repeated,
    values,
    with_columns,
)
from census_weights.simulate.tallies import Tally, by_domain, long_form
from census_weights.simulate.traits import UNIVERSAL_TRAITS, Trait, of_persons, with_traits
from census_weights.simulate.worlds import as_published, variants, world_named
from census_weights.simulate.writer import REAL_README, CensusWriter

REPLACED = (*PUBLISHED_NAMES, "mode", "linked", "visits", "source")
SURVEY_COLUMNS = (
    "department",
    "segment_type",
    "stratum",
    "cluster",
    "weight",
    "matched",
    "correct",
    *("sex", "age", "household_matched", "mover", "duplicate"),
)
KEPT_SETTINGS = {"certainty_min_residents", "indicators", "domains"}


@dataclass(frozen=True)
class RealRegion:
    """One department of a real census. `segments` has each one's `is_rural` and `hardship`."""

    name: str
    segments: pa.Table
    population: Population


def simulate_fieldwork(
    directory: StrPath,
    source: StrPath,
    seed: int,
    *,
    world: str | Response = "traits_and_dependence",
    traits: Mapping[str, Trait] | None = None,
    hardship: str | None = None,
    replicates: int = 1,
) -> None:
    """Write the census that a new fieldwork would make of the people of `source`.

    Args:
        directory: A folder that holds no census yet. Only its owner can read what is written.
        source: A census folder that has been built. Its weights are not used.
        seed: The same seed gives the same fieldwork.
        world: A name from `WORLDS`, or a `Response` of your own.
        traits: Who is harder to count, besides one-person and young households.
        hardship: SQL over persons. Segments where its mean is high are poor, and harder to count.
        replicates: Above 1, department `D` is repeated as `D-001`, `D-002` and so on.
    """
    directory, source = Path(directory), Path(source)
    response, traits = world_named(world), traits or {}
    if seed < 0 or replicates < 1:
        raise CensusError("Choose a seed from 0, and at least 1 replicate.")
    with reading(_release_of(source)) as database:
        (persons,) = database.sql("select count(*) from weighted_persons").fetchall()[0]
        has_types = "segment_type" in database.table("weighted_households").columns
    rng = np.random.default_rng(seed)
    fieldworks = (
        (region.name if replicates == 1 else f"{region.name}-{number:03}", region, response, rng)
        for region in read_regions(source, traits, hardship)
        for number in range(1, replicates + 1)
    )
    settings = load_settings(source).model_dump(include=KEPT_SETTINGS, exclude_defaults=True)
    shown = {"lives_alone": UNIVERSAL_TRAITS["lives_alone"], **traits}
    asked = {name: {"sql": trait.sql} for name, trait in shown.items()}
    settings["indicators"] = asked | settings.get("indicators", {})
    with CensusWriter(directory, readme=REAL_README, is_private=True) as writer:
        write_fieldworks(writer, fieldworks, sampled_share(persons), settings["indicators"])
        writer.variants(variants(traits, has_types))
        origin = f"World: {world}; seed: {seed}."
        writer.describe(origin, {"title": "Simulated fieldwork on a real census"} | settings)


def _release_of(source: Path) -> Path:
    release = CensusFolder(source).release
    if not (release / DATABASE).is_file():
        raise CensusError(
            f"{source} has no release to take the people from. Run "
            f"`census-weights build {shell_word(source)}` first; "
            "with `propensity: {model: none}` it needs only persons and benchmarks."
        )
    return release


def read_regions(
    source: Path, traits: Mapping[str, Trait], hardship: str | None = None
) -> Iterator[RealRegion]:
    """Each department of a built census, with the universal traits and these."""
    taken = (*SURVEY_COLUMNS, *UNIVERSAL_TRAITS)
    for name in traits:
        if not re.fullmatch(r"[a-z][a-z0-9_]*", name) or name in taken:
            raise CensusError(
                f"A trait cannot be called `{name}`. Use lower-case letters, digits and _, and "
                f"none of {', '.join(taken)}."
            )
    with reading(_release_of(source)) as database:
        names = database.sql("select distinct department from weighted_households order by 1")
        for (name,) in names.fetchall():
            people = with_traits(_people(database, name), UNIVERSAL_TRAITS | dict(traits))
            yield RealRegion(name, _segments(people, hardship), people)


def _people(database: DuckDBPyConnection, department: str) -> Population:
    shared = database.table("weighted_households").columns
    own = [name for name in database.table("weighted_persons").columns if name not in shared]

    def listed(table: str, names: list[str]) -> str:
        return ", ".join(f"{table}.{identifier(name)}" for name in names if name not in REPLACED)

    households = database.sql(
        f"""select {listed("h", shared)}, h.household_key as _key, h.household_size as _size,
            w.is_certainty as _certain, (dense_rank() over (order by h.segment_id) - 1) as _segment
        from weighted_households as h inner join household_weights as w using (household_key)
        where h.department = ? order by _segment, _key""",
        params=[department],
    ).to_arrow_table()
    persons = database.sql(
        f"""select p.household_id, {listed("p", own)},
            (dense_rank() over (order by p.segment_id, p.household_key) - 1) as _household
        from weighted_persons as p where p.department = ?
        order by _household, p.age desc, p.rowid""",
        params=[department],
    ).to_arrow_table()
    is_female = pc.equal(persons["sex"].cast(pa.string()), "female").to_numpy(False)
    return Population(households, with_columns(persons, sex=labelled(is_female, SEXES)))


def _segments(people: Population, hardship: str | None) -> pa.Table:
    """Where no type is called rural, every type but the commonest is taken for it."""
    segment = people.of_members("_segment")
    persons = np.bincount(segment)
    first = people.households.take(np.unique(values(people.households, "_segment"), True)[1])
    is_rural = np.zeros(len(persons), bool)
    if "segment_type" in first.column_names:
        kinds = first["segment_type"].to_pandas().fillna("").astype(str).str.lower()
        is_rural = kinds.str.startswith("rur").to_numpy()
        if not is_rural.any():
            is_rural = (kinds != pd.Series(persons).groupby(kinds).sum().idxmax()).to_numpy()
    score = np.zeros(len(persons))
    if hardship:
        score = _standardised_means(of_persons(people, hardship, "`hardship`"), segment)
    return pa.table(
        {
            "segment_id": first["segment_id"],
            "persons": persons,
            "is_rural": is_rural,
            "hardship": score,
        }
    )


def _standardised_means(numbers: Array, segment: Array) -> Array:
    """Each segment's mean in standard deviations over persons, within ±2.5; 0 where unknown."""
    means = pd.Series(numbers).where(np.isfinite(numbers)).groupby(segment).mean()
    over_persons = means.take(segment)
    return ((means - over_persons.mean()) / over_persons.std()).fillna(0).clip(-2.5, 2.5).to_numpy()


def write_fieldworks(
    writer: CensusWriter,
    fieldworks: Iterable[tuple[str, RealRegion, Response, np.random.Generator]],
    survey_share: float,
    indicators: Mapping[str, Mapping[str, Any]],
) -> None:
    """Write each fieldwork as the department of that name, with its survey and its truth."""
    tally, benchmarks, surveys, truths = Tally(), {}, [], []
    written: dict[str, pd.DataFrame] = {}
    for department, region, response, rng in fieldworks:
        if region.name not in written:
            writer.append_people("truth/", region.population)
            written[region.name] = _true_indicators(region.population, indicators)
        segments = _with_chances(region.segments, rng)
        people = do_fieldwork(_renamed(region, department), segments, rng, response)
        writer.append_people("", census_records(people))
        tally.add(department, people, segments)
        benchmarks[department] = as_published(tally.persons[department], response, rng)
        surveys.append(all_records(sampled_blocks(people, survey_share, rng), rng.spawn(1)[0]))
        truths.append(written[region.name].assign(department=department))
    writer.csv("benchmarks", long_form(benchmarks))
    writer.survey(surveys)
    writer.csv("truth/segments", tally.segments().round(4))
    writer.csv("truth/indicators", by_domain(pd.concat(truths), ["department"]))


def _with_chances(segments: pa.Table, rng: np.random.Generator) -> pa.Table:
    rural = values(segments, "is_rural")
    excess = 0.3 * values(segments, "hardship") + 0.2 * rural + rng.normal(0, 0.18, len(rural))
    web, contact = segment_chances(excess, rural, rng)
    return with_columns(
        segments,
        poverty_rate=ndtr(TYPICAL_HARDSHIP + excess),
        web_probability=web,
        contact_probability=contact,
    )


def _renamed(region: RealRegion, department: str) -> Population:
    """The region's people in a department of another name, which their identifiers then carry."""
    people = region.population
    if department == region.name:
        return people
    households = with_columns(
        people.households, department=repeated(department, len(people.households))
    )
    return Population(households, people.persons).with_suffix(f" {department}")


def _true_indicators(
    people: Population, indicators: Mapping[str, Mapping[str, Any]]
) -> pd.DataFrame:
    is_first = np.diff(values(people.persons, "_household"), prepend=-1) > 0
    rows = []
    for name, indicator in indicators.items():
        found = of_persons(people, indicator["sql"], f"The indicator `{name}`")
        found = found[is_first] if indicator.get("unit") == "household" else found
        rows.append((name, np.nansum(found), np.count_nonzero(~np.isnan(found))))
    return pd.DataFrame(rows, columns=["indicator", "total", "asked"])
