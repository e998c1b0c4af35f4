"""`census-weights report`."""

import sys
from argparse import Namespace

from census_weights.release.database import find_release
from census_weights.report.pages import write_pages


def run(arguments: Namespace) -> None:
    release = find_release(arguments.directory)
    output = arguments.output or release
    for path in write_pages(
        release, arguments.language, output, lambda line: print(line, file=sys.stderr)
    ):
        print(f"Wrote {path}")
