"""Loads a census folder without dbt, which takes a fraction of a second."""

from dataclasses import dataclass

import duckdb
import pyarrow as pa

from census_weights.common.paths import CensusFolder
from census_weights.inputs.journal import FILES
from census_weights.inputs.loading import Loader
from census_weights.inputs.readings import readings_table
from census_weights.inputs.wording.words import Spellings, installed_spellings
from census_weights.settings import Settings
from rendering import run_models

SPELLINGS = Spellings(installed_spellings())

STAGING = "+path:models/staging inputs_need_no_second_look"
CLEAN = {
    "persons": "household_id,sex,age\nh1,male,30\nh1,female,31\nh2,female,5\n",
    "households": "household_id,department,segment_id\nh1,01,001\nh2,02,001\n",
    "benchmarks": "department,sex,age,population\n01,male,30,2\n",
}


@dataclass
class Loaded:
    db: duckdb.DuckDBPyConnection
    files: list
    problems: list
    warnings: list

    def rows(self, sql):
        assert not self.problems
        return self.db.sql(sql).fetchall()

    def staged(self, sql):
        """Rows of the models that align codes and impute."""
        self.db.execute("create table if not exists input_problems (message text)")
        run_models(self.db, "input_persons", "input_household_rows", "input_table_rows")
        run_models(self.db, "imputation_counts", "imputed_persons", "stg_person_records")
        return self.rows(sql)

    def column(self, table, name):
        return [value for (value,) in self.rows(f'select "{name}" from {table} order by _row')]

    @property
    def problem(self):
        (only,) = self.problems
        return only


def write_files(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def load(folder, files=None, **inputs):
    """Write `files`, add a clean one for each main input that has none, and load them all."""
    write_files(folder, files or {})
    for name, text in CLEAN.items():
        is_given = (inputs.get(name) or {}).get("path") or list(folder.glob(f"{name}*"))
        if not is_given and inputs.get(name, {}) is not None:
            write_files(folder, {f"{name}.csv": text})
    db = duckdb.connect()
    settings = Settings.model_validate({"inputs": inputs})
    settings = Settings.model_validate_json(settings.model_dump_json())
    loader = Loader(db, CensusFolder(folder), settings, SPELLINGS)
    readings = readings_table(loader.read(), loader.journal)
    db.execute("use census_input")
    db.from_arrow(readings).create("input_readings")
    read = pa.Table.from_pylist(loader.journal.files, FILES).to_pylist()
    findings = [(found["message"], found["blocks"]) for found in loader.journal.messages()]
    problems = [message for message, blocks in findings if blocks]
    return Loaded(db, read, problems, [message for message, blocks in findings if not blocks])
