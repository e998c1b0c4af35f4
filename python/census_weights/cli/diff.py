"""`census-weights diff`."""

from argparse import Namespace

from census_weights.cli.printing import print_written
from census_weights.release.database import find_release
from census_weights.release.diff import compare


def run(arguments: Namespace) -> None:
    from census_weights.compare import revision  # A build imports this module, and not pandas.

    first, second, output = arguments.first, arguments.second, arguments.output
    if revision.is_edition(first) and revision.is_edition(second):
        tables = revision.edition_changes(first, second)
        print(
            f"From {first} to {second}",
            *(f"  {t.title}: {revision.told(t)}" for t in tables),
            sep="\n",
        )
        if output:
            print_written([revision.write_edition_changes(first, second, tables, output)])
        return
    first, second = find_release(first), find_release(second)
    print(f"From {first} to {second}")
    print_changes(changes := compare(first, second))
    if output:
        print_written([revision.write_release_changes(first, second, changes, output)])


def print_changes(changes: dict[str, list[str]]) -> None:
    for subject, lines in changes.items():
        print(f"\n{subject}" + ("" if lines else ": no change"))
        for line in lines:
            print(f"  {line}")
