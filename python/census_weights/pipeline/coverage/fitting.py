"""Runs the regressions of coverage on `coverage_sample`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.blas import one_blas_thread
from census_weights.methods.coverage import Scaling, fit_coverage
from census_weights.methods.survey_errors import Errors, deviations_of, stacked
from census_weights.pipeline.coverage.fit_table import FIT, coverage_source_keys
from census_weights.pipeline.departments import Columns, Part, collect, columns_of
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.propensity.fit_table import as_terms
from census_weights.pipeline.propensity.survey_tables import SurveyTable
from census_weights.pipeline.variance_forms import indicator_matrix, keyed_matrix

# Each is a column of the sample, beside its weight. Those that move the weights come first, so
# that they need the fewest sources of error.
REGRESSIONS = {
    "matched": "pes_persons",
    "correct": "pes_person_enumerations",
    "reported": "pes_persons",
    "duplicate": "pes_person_enumerations",
}


def fit_regressions(
    session: DuckDBPyConnection, sample: DuckDBPyRelation, terms: DuckDBPyRelation
) -> DuckDBPyRelation:
    """A row per term of each regression that has data. `terms` is `coverage_terms`."""
    with one_blas_thread():
        found = sorted(_regressions(sample, terms), key=lambda pair: pair[0]["regression"][0])
        return collect(session, "coverage_fit", FIT, _with_errors(found) if found else ())


def _with_errors(found: list[tuple[Part, Errors]]) -> Iterator[Part]:
    errors = stacked([errors for _, errors in found])
    root = deviations_of(errors)
    blocks = (np.split(matrix, len(found)) for matrix in (root, errors.influences))
    for (part, _), deviations, influences in zip(found, *blocks, strict=True):
        keys = np.tile(coverage_source_keys(root.shape[1]), (len(deviations), 1))
        yield {
            **part,
            "source_keys": as_lists(keys),
            "deviations": as_lists(deviations),
            "cluster_names": [errors.clusters] * len(deviations),
            "influences": as_lists(influences),
        }


def _regressions(
    sample: DuckDBPyRelation, terms: DuckDBPyRelation
) -> Iterator[tuple[Part, Errors]]:
    named = "term_key, covariate, category, kind, term"
    listed = terms.aggregate(f"{named}, bool_or(cell_key is not null) as in_census", named)
    described = columns_of(listed.order("term_key").to_arrow_table())
    for name in dict.fromkeys(REGRESSIONS.values()):
        table = SurveyTable(name, sample.filter(f"input = '{name}'").order("record_key"))
        rows = columns_of(table.rows.select(_numbers(name)).to_arrow_table())
        if not len(keys := rows["record_key"]):
            continue
        entries = terms.filter(f"record_key between {keys[0]} and {keys[-1]}")
        record, term, value = columns_of(
            entries.select("record_key, term_key, value").to_arrow_table()
        ).values()
        x = keyed_matrix(value, record, keys, term, described["term_key"])
        x.eliminate_zeros()
        for number, (model, source) in enumerate(REGRESSIONS.items(), 1):
            if source == name and rows[f"{model}_weight"].any():
                yield _fit(number, model, table, rows, x, described)


def _numbers(name: str) -> str:
    models = [model for model, source in REGRESSIONS.items() if source == name]
    return "record_key, mover_class, mover_share, " + ", ".join(
        f"coalesce({model}, 0) as {model}, coalesce({model}_weight, 0) as {model}_weight"
        for model in models
    )


def _fit(
    number: int, model: str, table: SurveyTable, rows: Columns, x: sparse.csr_array, terms: Columns
) -> tuple[Part, Errors]:
    design, clusters = table.design
    if len(clusters) == 1:  # Nothing else tells of the error, and a test warns that it is too low.
        design = replace(design, clusters=rows["record_key"])
        clusters = [f"{table.name} {key}" for key in rows["record_key"]]
    design = replace(design, weights=rows[f"{model}_weight"])
    fit = fit_coverage(x, as_terms(terms), rows[model], design, terms["in_census"], _scaling(rows))
    used = np.flatnonzero(design.weights)
    persons = design.totals(sparse.csr_array(x[used] != 0, dtype=np.int64), used)
    part: dict[str, Any] = {
        "regression": [number] * x.shape[1],
        "model": [model] * x.shape[1],
        **{name: terms[name] for name in ("term_key", "covariate", "category", "term")},
        "persons": persons.sum(axis=0).astype(np.int64),
        "clusters": np.count_nonzero(persons, axis=0),
        "coefficient": fit.coefficients,
        "note": pa.array(fit.notes, pa.string()),
    }
    return part, Errors(clusters, fit.influences, fit.priors)


def _scaling(rows: Columns) -> Scaling | None:
    """Out-movers are scaled, and have a share below 0; in-movers have one above."""
    shares, classes = rows["mover_share"], rows["mover_class"]
    if not shares.any():
        return None
    in_classes = indicator_matrix(classes, np.unique(classes[shares != 0]))
    return Scaling(
        *(sparse.diags_array(part) @ in_classes for part in (1.0 * (shares < 0), shares))
    )
