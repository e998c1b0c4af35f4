"""What "the same content" means, and that every type reaches a release that DuckDB 1.2 opens."""

import json
import subprocess
import sys

import duckdb
import pytest

from census_weights.release.content import has_same_content
from census_weights.release.database import write_database
from harness import ROOT

OLDEST_DUCKDB = ROOT / ".venv" / "oldest-duckdb"
TABLES = """
    create table weighted_persons as from (values (1, 0.5::double), (2, null)) as t (id, weight);
    create table estimates as from (values
        ('mean', 7.91::double, 1e-12::double, [1.0, 2.0]::double[]), ('total', 9e6, 0, null)
    ) as t (name, estimate, se, row);
"""


def release(folder, sql):
    folder.mkdir()
    with duckdb.connect(folder / "census.duckdb") as database:
        database.execute(sql)
    return folder


@pytest.mark.parametrize(
    ("change", "is_same"),
    [
        ("create or replace table estimates as from estimates order by name desc", True),
        ("update estimates set estimate = nextafter(estimate, 0), se = 0", True),
        ("update estimates set estimate = 7.9101 where name = 'mean'", False),
        ("update estimates set estimate = null where name = 'mean'", False),
        ("update estimates set se = 'nan'", False),
        ("update estimates set row = [1, 2.001] where name = 'mean'", False),
        ("update estimates set name = upper(name)", False),
        ("insert into estimates from estimates limit 1", False),
        ("update weighted_persons set weight = nextafter(weight, 0)", False),
        ("alter table estimates rename se to error", False),
    ],
)
def test_same_content(tmp_path, change, is_same):
    first, second = release(tmp_path / "a", TABLES), release(tmp_path / "b", TABLES + change)
    assert has_same_content(first, second) == is_same


@pytest.mark.skipif(not OLDEST_DUCKDB.is_dir(), reason="needs DuckDB 1.2; see .ci/run")
def test_every_type_opens_in_the_oldest_duckdb(tmp_path):
    step = {"kind": "table", "name": "t", "source": "given", "slices": "[]"}
    with duckdb.connect() as session:
        session.execute(
            """
            create table given as
            select *, '2023-05-31 12:00:00.123456389+00'::timestamptz_ns as moment,
                {'at': [moment]} as nested, map{'a': moment} as mapped, {'a': 1}::variant as free
            from test_all_types()"""
        )
        write_database(session, [step | {"descriptions": json.dumps({"": ""})}], tmp_path / "r.db")
    script = (
        "import duckdb; c = duckdb.connect('r.db', read_only=True); print(duckdb.__version__);"
        "c.sql('select max(hash(columns(*))) from t').fetchall();"
        "print(*c.sql('select epoch_us(moment), epoch_us(nested.at[1]), free from t').fetchone())"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, env={"PYTHONPATH": OLDEST_DUCKDB}, text=True
    )
    assert output.split() == ["1.2.0", "1685534400123456", "1685534400123456", '{"a":1}']
