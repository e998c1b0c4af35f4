"""Arguments of the commands that make a release."""

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    init = folder_command(commands, "init", "write a commented census.yml")
    init.add_argument("--example", action="store_true", help="write the simulated example census")

    check = folder_command(
        commands, "check", "find every problem of settings, inputs and SQL, and weight nothing"
    )
    build = folder_command(
        commands, "build", "weight the census, test the result and publish DIR/release"
    )
    build.add_argument(
        "--trial",
        metavar="NAME",
        help="build into DIR/trials/NAME, leave the release alone, and print how the two differ",
    )
    for command in (check, build):
        command.add_argument(
            "--vars", help="settings to override, as in '{calibration.distance: raking}'"
        )
        command.add_argument("--verbose", action="store_true", help="show all of dbt's output")
