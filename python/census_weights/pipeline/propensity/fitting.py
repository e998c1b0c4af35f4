"""Runs the regressions that `propensity.model` asks for."""

from collections.abc import Iterator, Mapping

from duckdb import DuckDBPyConnection, DuckDBPyRelation

from census_weights.methods.blas import one_blas_thread
from census_weights.pipeline.departments import Part, collect
from census_weights.pipeline.propensity.departments import capture_parts
from census_weights.pipeline.propensity.fit_table import FIT
from census_weights.pipeline.propensity.surveys import survey_parts
from census_weights.settings.propensity import Propensity


def fit_propensities(
    session: DuckDBPyConnection,
    terms: DuckDBPyRelation,
    values: DuckDBPyRelation,
    households: DuckDBPyRelation,
    segments: DuckDBPyRelation,
    paradata: DuckDBPyRelation,
    surveys: Mapping[str, DuckDBPyRelation],
    coverage: DuckDBPyRelation,
    settings: Propensity,
) -> DuckDBPyRelation:
    """A row per department, regression and coefficient; none under the other models.

    `terms` is `propensity_terms`, `values` is `term_values`, `segments` is `segment_linkage`, and
    `coverage` is `coverage_fit`.
    """
    parts: Iterator[Part] = iter(())
    if settings.capabilities.input == "pes_households":
        parts = survey_parts(terms, values, surveys, coverage)
    elif settings.capabilities.regresses_captures:
        [(rate,)] = paradata.select("(linked + 0.5) / (web + 1)").fetchall()
        least = settings.min_web_households
        parts = capture_parts(session, terms, values, households, segments, least, rate)
    with one_blas_thread():
        return collect(session, "propensity_fit", FIT, parts)
