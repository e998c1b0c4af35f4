"""`census-weights check`: every test that needs no weights, in a working database of its own."""

from argparse import Namespace
from dataclasses import replace
from shlex import quote

from census_weights.cli import running
from census_weights.cli.progress import CHECK_STAGES, Progress
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.early_checks import EarlyChecks
from census_weights.dbt_support.runner import quickly
from census_weights.inputs.ahead import opening_ahead
from census_weights.release.database import open_read_only


def run(arguments: Namespace) -> None:
    folder = CensusFolder(running.existing_folder(arguments.directory), is_check=True)
    options = running.dbt_options(arguments)
    progress = Progress(CHECK_STAGES, arguments.verbose)
    resolved = replace(folder, root=folder.root.resolve())
    ahead = opening_ahead(resolved, running.sound_settings(resolved, arguments))
    with running.announcing(progress), ahead, quickly():
        checks = EarlyChecks(folder, options)
        result = checks.run(checks.tests, progress)
        running.note_failure(result, progress)
        running.look_further(folder, options, result, progress, checks)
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
        f"Next: census-weights build {quote(str(folder.root))}"
    )
