import duckdb
import numpy as np
import pytest
from scipy import sparse

from census_weights.dbt_support.memo import MEMO
from census_weights.pipeline.matrices import read_matrix, shared_moments


@pytest.fixture
def db():
    MEMO.open()
    yield duckdb.connect()
    MEMO.close()


def read(db, table, households):
    block = db.sql(f"select * from {table}").select("household_key, key, value"), np.array([7, 3])
    return read_matrix("01", np.array(households, np.int32), [block]).toarray().tolist()


@pytest.mark.parametrize("value", [1, 255, 256, 65_535, 65_536, -1, 0.1, 1e300])
def test_a_matrix_is_read_once_and_exactly(db, value):
    rows = f"(values (1, 3, {value}::double), (4, 7, 2)) as t(household_key, key, value)"
    db.execute(f"create table entries as from {rows}; create table others as from {rows} limit 0")
    assert read(db, "entries", [1, 4]) == [[0, value], [2, 0]]
    db.execute("update entries set value = 9")
    assert read(db, "entries", [1, 2, 4]) == [[0, value], [0, 0], [2, 0]]
    assert read(db, "others", [1, 4]) == [[0, 0], [0, 0]]
    assert read(db, "entries", [4]) == [[9, 0]]
    MEMO.close()
    assert read(db, "entries", [1, 4]) == [[0, 9], [9, 0]]


def test_blocks_stand_side_by_side(db):
    cells = db.sql("from (values (4, 7, 2), (1, 3, 1)) as t(household_key, key, value)")
    further = db.sql("from (values (4, 9, -0.5::double), (4, 3, 6)) t(household_key, key, value)")
    blocks = [(cells, np.array([3, 7])), (further, np.array([9, 3]))]
    x = read_matrix("01", np.array([1, 2, 4], np.int32), blocks)
    assert x.toarray().tolist() == [[1, 0, 0, 0], [0, 0, 0, 0], [0, 2, -0.5, 6]]


def test_moments_are_shared_only_for_the_same_matrix_and_factors(db):
    x = sparse.csr_array([[1.0, 2], [0, 3]])
    first = shared_moments("x", x, np.array([2.0, 1]))
    assert first.tolist() == [[2, 4], [4, 17]]
    padded = sparse.csr_array([[1.0, 2], [0, 0], [0, 3]])
    assert shared_moments("x", padded, np.array([2.0, 5, 1])) is first
    assert shared_moments("x", x, np.array([1.0, 2])).tolist() == [[1, 2], [2, 22]]
    assert shared_moments("y", 2 * x, np.array([2.0, 1])).tolist() == [[8, 16], [16, 68]]
    MEMO.close()
    assert shared_moments("x", padded, np.array([2.0, 5, 1])).tolist() == first.tolist()
