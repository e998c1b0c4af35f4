"""How well `match` links real and published lists, before any review and with a clerk who is right.

Usage: python benchmarks/matching_study.py NAMES DIR [--only CASE], where NAMES holds
denmark-1787.parquet, essnet-census.parquet and essnet-register.parquet. The Danish people are real;
who is missed, counted twice or written down wrongly is simulated.
"""

import argparse
import shutil
import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml

from census_weights.matching import match
from census_weights.simulate import simulate
from census_weights.simulate.names import Errors, as_written

Truth = dict[str, set[tuple[str, ...]]]
KEYS = ["source_household_id", "source_person_id", "household_id", "person_id"]
# In each list, 8% of the names and 12% of the ages are wrong.
DANISH_ERRORS = Errors(slips=0.07, other_names=0.01, ages=0.12)


def write(folder: Path, settings: dict[str, Any], **tables: pd.DataFrame) -> None:
    folder.mkdir(parents=True)
    for name, rows in tables.items():
        rows.to_parquet(folder / f"{name}.parquet")
    (folder / "census.yml").write_text(yaml.safe_dump(settings), "utf-8")


def essnet(names: Path, folder: Path, rng: np.random.Generator) -> Truth:
    """The register has no households. Keys are drawn anew, since the given ones tell the truth."""
    census, register = (
        pd.read_parquet(names / f"essnet-{n}.parquet") for n in ("census", "register")
    )
    columns = {"pername1": "given_name", "pername2": "surname", "enumcap": "address"}
    columns |= {"dob_day": "birth_day", "dob_mon": "birth_month", "dob_year": "birth_year"}
    columns |= {"enumpc": "segment_id", "sex": "sex"}
    lists = [
        rows[list(columns)]
        .rename(columns=columns)
        .assign(
            department="all",
            age=2012 - rows.dob_year.astype(float),
            person_id=rng.permutation(len(rows)).astype(str),
        )
        for rows in (census, register)
    ]
    lists[0]["household_id"] = pd.factorize(census.person_id.str[:-3])[0].astype(str)
    write(folder, {}, persons=lists[0], register=lists[1])
    links = (
        lists[1]
        .assign(key=register.person_id)
        .merge(lists[0].assign(key=census.person_id), on="key")
    )
    found = zip(links.person_id_x, links.household_id, links.person_id_y, strict=True)
    return {"register": {("", *link) for link in found}, "census": set()}


def danes(names: Path) -> pd.DataFrame:
    people = pd.read_parquet(names / "denmark-1787.parquet")
    home = people.groupby(["sogn", "lokalitet", people.famnr.fillna(people.id + "?")], dropna=False)
    return pd.DataFrame(
        {
            "household_id": home.ngroup().astype(str),
            "person_id": home.cumcount().astype(str),
            "department": people.amt,
            "segment_id": people.sogn,
            "given_name": people.fnavn,
            "surname": people.enavn,
            "sex": people.koen.map({"mand": "male", "kvinde": "female"}),
            "age": people.alder.astype(int),
        }
    ).assign(department=lambda rows: rows.groupby("household_id").department.transform("first"))


def denmark(names: Path, folder: Path, rng: np.random.Generator) -> Truth:
    """Each list misses 5% of the households and 2% of the others' members, on its own."""
    people, lists = danes(names), []
    homes = people.household_id.astype(int)
    for _ in range(2):
        is_listed = (rng.random(homes.max() + 1) > 0.05)[homes] & (rng.random(len(people)) > 0.02)
        lists.append(as_written(people[is_listed], rng, DANISH_ERRORS))
    census, survey = lists
    links = census.merge(survey, on=["household_id", "person_id"])
    keys = "S" + pd.Series(rng.permutation(homes.max() + 1)).astype(str)
    survey = survey.assign(
        household_id=keys[survey.household_id.astype(int)].to_numpy(),
        cluster=survey.segment_id,
        weight=1,
    )
    settings = {
        "benchmarks": {"source": "survey"},
        "propensity": {"model": "none"},
        "calibration": {"age_width": 5, "missed_members": "survey"},
    }
    write(folder, settings, persons=census, pes_records=survey)
    print(f"denmark: the true population is {len(people):,}")
    pairs = zip(links.household_id, links.person_id, strict=True)
    return {"survey": {(keys[int(h)], p, h, p) for h, p in pairs}, "census": set()}


