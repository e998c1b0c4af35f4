"""Arguments of the commands that explain and check a release."""

from pathlib import Path

from census_weights.cli.options import Commands, folder_command


def add_commands(commands: Commands) -> None:
    report = folder_command(commands, "report", "write report.html and lineage.html for an auditor")
    report.add_argument("--language", choices=["en", "es"], default="en", help="default: en")
    report.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/release")

    verify = folder_command(
        commands, "verify", "check a release against its manifest, benchmarks and inputs"
    )
    verify.add_argument(
        "--inputs", type=Path, metavar="FOLDER", help="the census folder, if the release was moved"
    )

    compare = folder_command(commands, "compare", "set the release and its trials side by side")
    compare.add_argument("--output", type=Path, metavar="FOLDER", help="default: DIR/export")

    about_diff = "say what changed between two releases, or two editions of tables"
    diff = commands.add_parser("diff", help=about_diff, description=about_diff)
    diff.add_argument("first", type=Path, metavar="A", help="a census, release or tables folder")
    diff.add_argument("second", type=Path, metavar="B", help="the one to compare it with")
    diff.add_argument(
        "--output",
        type=Path,
        metavar="FOLDER",
        help="also write every change to changes.xlsx there",
    )
