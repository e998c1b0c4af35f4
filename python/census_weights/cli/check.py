"""`census-weights check`: every test that needs no weights, in a working database of its own."""

from argparse import Namespace
from dataclasses import replace

from census_weights.cli import running
from census_weights.cli.progress import CHECK_STAGES, Progress
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.common.shell import shell_word
from census_weights.dbt_support.early_checks import EarlyChecks
from census_weights.dbt_support.locking import locked
from census_weights.release.database import open_read_only


def run(arguments: Namespace) -> None:
    root = running.existing_folder(arguments.directory)
    folder = CensusFolder(root, is_check=True, overrides=running.overrides(arguments))
    progress = Progress(CHECK_STAGES, arguments.verbose)
    resolved = replace(folder, root=root.resolve())
    with locked(resolved, running.sound_settings(resolved)), running.announcing(progress):
        checks = EarlyChecks(folder)
        result = checks.run(checks.tests, progress)
        running.note_failure(result, progress)
        running.look_further(folder, result, progress, checks)
    if problems := running.count(progress, "PROBLEM"):
        raise CensusError(f"{problems} problem(s) found. Put them right, and check again.")
    with open_read_only(folder.work_database) as database:
        sizes = "select sum(household_size), count(*), count(distinct department)"
        persons, households, departments = database.sql(
            f"{sizes} from census.stg_households"
        ).fetchall()[0]
    print(
        f"\nNo problem found in {persons:,} persons, {households:,} households and "
        f"{departments:,} department(s); {running.count(progress, 'WARNING')} warning(s). "
        "Whether the weights can meet their bounds shows only in a build.\n"
        f"Next: census-weights build {shell_word(folder.root)}"
    )
