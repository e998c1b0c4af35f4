"""`census-weights export`."""

import sys
from argparse import Namespace

from census_weights.export import Selection, export
from census_weights.release.database import find_release


def run(arguments: Namespace) -> None:
    release = find_release(arguments.directory)
    is_release_folder = release == arguments.directory
    beside = release.resolve().parent if release.resolve().name == "release" else release
    output = arguments.output or (beside if is_release_folder else arguments.directory) / "export"
    selection = Selection(arguments.columns or (), arguments.departments or ())
    written = export(
        release,
        arguments.format,
        output,
        selection,
        lambda line: print(line, file=sys.stderr),
        labelled=arguments.labels,
        replicates=arguments.replicates,
        seed=arguments.seed,
        levels=arguments.by or (),
        crs=arguments.crs,
    )
    for path in written:
        print(f"Wrote {path}")
