"""`census-weights verify`."""

from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.release.database import find_release
from census_weights.report.wording import Wording
from census_weights.verify import Check, verify_inputs, verify_release


def run(arguments: Namespace) -> None:
    if arguments.inputs and not arguments.inputs.is_dir():
        raise CensusError(f"{arguments.inputs} is not a folder. Give --inputs the census folder.")
    release, say = find_release(arguments.directory), Wording("en")
    failed, skipped = [], 0
    for check in _checks(release, arguments.inputs):
        status = check.status.upper() if check.status == "failed" else check.status
        print(f"{status:8}{say(f'verify.{check.name}')}", flush=True)
        for line in check.details:
            print(f"{'':10}{line}")
        if check.status == "failed":
            failed.append(check.name)
        skipped += check.status == "skipped"
    if failed == ["inputs"]:
        raise CensusError(f"the release in {release} is whole, but its inputs have changed.")
    if failed:
        raise CensusError(
            f"the release in {release} fails {len(failed)} check(s). Do not use it: restore it "
            "from a copy, or build again."
        )
    but = f", but for the {skipped} check(s) marked skipped above" if skipped else ""
    print(f"The release in {release} is verified{but}.")


def _checks(release: Path, census_dir: Path | None) -> Iterator[Check]:
    yield from verify_release(release)
    yield verify_inputs(release, census_dir)
