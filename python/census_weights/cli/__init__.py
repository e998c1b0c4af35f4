"""The `census-weights` command. Each command imports what it needs, so that `--help` is quick."""

import argparse
import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module

from census_weights.cli.options import auditing, building, publishing, simulating
from census_weights.common.errors import CensusError
from census_weights.common.shell import shell_word


def parser() -> argparse.ArgumentParser:
    """Command `x` is the function `run` of the module `census_weights.cli.x`."""
    top = argparse.ArgumentParser(
        prog="census-weights",
        description="Household weights that correct a census for the people it missed.",
        epilog="To try it: `census-weights init demo --example`, then `census-weights build demo`",
    )
    top.add_argument("--version", action="store_true", help="print the version")
    commands = top.add_subparsers(dest="command", metavar="COMMAND")

    for group in (building, publishing, auditing, simulating):
        group.add_commands(commands)
    return top


def with_folder(message: str, directory: object) -> str:
    """Library code writes `DIR` in the commands that it suggests."""
    folder = shell_word(directory)
    return re.sub(r"(census-weights \w+ )DIR\b", lambda found: found[1] + folder, message)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    atexit.register(gc.freeze)  # Collecting dbt's objects on the way out would take a second.
    top = parser()
    arguments = top.parse_args(argv)
    if arguments.version:
        print(import_module("importlib.metadata").version("census-weights"))
        return 0
    if arguments.command is None:
        top.error("choose a command")
    try:
        return import_module(f"{__name__}.{arguments.command}").run(arguments) or 0
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (CensusError, OSError) as error:
        message = with_folder(str(error), getattr(arguments, "directory", "DIR"))
        print(f"census-weights: {message}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("census-weights: interrupted. Any earlier release is still whole.", file=sys.stderr)
        return 130
