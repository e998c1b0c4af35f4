"""Tests every trait against the response model, one department at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse
from scipy.special import ndtri

from census_weights.methods.outcome_model import regress_on_cells
from census_weights.methods.response_tests import Comparison, Floats, MantelHaenszel, Sums
from census_weights.pipeline.departments import Columns, Department, Departments, side_by_side
from census_weights.pipeline.outcome_models import read_outcomes
from census_weights.settings.schema import Settings

CLASSES = {
    "household_size": {"1": 1, "2": 2, "3-4": 3, "5+": 5},
    "oldest_age": {"0-34": 0, "35-64": 35, "65+": 65},
}
NUMBERS = (
    *("odds_ratio", "ci_low", "ci_high", "p_value", "web_odds_ratio"),
    *("paper_shortfall", "shortfall", "bias_p_value", "omitted_residual"),
)
TESTS = pa.schema(
    dict.fromkeys(["trait", "kind", "label"], pa.string())
    | {"position": pa.int32(), "web_households": pa.int64()}
    | dict.fromkeys(NUMBERS, pa.float64())
)


@dataclass(frozen=True)
class Evidence:
    """A trait's sums against the paper's model and against the one in force."""

    paper: Sums
    in_force: Sums
    totals: Floats
    """Its web households, its weighted total, and the residuals that stand for the omitted."""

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
    if settings.propensity.model == "fitted":
        parts.append(predictions.select("household_key, contact_probability, web_probability"))
    joined = weights.filter("not is_certainty").select(
        "household_key, household_size, nonresponse_weight, movable_weight, weight"
    )
    for number, part in enumerate(parts):
        joined = joined.join(part.set_alias(f"part_{number}"), "household_key")
    return joined


def examine_traits(
    session: DuckDBPyConnection,
    queue: Departments,
    households: DuckDBPyRelation,
    plan: DuckDBPyRelation,
    indicators: DuckDBPyRelation,
    totals: DuckDBPyRelation,
    settings: Settings,
) -> pa.Table:
    """A row per yes/no indicator and class of household; none where no household is linked."""
    if not households.filter("linked and mode = 'CAWI'").limit(1).fetchall():
        return TESTS.empty_table()
    conditions = plan.filter("is_proportion").order("numerator_key")
    asked = conditions.select("numerator_key, indicator, label").fetchall()
    keys = [key for key, _, _ in asked]
    names = [(name, "indicator", label) for _, name, label in asked]
    names += [(f"{kind} {label}", kind, label) for kind in CLASSES for label in CLASSES[kind]]
    whole = dict(totals.aggregate("variable, sum(calibrated)").fetchall())

    parts = side_by_side(
        session, lambda part: _examine(part, read_outcomes(part, indicators, keys)), queue
    )
    by_trait = zip(*(part["evidence"] for part in parts), strict=True)
    published = [whole.get(key) for key in keys] + [None] * (len(names) - len(keys))
    rows = [
        {"trait": trait, "kind": kind, "label": label, "position": position}
        | _verdict(sum(found[1:], found[0]), total, settings.variance.confidence)
        for position, (trait, kind, label), found, total in zip(
            count(1), names, by_trait, published
        )
    ]
    return pa.Table.from_pylist(rows, TESTS)


def _examine(department: Department, outcomes: sparse.csr_array) -> Iterator[dict[str, Any]]:
    households = department.households
    if not len(households["weight"]):
        return
    size, is_web = households["household_size"].astype(np.float64), households["is_web"]
    outcomes = sparse.hstack([outcomes, *_classes(households, size)], format="csr")
    slopes = regress_on_cells(department.x, outcomes, households["movable_weight"], size)
    answers = (households["segment_key"] - households["segment_key"].min()).astype(np.intp), is_web
    paper = in_force = Comparison(*answers, households["is_linked"])
    if "contact_probability" in households:
        chances = households["contact_probability"], households["web_probability"]
        in_force = Comparison(*answers, households["is_linked"], chances)

    columns, omitted, evidence = outcomes.tocsc(), households["nonresponse_weight"] - 1, []
    for trait, slope in enumerate(slopes.T):
        span = slice(columns.indptr[trait], columns.indptr[trait + 1])
        rows, y = columns.indices[span].astype(np.intp), columns.data[span]
        residuals = department.x @ -slope
        residuals[rows] += y
        sums = paper.sums(rows, residuals)
        left = sums if in_force is paper else in_force.sums(rows, residuals)
        totals = [is_web[rows].sum(), households["weight"][rows] @ y, omitted @ residuals]
        evidence.append(Evidence(sums, left, np.array(totals)))
    yield {"evidence": evidence}


def _classes(households: Columns, size: Floats) -> Iterator[sparse.csr_array]:
    """The persons who live in each class of household."""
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
