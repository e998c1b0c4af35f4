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
        choices=["parquet", "csv", "sav", "dta", "xlsx", "geojson"],
        default="parquet",
        help="sav is SPSS and dta Stata; xlsx and geojson hold estimates; default: parquet",
    )
    export.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/export")
    export.add_argument(
        "--columns",
        nargs="+",
        metavar="NAME",
        help="only these, the keys and the design columns; in maps, only these indicators",
    )
    export.add_argument("--departments", nargs="+", metavar="CODE", help="only these departments")
    export.add_argument(
        "--labels", action="store_true", help="write labels in place of codes in parquet and csv"
    )
    export.add_argument(
        "--replicates", type=int, metavar="N", help="also write N replicate weights, such as 200"
    )
    export.add_argument("--seed", type=int, default=0, help="of the replicates; default: 0")
    export.add_argument(
        "--by", nargs="+", choices=["segment", "department"], help="the maps; default: both"
    )

    tables = folder_command(
        commands, "tables", "write the tables of census.yml, protected for publication"
    )
    tables.add_argument("--language", choices=["en", "es"], default="en", help="default: en")
    tables.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/tables")
    tables.add_argument(
        "--secret",
        type=Path,
        metavar="FILE",
        help="made on first use; default: DIR/.secret/cell-key.json",
    )
    for command in (export, tables):
        command.add_argument(
            "--crs", help="the shapes' coordinate system, unless degrees: EPSG:32721"
        )
