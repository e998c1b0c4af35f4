"""Runs the regressions of `fitted` on each department."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.arrays import Floats
from census_weights.methods.propensity import Captures, Estimates, Note, Term, fit_captures
from census_weights.pipeline.departments import Columns, Part, columns_of, map_in_threads, split
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.propensity.fit_table import as_terms


@dataclass(frozen=True)
class _Department:
    name: str
    captures: Captures
    traits: Columns
    """Its rows of `propensity_terms`, in the order of the columns of x after the first."""
    segments: Columns
    types: list[str]


def capture_parts(
    session: DuckDBPyConnection,
    terms: DuckDBPyRelation,
    values: DuckDBPyRelation,
    households: DuckDBPyRelation,
    segments: DuckDBPyRelation,
    min_web_households: int,
    country_rate: float,
) -> Iterator[Part]:
    """Every department's coefficients and segment effects, with sources numbered throughout."""
    queue = _departments(terms, values, households, segments)

    def work(department: _Department) -> Iterator[tuple[_Department, tuple[Estimates, Estimates]]]:
        yield department, fit_captures(department.captures, min_web_households, country_rate)

    first_source = 1
    for department, fits in map_in_threads(session, work, queue, lambda d: len(d.captures.segment)):
        shared = first_source + np.arange(fits[0].deviations.shape[1])
        own = shared[-1] + 1 + np.arange(fits[0].own_deviations.size).reshape(-1, 2)
        first_source = own[-1, -1] + 1
        for regression, (model, fit) in enumerate(zip(("contact", "web"), fits, strict=True), 1):
            labels = {"department": department.name, "regression": regression, "model": model}
            labels["segment_sd"] = fit.segment_sd
            for part in (
                _coefficients(department, fit, shared),
                _effects(department, fit, shared, own),
            ):
                count = len(part["term"])
                yield {**part, **{name: [value] * count for name, value in labels.items()}}


def _departments(
    terms: DuckDBPyRelation,
    values: DuckDBPyRelation,
    households: DuckDBPyRelation,
    segments: DuckDBPyRelation,
) -> Iterator[_Department]:
    """Household keys run through one segment after another, so a range selects a department."""
    weighted = households.filter("not is_certainty")
    spans = weighted.aggregate("department, min(household_key), max(household_key)").fetchall()
    traits = split(
        terms.filter("kind not in ('segment', 'missed_links')").order("term_key").to_arrow_table(),
        "department",
    )
    typed = terms.select("term_key, term, segment_key").join(segments, "segment_key")
    effects = split(typed.order("term_key").to_arrow_table(), "department")
    for name, first, last in sorted(spans):
        within = f"household_key between {first} and {last}"
        rows = columns_of(
            weighted.filter(within)
            .select(
                "household_key, mode is not distinct from 'CAWI' as is_web, "
                "coalesce(mode = 'CAWI' and linked, false) as is_linked"
            )
            .to_arrow_table()
        )
        order = np.argsort(rows["household_key"], kind="stable")
        row_of = np.zeros(last - first + 1, np.int32)
        row_of[rows["household_key"][order] - first] = np.arange(len(order))
        entries = columns_of(values.filter(within).to_arrow_table())
        # A department's segments follow its other terms, and stand for the intercept in x.
        column = entries["term_key"] - (traits[name]["term_key"][0] - 1)
        column[entries["term_key"] >= effects[name]["term_key"][0]] = 0
        x = sparse.csr_array(
            (entries["value"], (row_of[entries["household_key"] - first], column)),
            shape=(len(order), len(traits[name]["term_key"]) + 1),
        )
        del entries, column
        labels = [kind or "(missing)" for kind in effects[name]["segment_type"]]
        types, segment_types = np.unique(labels, return_inverse=True)
        captures = Captures(
            x,
            [Term("(intercept)", "intercept"), *as_terms(traits[name])],
            np.repeat(np.arange(len(labels)), effects[name]["households"]),
            rows["is_web"][order],
            rows["is_linked"][order],
            segment_types,
        )
        yield _Department(name, captures, traits[name], effects[name], types.tolist())


def _coefficients(department: _Department, fit: Estimates, sources: Any) -> Part:
    """A term is listed if the department has it; a mean or a type, if it was a candidate."""
    x, labels = department.captures.x, ["(intercept)", *department.traits["term"]]
    names = [*labels, *(f"{label} (segment mean)" for label in labels)]
    names += [f"(segment type) = {name}" for name in department.types]
    others = [None] * (len(names) - len(labels))
    keys = [None, *department.traits["term_key"].tolist(), *others]
    holders = [*np.bincount(x.indices, minlength=x.shape[1]).tolist(), *others]
    is_thin = fit.notes[0] == Note.THIN
    listed = [
        j for j, note in enumerate(fit.notes) if note != Note.ABSENT or (holders[j] and not is_thin)
    ]
    return {
        "position": np.add(listed, 1),
        "term": _take(names, listed),
        "term_key": _take(keys, listed),
        "households": _take(holders, listed),
        "coefficient": fit.coefficients[listed],
        "note": _take(fit.notes, listed),
        "source_keys": as_lists(np.tile(sources, (len(listed), 1))),
        "deviations": as_lists(fit.deviations[listed]),
    }


def _effects(department: _Department, fit: Estimates, shared: Any, own: Any) -> Part:
    deviations: Floats = np.hstack([fit.segment_deviations, fit.own_deviations])
    return {
        "position": len(fit.notes) + np.arange(1, len(own) + 1),
        "term": department.segments["term"],
        "term_key": department.segments["term_key"],
        "households": department.segments["households"],
        "coefficient": fit.segment_effects,
        "note": [Note.SEPARATED if is_out else None for is_out in fit.is_left_out],
        "source_keys": as_lists(np.hstack([np.tile(shared, (len(own), 1)), own])),
        "deviations": as_lists(deviations),
    }


def _take(values: Sequence[Any], positions: Sequence[int]) -> list[Any]:
    return [values[position] for position in positions]
