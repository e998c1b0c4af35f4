"""The process that `inputs.ahead` starts: a request comes in, and an Arrow table goes out."""

import os
import pickle
import sys
import threading

import duckdb
import pyarrow as pa

from census_weights.dbt_support.duckdb_setup import OFFLINE, apply_limits
from census_weights.inputs.ahead import Request
from census_weights.inputs.loading import answer
from census_weights.settings import Settings


def main() -> None:
    output = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Libraries print progress there.
    request: Request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_the_command, daemon=True).start()
    spill = {"temp_directory": str(request.folder.input_copies / "spill")}
    with duckdb.connect(config=OFFLINE | spill) as db:
        apply_limits(db, Settings.model_validate_json(request.settings_json), is_root=True)
        readings = answer(db, request)
    with output, pa.ipc.new_stream(output, readings.schema) as stream:
        stream.write_table(readings)


def _end_with_the_command() -> None:
    """A command that is killed lets go of the folder's lock, and of this pipe."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    main()
