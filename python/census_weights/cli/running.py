"""What `build` and `check` share: finding the folder, and telling what went wrong."""

import json
import re
import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import duckdb
import yaml

from census_weights.cli.progress import Progress
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.common.shell import shell_word
from census_weights.dbt_support.early_checks import SETTINGS_TEST, EarlyChecks
from census_weights.release.database import open_read_only
from census_weights.settings import Settings
from census_weights.settings.found import find_settings

# Inputs that fail their tests leave the staged households empty.
_FOLLOWS_FROM_BAD_ROWS = re.compile(
    "build stopped at|match no enumerated|has no rows|there is no `pes_"
)


def existing_folder(directory: Path) -> Path:
    if not directory.is_dir():
        raise CensusError(
            f"{directory} is not a folder. Name the folder that holds your inputs, or make one "
            f"with `census-weights init {shell_word(directory)} --example`."
        )
    return directory


def overrides(arguments: Namespace) -> str:
    """`--vars`, or the file that it names, as JSON; or nothing."""
    if not arguments.vars:
        return ""
    with suppress(yaml.YAMLError, TypeError, ValueError, OSError):
        if isinstance(given := yaml.safe_load(arguments.vars), str):
            given = yaml.safe_load(Path(arguments.vars).read_bytes())
        if isinstance(given, dict):
            return json.dumps(given, default=str)
    raise CensusError(
        f"--vars {arguments.vars} is not a list of settings. Write it as "
        '--vars "{calibration.distance: raking}", with a space after each colon, or name a file '
        "that holds such a list."
    )


def sound_settings(folder: CensusFolder) -> Settings | None:
    """None if they have a problem, which dbt will report."""
    found = find_settings(folder.root, folder.overrides or "{}")
    return None if found.problem else found.settings


def note_failure(result: Any, progress: Progress) -> None:
    """Make sure that a failed run has a problem among the announcements."""
    if isinstance(result.exception, KeyboardInterrupt):
        raise result.exception
    if not result.success and not count(progress, "PROBLEM"):
        failures = [item.message for item in result.result or [] if item.status == "error"]
        reason = str(result.exception or "\n".join(failures)).removeprefix("Runtime Error")
        progress.announcements.append(f"PROBLEM: {reason.strip() or repr(result.exception)}")


def look_further(
    folder: CensusFolder,
    result: Any,
    progress: Progress,
    checks: EarlyChecks | None = None,
) -> None:
    """dbt skips all that follows a failed test. Run the early tests among it all the same."""
    statuses = _statuses(result)
    if not _failed(statuses) or statuses.get("stg_persons") == "success":
        return
    checks = checks or EarlyChecks(folder)
    while (tests := checks.skipped(statuses)) and _has_enough_to_go_on(folder, statuses):
        done = [name for name, status in statuses.items() if status == "success"]
        before = len(progress.announcements)
        result = checks.run(tests, progress, done)
        note_failure(result, progress)
        progress.announcements[before:] = [
            line
            for line in progress.announcements[before:]
            if _failed(statuses) == {SETTINGS_TEST} or not _FOLLOWS_FROM_BAD_ROWS.search(line)
        ]
        found = _statuses(result)
        if statuses | found == statuses:
            return
        statuses |= found


def _statuses(result: Any) -> dict[str, str]:
    return {item.node.name: str(item.status) for item in result.result or []}


def _failed(statuses: dict[str, str]) -> set[str]:
    return {name for name, status in statuses.items() if status == "fail"}


def _has_enough_to_go_on(folder: CensusFolder, statuses: dict[str, str]) -> bool:
    """Without the settings of the inputs, or without persons, every later test would fail."""
    query = "select is_usable from census.settings"
    if _failed(statuses) != {SETTINGS_TEST}:
        query = "select max(row_count) > 0 from census.input_readings where input = 'persons'"
    with open_read_only(folder.work_database) as database:
        try:
            return bool(database.sql(query).fetchall()[0][0])
        except duckdb.Error:
            return False


def count(progress: Progress, label: str) -> int:
    return sum(line.startswith(label) for line in progress.announcements)


@contextmanager
def announcing(progress: Progress) -> Iterator[None]:
    with progress:
        yield
    announce(progress)


def announce(progress: Progress) -> None:
    """The warnings, then the problems: what matters most is printed last."""
    for label in ("WARNING", "PROBLEM"):
        for line in progress.announcements:
            if line.startswith(label):
                print(_fitted(line) if progress.is_terminal else line, file=sys.stderr)


def _fitted(message: str) -> str:
    """Wrapped to the terminal, except for a command, which must stay whole to be copied."""
    text, command, rest = message.partition("census-weights query ")
    width = min(shutil.get_terminal_size().columns, 100)
    lines = textwrap.wrap(
        text, width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(["", *lines, *([f"  {command}{rest}"] if command else [])])
