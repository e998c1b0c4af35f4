"""`census-weights export`."""

from argparse import Namespace

from census_weights.cli.printing import print_progress, print_written
from census_weights.common.paths import census_around
from census_weights.export import Selection, export
from census_weights.release.database import find_release


def run(arguments: Namespace) -> None:
    release = find_release(arguments.directory)
    census = census_around(release) if release == arguments.directory else arguments.directory
    output = arguments.output or census / "export"
    selection = Selection(arguments.columns or (), arguments.departments or ())
    written = export(
        release,
        arguments.format,
        output,
        selection,
        print_progress,
        labelled=arguments.labels,
        replicates=arguments.replicates,
        seed=arguments.seed,
        levels=arguments.by or (),
        crs=arguments.crs,
    )
    print_written(written)
