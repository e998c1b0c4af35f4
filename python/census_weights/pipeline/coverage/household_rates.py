"""The omission of households by domain, straight from the survey's own records of them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa
from duckdb import DuckDBPyRelation
from scipy import sparse

from census_weights.common.errors import CensusError
from census_weights.common.sql import identifier
from census_weights.inputs.catalogue import TABLES
from census_weights.methods.arrays import Floats
from census_weights.methods.survey_errors import Errors, stacked
from census_weights.pipeline.propensity.survey_tables import SurveyTable
from census_weights.pipeline.variance_forms import indicator_matrix

RATES = pa.schema(
    {"domain": pa.string(), "domain_value": pa.string()}
    | {"omission_rate": pa.float64(), "se": pa.float64(), "clusters": pa.int64()}
)
MOST_VALUES = 100


def household_rates(
    surveys: Mapping[str, DuckDBPyRelation], columns: Sequence[str], personal: Sequence[str]
) -> pa.Table:
    """1 − matched / correct, for the country and by each of the census's household `columns`."""
    try:
        tables = SurveyTable.read_all(surveys)
    except CensusError:  # The survey is absent, or says nothing; a model that needs it stops.
        return RATES.empty_table()
    common = set.intersection(*({name.lower() for name in t.rows.columns} for t in tables))
    common -= {*TABLES["pes_households"].names, "household_id", *map(str.lower, personal)}
    domains = {"all": "'all'"} | {c: identifier(c) for c in columns if c.lower() in common}
    rows = [row for name, sql in domains.items() for row in _by_value(tables, name, sql)]
    return pa.Table.from_pylist(rows, RATES)


def _by_value(tables: list[SurveyTable], domain: str, sql: str) -> Iterator[dict[str, Any]]:
    given = [
        table.rows.select(f"coalesce(cast({sql} as varchar), '')").to_arrow_table()[0].to_numpy()
        for table in tables
    ]
    values = np.array(sorted(set.intersection(*map(set, given)) - {""}), object)
    if not 0 < len(values) <= MOST_VALUES:
        return
    members = [indicator_matrix(own, values) for own in given]
    shares, errors = zip(*map(_shares, tables, members), strict=True)
    covered = shares[0] / (shares[1] if shares[1:] else 1)
    logs = np.split(stacked(errors).influences, len(tables))
    relative = np.linalg.norm(logs[0] - (logs[1] if logs[1:] else 0), axis=1)
    households = tables[0].sample().totals(members[0], np.arange(len(given[0])))
    clusters = np.count_nonzero(households, axis=0)
    # Where few are missed, the survey's own error is too small to judge by.
    missed = 1 - tables[0].responses().mean()
    se = np.maximum(covered * relative, np.sqrt(missed * (1 - missed) / households.sum(axis=0)))
    for value, rate, error, count in zip(values, 1 - covered, se, clusters, strict=True):
        if np.isfinite(rate + error):
            figures = domain, value, rate, error, count
            yield dict(zip(RATES.names, figures, strict=True))


def _shares(table: SurveyTable, members: sparse.csr_array) -> tuple[Floats, Errors]:
    """The share of each domain that responds, and the errors of its logarithm."""
    (sample, clusters), y = table.design, table.responses()
    everyone = np.arange(len(y))
    logs, totals = [], []
    for weights in (sample.weights * y, sample.weights):
        weighted = sparse.diags_array(weights) @ members
        totals.append(np.where((total := weighted.sum(axis=0)) > 0, total, np.nan))
        logs.append(sample.deviations(weighted, everyone) / totals[-1])
    influences = (logs[0] - logs[1]).T
    return totals[0] / totals[1], Errors(clusters, influences, influences[:, :0])
