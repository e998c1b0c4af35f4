import duckdb
import numpy as np
import pytest

from census_weights.dbt_support.memo import MEMO
from census_weights.pipeline.matrices import read_matrix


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
