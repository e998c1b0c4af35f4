"""`census-weights simulate`."""

import sys
from argparse import Namespace

from census_weights.simulate import simulate


def run(arguments: Namespace) -> None:
    simulate(
        arguments.directory,
        arguments.persons,
        arguments.seed,
        shape=arguments.shape,
        layout=arguments.layout,
        progress=lambda line: print(line, file=sys.stderr),
    )
    print(f"Wrote a simulated census to {arguments.directory}, with its truth under truth/.")
    print(f"Next: census-weights build {arguments.directory}")
