"""Tests every trait against the response model, one department at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import chain, groupby
from operator import add, itemgetter
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse
from scipy.special import ndtri

from census_weights.methods.arrays import Floats
from census_weights.methods.outcome_model import regress_on_cells
from census_weights.methods.response_tests import Comparison, MantelHaenszel, Sums
from census_weights.pipeline.departments import (
    Columns,
    Department,
    Departments,
    collect,
    columns_of,
    map_in_threads,
)
from census_weights.pipeline.matrices import Keys
from census_weights.pipeline.outcome_models import read_outcomes, variables_of
from census_weights.pipeline.propensity.answers import read_answers
from census_weights.settings.schema import Settings

CLASSES = {
    "household_size": {"1": 1, "2": 2, "3-4": 3, "5+": 5},
    "oldest_age": {"0-34": 0, "35-64": 35, "65+": 65},
}
NUMBERS = (
    *("odds_ratio", "ci_low", "ci_high", "p_value", "web_odds_ratio"),
    *("paper_shortfall", "shortfall", "bias_p_value", "omitted_residual"),
)
SUMS = pa.schema(
    {"department": pa.string(), "position": pa.int32()}
    | dict.fromkeys(["paper", "in_force"], pa.list_(pa.list_(pa.float64())))
    | {"totals": pa.list_(pa.float64())}
)
TESTS = pa.schema(
    dict.fromkeys(["trait", "kind", "label"], pa.string())
    | {"position": pa.int32(), "answer_key": pa.int32(), "web_households": pa.int64()}
    | dict.fromkeys(NUMBERS, pa.float64())
)


@dataclass(frozen=True)
class Evidence:
    """A trait's sums against the paper's model and against the one in force."""

    paper: Sums
    in_force: Sums
    totals: Floats
    """Its web households, its weighted total, and the residuals that stand for the omitted."""

    @classmethod
    def of(cls, paper: list[Any], in_force: list[Any], totals: list[float]) -> "Evidence":
        """From a row of `trait_sums`."""
        return cls(Sums(*map(np.array, paper)), Sums(*map(np.array, in_force)), np.array(totals))

    def __add__(self, other: "Evidence") -> "Evidence":
        return Evidence(
            self.paper + other.paper, self.in_force + other.in_force, self.totals + other.totals
        )


def responses(
    households: DuckDBPyRelation,
    persons: DuckDBPyRelation,
    stage_one: DuckDBPyRelation,
    weights: DuckDBPyRelation,
    predictions: DuckDBPyRelation,
    settings: Settings,
) -> DuckDBPyRelation:
    """The calibrated households, with how they answered and what the tests need of them."""
    parts = [
        households.select(
            "household_key, coalesce(mode = 'CAWI', false) as is_web, linked is true as is_linked"
        ),
        stage_one.select("household_key, segment_key"),
        persons.aggregate("household_key, max(age) as oldest_age"),
    ]
    if settings.propensity.capabilities.regresses_captures:
        parts.append(predictions.select("household_key, first_chance, second_chance, propensity"))
    joined = weights.filter("not is_certainty").select(
        "household_key, household_size, nonresponse_weight, movable_weight, weight"
    )
    for number, part in enumerate(parts):
        joined = joined.join(part.set_alias(f"part_{number}"), "household_key")
    return joined


def sum_traits(
    session: DuckDBPyConnection,
    queue: Departments,
    paradata: DuckDBPyRelation,
    plan: DuckDBPyRelation,
    indicators: DuckDBPyRelation,
    sample: DuckDBPyRelation,
    given: DuckDBPyRelation,
    answers: DuckDBPyRelation,
    missed_links: float,
) -> DuckDBPyRelation:
    """A row per department and trait; none where no household of the country is linked.

    The `answers` of `answer_screening` are tested on the `sample`, and the rest on everybody.
    """
    has_links = paradata.filter("linked_with_certainty_units > 0").fetchall()
    variables = variables_of(plan)
    asked = [variables.index(key) for key, _, _ in _conditions(plan)]
    sampled = columns_of(sample.select("household_key").to_arrow_table())["household_key"]
    tested = columns_of(_tested(answers).to_arrow_table())

    def work(department: Department) -> Iterator[dict[str, Any]]:
        keys = department.households["household_key"]
        if not len(keys):
            return iter(())
        outcomes = read_outcomes(department, indicators, variables)[:, asked]
        outcomes = sparse.hstack([outcomes, *_classes(department.households)], format="csr")
        parts = _examine(department, outcomes, 1, missed_links)
        rows = np.flatnonzero(np.isin(keys, sampled))
        if not (len(rows) and len(tested["answer_key"])):
            return parts
        within = _subset(department, rows)
        shares = read_answers(keys[rows], given, tested["answer_key"])
        sizes = within.households["household_size"].repeat(np.diff(shares.indptr))
        shares.data *= np.where((tested["unit"] == "person")[shares.indices], sizes, 1)
        return chain(parts, _examine(within, shares, outcomes.shape[1] + 1, missed_links))

    parts = map_in_threads(session, work, queue if has_links else ())
    return collect(session, "trait_sums", SUMS, parts)


def examine_traits(
    sums: DuckDBPyRelation,
    plan: DuckDBPyRelation,
    totals: DuckDBPyRelation,
    answers: DuckDBPyRelation,
    confidence: float,
) -> pa.Table:
    """A row per yes/no indicator, class of household and answer that has rows in `trait_sums`."""
    whole = dict(totals.aggregate("variable, sum(calibrated)").fetchall())
    traits = [(name, "indicator", label, whole.get(key)) for key, name, label in _conditions(plan)]
    traits += [
        (f"{kind} {label}", kind, label, None) for kind in CLASSES for label in CLASSES[kind]
    ]
    keys: list[int | None] = [None] * len(traits)
    for key, _, name in _tested(answers).fetchall():
        traits.append((name, "answer", name, None))
        keys.append(key)
    found = sums.order("position, department").select("position, paper, in_force, totals")
    rows = []
    for position, departments in groupby(found.fetchall(), itemgetter(0)):
        trait, kind, label, total = traits[position - 1]
        evidence = reduce(add, (Evidence.of(*row[1:]) for row in departments))
        named = {"trait": trait, "kind": kind, "label": label, "position": position}
        named["answer_key"] = keys[position - 1]
        rows.append(named | _verdict(evidence, total, confidence))
    return pa.Table.from_pylist(rows, TESTS)


def _conditions(plan: DuckDBPyRelation) -> list[tuple[Any, ...]]:
    conditions = plan.filter("is_proportion").order("numerator_key")
    return conditions.select("numerator_key, indicator, label").fetchall()


def _tested(answers: DuckDBPyRelation) -> DuckDBPyRelation:
    tested = answers.filter("is_tested").order("answer_key")
    return tested.select("answer_key, unit, column_name || ' ' || answer")


def _subset(department: Department, rows: Keys) -> Department:
    households = {name: values[rows] for name, values in department.households.items()}
    return replace(department, households=households, x=department.x[rows])


def _examine(
    department: Department, outcomes: sparse.csr_array, first: int, missed_links: float
) -> Iterator[dict[str, Any]]:
    """The columns of `outcomes` are the traits from the position `first` on."""
    households = department.households
    size, is_web = households["household_size"].astype(np.float64), households["is_web"]
    movable = households["movable_weight"]
    slopes = regress_on_cells(
        department.x, outcomes, movable, size, department.moments, department.zones
    )
    answers = (households["segment_key"] - households["segment_key"].min()).astype(np.intp), is_web
    paper = in_force = Comparison(*answers, households["is_linked"], missed_links=missed_links)
    if "first_chance" in households:
        chances = households["first_chance"], households["second_chance"]
        odds = 1 / households["propensity"] - 1
        in_force = Comparison(*answers, households["is_linked"], chances, odds)

    columns, omitted, evidence = outcomes.tocsc(), households["nonresponse_weight"] - 1, []
    for trait, slope in enumerate(slopes.T):
        span = slice(columns.indptr[trait], columns.indptr[trait + 1])
        rows, y = columns.indices[span].astype(np.intp), columns.data[span]
        residuals = department.x @ -slope
        residuals[rows] += y
        sums = paper.sums(rows, residuals)
        left = sums if in_force is paper else in_force.sums(rows, residuals)
        totals = [float(is_web[rows].sum()), households["weight"][rows] @ y, omitted @ residuals]
        lists = ([own.linkage, own.web, own.others] for own in (sums, left))
        evidence.append((department.name, first + trait, *lists, totals))
    yield dict(zip(SUMS.names, zip(*evidence, strict=True), strict=True))


def _classes(households: Columns) -> Iterator[sparse.csr_array]:
    """The persons who live in each class of household."""
    size = households["household_size"].astype(np.float64)
    for kind, firsts in CLASSES.items():
        column = np.searchsorted(list(firsts.values()), households[kind], "right") - 1
        entries = (size, column.astype(np.int32), np.arange(len(size) + 1, dtype=np.int32))
        yield sparse.csr_array(entries, shape=(len(size), len(firsts)))


def _verdict(evidence: Evidence, whole: float | None, confidence: float) -> dict[str, Any]:
    """`whole` is an indicator's published total, which unlike a class's has certainty units."""
    web_households, total, omitted = evidence.totals
    total = whole or total
    row = {
        "web_households": int(web_households),
        "omitted_residual": omitted / total if total else None,
    }
    if not (evidence.paper.is_testable and evidence.in_force.is_testable):
        return row
    linkage = MantelHaenszel(evidence.paper.linkage)
    margin = np.exp(ndtri((1 + confidence) / 2) * linkage.log_se)
    if np.isfinite(margin):
        row |= {"ci_low": linkage.odds_ratio / margin, "ci_high": linkage.odds_ratio * margin}
    return row | {
        "odds_ratio": linkage.odds_ratio,
        "p_value": linkage.p_value,
        "web_odds_ratio": MantelHaenszel(evidence.paper.web).odds_ratio,
        "paper_shortfall": evidence.paper.shortfall / total,
        "shortfall": evidence.in_force.shortfall / total,
        "bias_p_value": evidence.in_force.p_value,
    }
