"""Reads some inputs and not a whole census, which is several times quicker than `load`."""

from functools import cache

import duckdb

from census_weights.common.errors import CensusError
from census_weights.inputs.catalogue import HOUSEHOLDS, PERSONS, TABLES
from census_weights.inputs.context import Reading
from census_weights.inputs.files.locating import locate
from census_weights.inputs.files.opening import open_files
from census_weights.inputs.journal import Journal
from census_weights.inputs.population_tables.published import map_published
from census_weights.settings.inputs import Inputs
from input_harness import SPELLINGS, Loaded, write_files

LAYOUTS = TABLES | {"persons": PERSONS, "households": HOUSEHOLDS}


@cache
def database():
    return duckdb.connect(config={"threads": 1})


def read(folder, files=None, **inputs):
    """Each input that `files` or `inputs` names becomes a temporary table."""
    write_files(folder, files or {})
    db, journal, settings = database().cursor(), Journal(), Inputs.model_validate(inputs)
    scratch = folder / ".work"
    scratch.mkdir(exist_ok=True)
    named = {*inputs, *(name.split(".")[0] for name in files or {})}
    for name in sorted(named & LAYOUTS.keys()):
        parts = []
        for options in getattr(settings, name).each_block():
            reading = Reading(db, folder, scratch, SPELLINGS, journal, LAYOUTS[name], options)
            reading.persons = settings.persons if name == "households" else None
            if table := open_files(reading, locate(folder, name, options.path, "path").files):
                try:
                    parts.append(f"({map_published(reading, table, []).sql})")
                except CensusError as error:
                    reading.report(str(error))
        if parts:
            db.execute(f"create temp table {name} as {' union all by name '.join(parts)}")
    problems, warnings = (
        [f.text for f in journal.findings if f.blocks == b] for b in (True, False)
    )
    return Loaded(db, journal.files, problems, warnings)
