"""The `census-weights` command. Each command imports what it needs, so that `--help` is quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from census_weights.errors import CensusError


def parser() -> argparse.ArgumentParser:
    """Command `x` is the function `run` of the module `census_weights.cli.x`."""
    top = argparse.ArgumentParser(
        prog="census-weights",
        description="Household weights that correct a census for the people it missed.",
        epilog="To try it: census-weights init demo --example && census-weights build demo",
    )
    top.add_argument("--version", action="store_true", help="print the version")
    commands = top.add_subparsers(dest="command", metavar="COMMAND")

    def command(name: str, text: str) -> argparse.ArgumentParser:
        added = commands.add_parser(name, help=text, description=text)
        added.add_argument("directory", type=Path, metavar="DIR", help="the census folder")
        return added

    init = command("init", "write a commented census.yml")
    init.add_argument("--example", action="store_true", help="write the simulated example census")

    build = command("build", "weight the census, test the result and publish DIR/release")
    build.add_argument("--vars", help="settings to override, as in '{calibration.distance: raking}'")
    build.add_argument("--verbose", action="store_true", help="show all of dbt's output")

    query = command("query", "run SQL on the release, read-only")
    query.add_argument("sql", metavar="SQL", help="the query, or - to read it from standard input")
    query.add_argument("--csv", action="store_true", help="print every row as CSV")
    query.add_argument(
        "--work", action="store_true", help="query the last build's working tables instead"
    )

    simulate = command("simulate", "write a simulated census with its truth")
    simulate.add_argument("--persons", type=int, default=100_000, help="default: 100000")
    simulate.add_argument("--seed", type=int, default=1, help="default: 1")
    simulate.add_argument(
        "--shape", choices=["uruguay", "brazil"], default="uruguay", help="default: uruguay"
    )
    return top


def main(argv: Sequence[str] | None = None) -> int:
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
        print(f"census-weights: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("census-weights: interrupted.", file=sys.stderr)
        return 130
