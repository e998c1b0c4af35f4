"""`census-weights build`: dbt's build, with a line of progress per step."""

import sys
import time
from argparse import Namespace
from typing import Any

from census_weights.common.errors import CensusError
from census_weights.dbt_support.runner import run_dbt

ANNOUNCEMENTS = ("PROBLEM: ", "WARNING: ", "RELEASE: ")


class Progress:
    """Rewrites one line on a terminal, and prints a line per step into a log."""

    def __init__(self, verbose: bool) -> None:
        self.verbose = verbose
        self.started = time.monotonic()
        self.has_problem = False

    def __call__(self, event: Any) -> None:
        name, message = event.info.name, event.info.msg
        is_announcement = name == "JinjaLogInfo" and message.startswith(ANNOUNCEMENTS)
        self.has_problem |= is_announcement and message.startswith("PROBLEM")
        if self.verbose:
            if event.info.level != "debug":
                print(message, flush=True)
        elif is_announcement:
            self.clear()
            print(message, file=sys.stdout if message.startswith("RELEASE") else sys.stderr)
        elif name == "LogStartLine":
            step = f"{event.data.index}/{event.data.total} {event.data.node_info.node_name}"
            self.show(step)

    def show(self, step: str) -> None:
        self.clear()
        line = f"[{time.monotonic() - self.started:4.0f} s] {step}"
        print(line, end="" if sys.stderr.isatty() else "\n", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if sys.stderr.isatty():
            print("\r\033[K", end="", file=sys.stderr, flush=True)


def run(arguments: Namespace) -> None:
    if not arguments.directory.is_dir():
        raise CensusError(
            f"{arguments.directory} is not a folder. Name the folder that holds your inputs, or "
            f"make one with `census-weights init {arguments.directory} --example`."
        )
    progress = Progress(arguments.verbose)
    progress.show("starting dbt")
    overrides = ["--vars", arguments.vars] if arguments.vars else []
    result = run_dbt(arguments.directory, ["build", *overrides], progress)
    progress.clear()
    if result.success:
        return
    if not progress.has_problem:
        failures = [item.message for item in result.result or [] if item.status == "error"]
        reason = str(result.exception or "\n".join(failures))
        print("PROBLEM: " + reason.removeprefix("Runtime Error").strip(), file=sys.stderr)
    raise CensusError("the build failed, and nothing was published.")
