"""Arguments of the commands that make a release."""

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    init = folder_command(commands, "init", "write a commented census.yml")
    init.add_argument("--example", action="store_true", help="write the simulated example census")

    build = folder_command(
        commands, "build", "weight the census, test the result and publish DIR/release"
    )
    build.add_argument(
        "--vars", help="settings to override, as in '{calibration.distance: raking}'"
    )
    build.add_argument("--verbose", action="store_true", help="show all of dbt's output")
