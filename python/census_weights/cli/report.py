"""`census-weights report`."""

from argparse import Namespace

from census_weights.cli.printing import print_progress, print_written
from census_weights.release.database import find_release
from census_weights.report.pages import write_pages


def run(arguments: Namespace) -> None:
    release = find_release(arguments.directory)
    output = arguments.output or release
    print_written(write_pages(release, arguments.language, output, print_progress))
