"""Arguments of the commands that take figures and records out of a release."""

from pathlib import Path

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    query = folder_command(commands, "query", "run SQL on the release, read-only")
    query.add_argument("sql", metavar="SQL", help="the query, or - to read it from standard input")
    query.add_argument("--csv", action="store_true", help="print every row as CSV")
    query.add_argument(
        "--work", action="store_true", help="query the last build's working tables instead"
    )

    export = folder_command(
        commands, "export", "write the weighted microdata, or the estimates, for other tools"
    )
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