def simulated(names: Path, folder: Path, rng: np.random.Generator, persons: int = 200_000) -> Truth:
    """With birth dates, twins and sons named after their fathers. Some persons are listed again."""
    simulate(folder, persons, int(rng.integers(1000)), layout="unmatched")
    census = pd.read_parquet(folder / "persons.parquet").astype({"person_id": str})
    again = census[census.household_id.str.endswith(" again")]
    repeats = {
        (h, p, h.removesuffix(" again"), p)
        for h, p in zip(again.household_id, again.person_id, strict=True)
    }
    once = census[~census.household_id.str.removesuffix(" again").isin({key[2] for key in repeats})]
    twice = once.sample(frac=0.003, random_state=rng).reset_index(drop=True)
    hosts = once.drop_duplicates("household_id").sample(len(twice), random_state=rng).reset_index()
    copies = as_written(twice, rng).assign(
        household_id=hosts.household_id, address=hosts.address, person_id="99"
    )
    pd.concat([census, copies]).to_parquet(folder / "persons.parquet")
    repeats |= set(
        zip(copies.household_id, copies.person_id, twice.household_id, twice.person_id, strict=True)
    )
    links = pd.read_parquet(folder / "truth" / "links.parquet").astype(str)
    found = zip(
        links.source_household_id, links.person_id, links.household_id, links.person_id, strict=True
    )
    return {"survey": {*map(tuple, found)}, "census": repeats}


def score(case: str, folder: Path, truth: Truth) -> None:
    started = time.monotonic()
    records = {own.source: own.value for own in match(folder).figures if own.figure == "records"}
    print(f"{case}: matched in {time.monotonic() - started:.0f} s")
    links = pd.read_parquet(folder / "matching" / "links.parquet").fillna({KEYS[0]: ""})
    review = pd.read_excel(
        folder / "matching" / "review.xlsx", dtype=str, engine="calamine"
    ).fillna("")
    person = {pair[:2]: pair[2:] for pair in truth["census"]}

    def pairs(rows: Any) -> set[frozenset[Any]]:
        """A link to either record of a person who was counted twice is right."""
        return {
            frozenset([row[:2], row[2:]])
            if source == "census"
            else frozenset([(*row[:2], 0), person.get(row[2:], row[2:])])
            for row in map(tuple, rows)
        }

    for source in truth:
        true, found = pairs(truth[source]), pairs(links[links.source == source][KEYS].to_numpy())
        asked = review[review.source == source]
        doubtful = pairs(asked[asked.reason == "doubtful"][KEYS].to_numpy())
        print(
            f"  {source}: {len(found):,} links, {len(true):,} true; precision "
            f"{len(found & true) / max(len(found), 1):.3%}, "
            f"recall {len(found & true) / max(len(true), 1):.3%}; "
            f"{len(asked) / records[source]:.2%} sent to review, "
            f"{len(doubtful):,} of them doubtful; recall after it "
            f"{len((found | doubtful) & true) / max(len(true), 1):.3%}"
        )


CASES: dict[str, Any] = {"essnet": essnet, "denmark": denmark, "simulated": simulated}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", type=Path, metavar="NAMES")
    parser.add_argument("directory", type=Path, metavar="DIR")
    parser.add_argument("--only", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    for case in options.only:
        folder = options.directory / case
        shutil.rmtree(folder, ignore_errors=True)
        score(case, folder, CASES[case](options.names, folder, np.random.default_rng(options.seed)))


if __name__ == "__main__":
    main()
