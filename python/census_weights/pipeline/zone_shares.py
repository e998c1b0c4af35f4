"""The rows of `variance_matrices` that take the totals of small zones out of a variable's sums."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
from scipy import sparse

from census_weights.methods.zone_residuals import Shares, Zones
from census_weights.pipeline.departments import Department, Part
from census_weights.pipeline.variance_forms import KeyedForm, Keys

SHARE = pa.struct(
    {"sum_key": pa.int32(), "of_regression_sum": pa.float64(), "of_variance_sum": pa.float64()}
)
SHARES = pa.list_(SHARE)


def zone_rows(
    department: Department,
    zones: Zones,
    keyed: KeyedForm,
    localities: sparse.csr_array,
    regressors: Keys,
) -> Iterator[Part]:
    """A row per total of `zones` and kind of sum that it changes."""
    form, controls = keyed.form, department.controls
    totals = controls["control_key"][controls["is_small_zone"]]
    squares = form.squares * form.weights**2
    kinds = {
        "regression_sum": (regressors, zones.shares_of_regression_sums(localities, form.weights)),
        "variance_sum": (regressors, zones.shares_of_variance_sums(localities, squares)),
        "product": (totals, zones.shares_of_products(squares)),
    }
    first = 0
    for kind, keys in keyed.sums.items():
        columns = form.strata[:, first : first + len(keys)]
        kinds[kind] = keys, zones.shares_of_totals(columns, form.weights)
        first += len(keys)
    for kind, (keys, shares) in kinds.items():
        filled, lists = _as_lists(shares, keys)
        yield {
            "department": [department.name] * len(lists),
            "kind": [f"zone_{kind}"] * len(lists),
            "row_key": totals[filled],
            "shares": lists,
        }


def _as_lists(shares: Shares, keys: Keys) -> tuple[Keys, pa.ListArray]:
    """The rows that have entries, and those entries."""
    # As one complex matrix, both shares have their entries in the same places.
    both = shares.of_regression_sum
    if shares.of_variance_sum is not None:
        both = both + 1j * shares.of_variance_sum
    both = sparse.csr_array(both)
    both.sort_indices()
    columns = keys[both.indices].astype(np.int32), both.data.real.copy(), both.data.imag.copy()
    entries = pa.StructArray.from_arrays(columns, fields=list(SHARE))
    filled = np.flatnonzero(np.diff(both.indptr))
    edges = np.append(both.indptr[filled], both.nnz).astype(np.int32)
    return filled, pa.ListArray.from_arrays(edges, entries)
