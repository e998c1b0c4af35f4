"""Makes one table of an input's files, whatever their format."""

from pathlib import Path

import duckdb

from census_weights.common.errors import CensusError, first_line
from census_weights.common.files import file_stamp
from census_weights.inputs.context import OpenedFile, Reading, Table
from census_weights.inputs.files import locating
from census_weights.inputs.files.companions import companions
from census_weights.inputs.files.fingerprint import software_sha256
from census_weights.inputs.files.parsed_copies import read_or_reuse
from census_weights.inputs.files.stacking import Stack


def open_files(reading: Reading, files: list[Path]) -> Table | None:
    """The files stacked by heading; None, with the reasons reported, if any cannot be read."""
    stack = Stack(reading)
    is_whole = True
    originals: dict[tuple[str, str], str] = {}
    software = software_sha256() if reading.kept else ""
    for file in files:
        reading.file = locating.label(reading.root, file)
        try:
            for one in (file, *companions(reading.root, file, reading.options)):
                path = locating.label(reading.root, one)
                reading.journal.stamps.setdefault(path, file_stamp(one))
            opened = read_or_reuse(reading, file, software)
            partitions = locating.partitions(reading.root, file)
            original = originals.setdefault((opened.how["sha256"], str(partitions)), reading.file)
            if stack.add(opened, partitions) and original != reading.file:
                raise CensusError(
                    f"it is a copy of `{original}`, so its rows would count twice. Remove it, or "
                    f"narrow {reading.setting('path')}."
                )
            continue
        except CensusError as error:
            reading.report(str(error))
        except (PermissionError, FileNotFoundError) as error:
            reading.report(f"it cannot be opened ({error.strerror}). Make it readable.")
        except duckdb.InvalidInputException as error:
            report_damage(reading, error)
        is_whole = False
    if len(files) > 1:
        reading.file = reading.options.path or reading.layout.name
    return stack.table() if is_whole else None


def report_damage(reading: Reading, error: duckdb.InvalidInputException) -> None:
    reading.report(f"it is damaged ({first_line(error)}). Copy or export it again.")


def open_relation(reading: Reading, relation: str) -> Table:
    """A model of the host project."""
    reading.file = relation.replace('"', "")
    stack = Stack(reading)
    stack.add(OpenedFile(relation, row_number="null", how={"format": "relation"}), {})
    return stack.table()
