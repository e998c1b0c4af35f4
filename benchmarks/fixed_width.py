"""The CPU time of reading persons from a fixed-width file, and from the same as CSV.

    python benchmarks/fixed_width.py DATA DICTIONARY [COPIES]

DATA is the Popstan census that ships with CSPro. Its 145 copies make 3.5 million persons.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import duckdb

from census_weights.common.sql import identifier, literal
from census_weights.inputs.catalogue import PERSONS
from census_weights.inputs.context import OpenedFile, Reading
from census_weights.inputs.formats import read_file
from census_weights.inputs.journal import Journal
from census_weights.inputs.wording.words import Spellings, installed_spellings
from census_weights.settings.inputs import Input


def timed(reading: Reading, file: Path) -> OpenedFile:
    start = time.process_time()
    opened = read_file(reading, file)
    seconds = time.process_time() - start
    (rows,) = reading.db.sql(f"select count(*) from {opened.relation}").fetchall()[0]
    print(f"{file.name}: {rows:,} persons, {file.stat().st_size / 1e6:.0f} MB, {seconds:.2f} s")
    return opened


def main(data: Path, dictionary: Path, copies: int = 145) -> None:
    spellings = Spellings(installed_spellings())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        fixed, delimited = folder / "persons.dat", folder / "persons.csv"
        fixed.write_text(data.read_text(encoding="utf-8-sig") * copies)
        options = Input(dictionary=str(dictionary.resolve()))
        reading = Reading(
            duckdb.connect(), folder, folder / "x", spellings, Journal(), PERSONS, options
        )
        reading.scratch.mkdir()
        opened = timed(reading, fixed)
        names = ", ".join(f"c{k} as {identifier(h)}" for k, h in enumerate(opened.headings or []))
        reading.db.execute(f"copy (select {names} from {opened.relation}) to {literal(delimited)}")
        timed(replace(reading, options=Input()), delimited)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), *map(int, sys.argv[3:]))
