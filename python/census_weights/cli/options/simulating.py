"""Arguments of the commands that simulate a census."""

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    simulate = folder_command(commands, "simulate", "write a simulated census with its truth")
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
