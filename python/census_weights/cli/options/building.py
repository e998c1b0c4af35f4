"""Arguments of the commands that make a release."""

from pathlib import Path

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    init = folder_command(commands, "init", "write a commented census.yml")
    init.add_argument("--example", action="store_true", help="write the simulated example census")

    folder_command(
        commands,
        "match",
        "link the survey and the register to the census, and find who was counted twice",
    )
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
    build.add_argument(
        "--afresh", action="store_true", help="reuse nothing of earlier builds and checks"
    )
    cluster = build.add_argument_group("on a Dask cluster, with census-weights[cluster]")
    cluster.add_argument(
        "--cluster",
        metavar="local:N|ADDRESS",
        help="start N workers on this machine, or use the scheduler at tls://HOST:PORT",
    )
    for name, meaning in (
        ("ca-file", "the certificate of the authority that signed the cluster's"),
        ("cert", "your certificate"),
        ("key", "your certificate's key"),
    ):
        cluster.add_argument(f"--tls-{name}", type=Path, metavar="FILE", help=meaning)
    cluster.add_argument(
        "--allow-unencrypted", action="store_true", help="accept a tcp:// address, without TLS"
    )
    for command in (check, build):
        command.add_argument(
            "--vars",
            help='settings to override, as in "{calibration.distance: raking}", or a file of them',
        )
        command.add_argument("--verbose", action="store_true", help="show all of dbt's output")
