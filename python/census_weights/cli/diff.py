"""`census-weights diff`."""

from argparse import Namespace

from census_weights.release.database import find_release
from census_weights.release.diff import compare


def run(arguments: Namespace) -> None:
    first, second = find_release(arguments.first), find_release(arguments.second)
    print(f"From {first} to {second}")
    print_changes(compare(first, second))


def print_changes(changes: dict[str, list[str]]) -> None:
    for subject, lines in changes.items():
        print(f"\n{subject}" + ("" if lines else ": no change"))
        for line in lines:
            print(f"  {line}")
