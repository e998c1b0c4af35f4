"""`census-weights match`."""

from argparse import Namespace

from census_weights.cli.printing import print_progress
from census_weights.cli.running import existing_folder
from census_weights.common.paths import CensusFolder
from census_weights.common.shell import shell_word
from census_weights.inputs.matched import REVIEW
from census_weights.matching import match
from census_weights.matching.summary import summary_lines


def run(arguments: Namespace) -> None:
    folder = CensusFolder(existing_folder(arguments.directory))
    found = match(folder.root, print_progress)
    for warning in found.warnings:
        print_progress(f"WARNING: {warning}")
    print("", *summary_lines(found.figures), sep="\n")
    print(f"Wrote {folder.matching}, which holds names. Next:")
    print(f"  decide the pairs in {folder.matching / REVIEW}, and match again; or at once")
    print(f"  census-weights build {shell_word(folder.root)}")
