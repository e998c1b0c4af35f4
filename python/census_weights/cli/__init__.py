"""The `census-weights` command. Each command imports what it needs, so that `--help` is quick."""

import argparse
import io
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
    build.add_argument(
        "--vars", help="settings to override, as in '{calibration.distance: raking}'"
    )
    build.add_argument("--verbose", action="store_true", help="show all of dbt's output")

    query = command("query", "run SQL on the release, read-only")
    query.add_argument("sql", metavar="SQL", help="the query, or - to read it from standard input")
    query.add_argument("--csv", action="store_true", help="print every row as CSV")
    query.add_argument(
        "--work", action="store_true", help="query the last build's working tables instead"
    )

    export = command("export", "write the weighted microdata, or the estimates, for other tools")
    export.add_argument(
        "--format",
        choices=["parquet", "csv", "sav", "dta", "xlsx"],
        default="parquet",
        help="sav is SPSS, dta is Stata, and xlsx holds the estimates; default: parquet",
    )
    export.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/export")
    export.add_argument(
        "--columns", nargs="+", metavar="NAME", help="only these, the keys and the design columns"
    )
    export.add_argument("--departments", nargs="+", metavar="CODE", help="only these departments")

    report = command("report", "write report.html and lineage.html for an auditor")
    report.add_argument("--language", choices=["en", "es"], default="en", help="default: en")
    report.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/release")

    verify = command("verify", "check a release against its manifest, benchmarks and inputs")
    verify.add_argument(
        "--inputs", type=Path, metavar="FOLDER", help="the census folder, if the release was moved"
    )

    about_diff = "say what changed between two releases"
    diff = commands.add_parser("diff", help=about_diff, description=about_diff)
    diff.add_argument("first", type=Path, metavar="A", help="a census folder or a release folder")
    diff.add_argument("second", type=Path, metavar="B", help="the one to compare it with")

    simulate = command("simulate", "write a simulated census with its truth")
    simulate.add_argument("--persons", type=int, default=100_000, help="default: 100000")
    simulate.add_argument("--seed", type=int, default=1, help="default: 1")
    simulate.add_argument(
        "--shape", choices=["uruguay", "brazil"], default="uruguay", help="default: uruguay"
    )
    simulate.add_argument(
        "--layout",
        choices=["standard", "uruguay"],
        default="standard",
        help="standard (Parquet, the default) or uruguay (one wide CSV)",
    )
    return top


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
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
