import duckdb
import numpy as np
import pytest
from scipy import sparse

from census_weights.pipeline.matrices import moments_of, read_matrix


def entries(rows):
    return duckdb.sql(f"from (values {rows}) as t(household_key, key, value)")


@pytest.mark.parametrize("value", [1, -1, 0.1, 1e300])
def test_a_matrix_has_a_row_per_household_and_exact_values(value):
    block = entries(f"(1, 3, {value}::double), (4, 7, 2)"), np.array([7, 3])
    x = read_matrix(np.array([1, 2, 4], np.int32), [block])
    assert x.toarray().tolist() == [[0, value], [0, 0], [2, 0]]
    assert read_matrix(np.array([4], np.int32), [block]).toarray().tolist() == [[2, 0]]


def test_blocks_stand_map_in_threads():
    cells, further = entries("(4, 7, 2), (1, 3, 1)"), entries("(4, 9, -0.5::double), (4, 3, 6)")
    blocks = [(cells, np.array([3, 7])), (further, np.array([9, 3]))]
    x = read_matrix(np.array([1, 2, 4], np.int32), blocks)
    assert x.toarray().tolist() == [[1, 0, 0, 0], [0, 0, 0, 0], [0, 2, -0.5, 6]]


def test_a_household_without_entries_adds_nothing_to_the_moments():
    x = sparse.csr_array([[1.0, 2], [0, 0], [0, 3]])
    assert moments_of(x, np.array([2.0, 5, 1])).tolist() == [[2, 4], [4, 17]]
