"""`census-weights build`: dbt's build, with its progress and a summary."""

import sys
import time
from argparse import Namespace
from dataclasses import replace

from census_weights.cli import running
from census_weights.cli.diff import print_changes
from census_weights.cli.progress import BUILD_STAGES, Progress
from census_weights.cluster.connecting import Request
from census_weights.common.errors import CensusError
from census_weights.common.paths import DATABASE, CensusFolder
from census_weights.common.shell import shell_word
from census_weights.dbt_support.locking import locked
from census_weights.dbt_support.runner import run_dbt
from census_weights.inputs.files.fingerprint import take_fingerprint
from census_weights.release.diff import compare
from census_weights.release.manifest import read_manifest
from census_weights.release.reading import reading, rows
from census_weights.release.unchanged import (
    UNCHANGED,
    forget_earlier_builds,
    note_build,
    warnings_if_unchanged,
)

_TOTALS = """
select sum(household_size) as persons, fsum(weight * household_size) as weighted_persons,
    count(*) as households, fsum(weight) as weighted_households,
    min(weight) as least, max(weight) as most, avg(weight) as mean
from household_weights
"""


def run(arguments: Namespace) -> None:
    if arguments.trial == "":
        raise CensusError("--trial needs a name, as in `--trial raking`.")
    root = running.existing_folder(arguments.directory)
    folder = CensusFolder(root, arguments.trial or "", overrides=running.overrides(arguments))
    progress = Progress(BUILD_STAGES, arguments.verbose)
    is_built, sharing = build_or_reuse(
        replace(folder, root=root.resolve()),
        progress,
        arguments.afresh,
        _cluster_request(arguments),
    )
    running.announce(progress)
    if not is_built:
        raise CensusError("the build failed, and nothing was published.")
    _summarise(folder, progress, sharing)
    if folder.trial:
        _compare_trial(folder)
    else:
        name = shell_word(folder.root)
        print("Next:")
        print(f"  census-weights report {name}")
        print(f'  census-weights query {name} "from estimate_total(1, domain := department)"')
        print(f"  census-weights export {name}")


def build_or_reuse(
    folder: CensusFolder, progress: Progress, afresh: bool, request: Request | None = None
) -> tuple[bool, str]:
    """Whether it succeeded, and how a cluster shared the work. `progress` gets what it found."""
    sharing = ""
    if afresh:
        forget_earlier_builds(folder)
    settings = running.sound_settings(folder)
    fingerprint = take_fingerprint(folder.root, settings) if settings else None
    if settings and fingerprint and not request:
        warnings = warnings_if_unchanged(folder, settings, fingerprint)
        if warnings is not None:
            progress.announcements += [*warnings, f"RELEASE: {folder.destination} ({UNCHANGED})"]
            return True, sharing
    with progress:
        if request:
            from census_weights.cluster.building import build_on_cluster

            result, sharing = build_on_cluster(folder, progress, request, fingerprint, _warn)
            running.note_failure(result, progress)
        else:
            with locked(folder, settings):
                result = run_dbt(folder, ["build", "--no-write-json"], progress)
                running.note_failure(result, progress)
                running.look_further(folder, result, progress)
    if result.success:
        if fingerprint:
            warnings = [line for line in progress.announcements if line.startswith("WARNING")]
            note_build(folder, fingerprint, warnings)
        _warn_of_later_settings(folder)
    return result.success, sharing


def _warn_of_later_settings(folder: CensusFolder) -> None:
    now = running.sound_settings(folder)
    if not now or now.model_dump(mode="json") != read_manifest(folder.destination).settings:
        _warn(
            "census.yml changed during the build, which kept to the settings that it began with. "
            "Build again to use the new ones."
        )


def _warn(sentence: str) -> None:
    """Of this command and not of the census, so neither the report nor a reused build has it."""
    print(f"\nWARNING: {sentence}", file=sys.stderr, flush=True)


def _cluster_request(arguments: Namespace) -> Request | None:
    options = arguments.tls_ca_file, arguments.tls_cert, arguments.tls_key
    if arguments.cluster is not None:
        return Request(arguments.cluster, *options, arguments.allow_unencrypted)
    if any(options) or arguments.allow_unencrypted:
        raise CensusError("The options for TLS need --cluster ADDRESS. Add it, or remove them.")
    return None


def _summarise(folder: CensusFolder, progress: Progress, sharing: str) -> None:
    with reading(folder.destination) as database:
        (totals,) = rows(database, _TOTALS)
    print(f"\nBuilt in {time.monotonic() - progress.started:.0f} s.")
    for unit in ("persons", "households"):
        counted, weighted = totals[unit], totals[f"weighted_{unit}"]
        print(
            f"  {unit.capitalize():12}{counted:,} counted, {weighted:,.0f} weighted "
            f"({weighted / counted - 1:+.1%})"
        )
    print("  Weights     {least:.3f} to {most:.3f}, mean {mean:.3f}".format(**totals))
    if sharing:
        print(f"  Cluster     {sharing}")
    warnings = running.count(progress, "WARNING")
    print(f"  Warnings    {f'{warnings}, above and in the report' if warnings else 'none'}")
    print(*(line for line in progress.announcements if line.startswith("RELEASE")), sep="\n")


def _compare_trial(folder: CensusFolder) -> None:
    if (folder.release / DATABASE).is_file():
        print(f"\nFrom the release to the trial `{folder.trial}`")
        changes = compare(folder.release, folder.destination)
        print_changes({name: lines for name, lines in changes.items() if name != "Row counts"})
    else:
        print("\nThere is no release yet to compare the trial with.")
    print(f"\nTo look further: census-weights report {shell_word(folder.destination)}")
    print("To adopt it, put its settings in census.yml and build without --trial.")
