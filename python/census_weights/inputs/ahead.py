"""Opens the inputs in a second process while dbt starts, which keeps only one core busy.

The model `input_readings` takes that result only if it would have asked for the same. Otherwise,
or if the process failed, it opens the inputs itself.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field

import pyarrow as pa

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.locking import lock_folder
from census_weights.inputs.words import Spelling, installed_spellings
from census_weights.settings import Settings


@dataclass(frozen=True)
class Request:
    """All that opening the inputs depends on, besides the files."""

    folder: CensusFolder
    settings_json: str
    spellings: list[Spelling]
    relations: dict[str, str] = field(default_factory=dict)


_started: list[tuple[Request, subprocess.Popen[bytes]]] = []


@contextmanager
def opening_ahead(folder: CensusFolder, settings: Settings | None) -> Iterator[None]:
    """Run dbt within this. The folder stays locked throughout, for the process writes in it."""
    with ExitStack() as stack:
        if settings and settings.threads != 1 and (os.cpu_count() or 1) > 1:
            # dbt meets the same obstacle, and reports it.
            with suppress(CensusError, OSError):
                _start(stack, folder, settings)
        yield


def _start(stack: ExitStack, folder: CensusFolder, settings: Settings) -> None:
    os.umask(umask := os.umask(0o077))
    stack.callback(os.umask, umask)
    stack.callback(lock_folder(folder, settings).release)
    request = Request(folder, settings.model_dump_json(), installed_spellings())
    process = subprocess.Popen(
        [sys.executable, "-P", "-m", "census_weights.inputs.ahead_process"],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
    stack.enter_context(process)
    stack.callback(process.kill)
    stack.callback(_started.clear)
    _started.append((request, process))
    assert process.stdin
    pickle.dump(request, process.stdin)


def opened_ahead(request: Request) -> pa.Table | None:
    """The rows of `input_readings`, if a process has made them. None is running afterwards."""
    if not _started:
        return None
    asked, process = _started.pop()
    if asked != request:
        process.kill()
    assert process.stdout
    output = process.stdout.read()
    is_usable = process.wait() == 0 and asked == request
    return pa.ipc.open_stream(output).read_all() if is_usable else None
