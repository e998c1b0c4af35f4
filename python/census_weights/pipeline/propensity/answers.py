"""Reads the sample's answers as a matrix, and runs the country's regressions on it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyConnection, DuckDBPyRelation
from scipy import sparse

from census_weights.methods.arrays import Booleans
from census_weights.methods.propensity import fit_answers
from census_weights.pipeline.departments import columns_of, map_in_threads
from census_weights.pipeline.list_columns import as_lists
from census_weights.pipeline.matrices import Keys, read_matrix

REGRESSIONS = ("contact", "web")
FIT = pa.schema(
    {"answer_key": pa.int32()}
    | {
        f"{regression}_{name}": pa.list_(pa.float64()) if name == "steps" else pa.float64()
        for regression in REGRESSIONS
        for name in ("coefficient", "steps", "shrinkage", "segment_variance")
    }
)
READ_HOUSEHOLDS = 25_000


def read_answers(households: Keys, given: DuckDBPyRelation, answers: Keys) -> sparse.csr_array:
    """Consecutive `households` of the sample × the ascending keys `answers`."""
    wanted = given.filter(f"answer_key in ({', '.join(map(str, [0, *answers]))})")
    block = wanted.select("household_key, answer_key, value"), answers
    parts = np.array_split(households, len(households) // READ_HOUSEHOLDS + 1)
    return sparse.vstack([read_matrix(part, [block]) for part in parts], format="csr")


def fit_sampled_answers(
    session: DuckDBPyConnection,
    sample: DuckDBPyRelation,
    given: DuckDBPyRelation,
    answers: DuckDBPyRelation,
    paradata: DuckDBPyRelation,
) -> pa.Table:
    """A row for the intercept and each fitted answer of `answer_screening`, if there is any."""
    fitted = answers.filter("is_fitted").order("answer_key").select("answer_key, column_name")
    keys, columns = columns_of(fitted.to_arrow_table()).values()
    households = columns_of(sample.order("household_key").to_arrow_table())
    usable, is_web, is_linked = (
        households[n] for n in ("segment_has_links", "is_web", "is_linked")
    )
    if not (len(keys) and usable.any()):
        return FIT.empty_table()
    x = read_answers(households["household_key"], given, keys)
    [(on_web,)] = paradata.select("web").fetchall()
    share, count = is_web.sum() / on_web, len(keys) + 1

    def work(regression: tuple[Booleans, Any]) -> Iterator[Any]:
        rows, y = np.flatnonzero(regression[0]), regression[1]
        fit = fit_answers(x[rows], columns, households["segment_key"][rows], y[rows])
        yield fit.coefficients
        yield as_lists(share * fit.covariance) if share < 1 else [None] * count
        yield share * fit.shrinkage
        yield np.full(count, fit.segment_variance)

    regressions = [(usable & is_web, is_linked), (usable & (is_linked | ~is_web), is_web)]
    found = map_in_threads(session, work, regressions, len)
    return pa.table([np.append(0, keys), *found], schema=FIT)
