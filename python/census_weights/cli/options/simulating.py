"""Arguments of the commands that simulate a census."""

from pathlib import Path

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    simulate = folder_command(commands, "simulate", "write a simulated census with its truth")
    simulate.add_argument("--persons", type=int, help="default: 100000")
    simulate.add_argument("--seed", type=int, default=1, help="default: 1")
    simulate.add_argument("--shape", choices=["uruguay", "brazil"], help="default: uruguay")
    simulate.add_argument(
        "--layout",
        choices=["standard", "uruguay", "survey", "unmatched", "raw"],
        help="standard (Parquet, the default), uruguay (one wide CSV), survey (only a census "
        "and its post-enumeration survey), unmatched (the same with made-up names, for `match`), "
        "or raw (that as CSV files, for `init`)",
    )
    simulate.add_argument(
        "--world",
        help="who is missed, such as segment_only, traits, dependence or traits_and_dependence; "
        "also writes a post-enumeration survey",
    )
    real = simulate.add_argument_group("fieldwork on a real census")
    real.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="CENSUS",
        help="take the people from this built census (default world: traits_and_dependence)",
    )
    real.add_argument(
        "--trait",
        action="append",
        metavar="NAME=SQL",
        help="households with a member who meets this condition are harder to count; repeatable",
    )
    real.add_argument(
        "--hardship", metavar="SQL", help="segments where its mean is high are harder to count"
    )
    real.add_argument("--replicates", type=int, help="fieldworks of each department; default: 1")
