"""`census-weights compare`."""

from argparse import Namespace

from census_weights.cli import with_folder
from census_weights.cli.printing import print_written
from census_weights.compare import as_text, compare_trials, write_comparison


def run(arguments: Namespace) -> None:
    comparison = compare_trials(arguments.directory)
    print(with_folder(as_text(comparison), arguments.directory), end="\n\n")
    print_written(
        [write_comparison(comparison, arguments.output or arguments.directory / "export")]
    )
