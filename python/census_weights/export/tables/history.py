"""What earlier runs left behind: the record of their secrets, and their editions."""

import csv
import filecmp
import shutil
from collections.abc import Callable, Collection
from datetime import UTC, datetime
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.paths import TABLES_LOG
from census_weights.export.tables.secret import Secret, default_path
from census_weights.export.tables.writing import NOTES, WORKBOOK

EDITIONS = "editions"
_LOG_HEADING = "# Each run of `census-weights tables`: time, fingerprint of the secret, output.\n"


def refuse_second_secret(path: Path, census: Path | None, output: Path) -> None:
    """Before a secret is made at `path`: stop if anything shows that the census has had one."""
    signs = [output / WORKBOOK, output / EDITIONS]
    if census:
        signs += [default_path(census), census / TABLES_LOG, *sorted(census.glob(f"*/{WORKBOOK}"))]
    if found := [str(sign) for sign in dict.fromkeys(map(Path.resolve, signs)) if sign.exists()]:
        raise CensusError(
            f"This census has had a secret, but it is not in {path}. Restore it or name it with "
            "--secret: a new one would give each cell a second figure, and the two could be "
            f"averaged. Only if nothing has been published, delete {' and '.join(found)}."
        )


def record_run(census: Path, secret: Secret, output: Path, progress: Callable[[str], None]) -> None:
    """The log outlasts a lost secret, wherever the tables went."""
    log = census / TABLES_LOG
    try:
        lines = (
            log.read_text(encoding="utf-8", errors="replace").splitlines() if log.exists() else []
        )
        earlier = {line.split("\t")[1] for line in lines if "\t" in line}
        if earlier - {secret.fingerprint}:
            progress(
                f"Warning: {log} shows that this census has had tables under another secret. "
                "Publish those of one secret only: two figures of a cell can be averaged."
            )
        with log.open("a", encoding="utf-8") as file:
            file.write("" if lines else _LOG_HEADING)
            time = f"{datetime.now(UTC):%Y-%m-%dT%H:%MZ}"
            file.write(f"{time}\t{secret.fingerprint}\t{output.resolve()}\n")
    except OSError as error:
        progress(
            f"Warning: cannot write {log} ({error.strerror}), so nothing would stop a second "
            "secret if this one were lost. Back it up."
        )


def listed_tables(output: Path) -> set[str]:
    """What the notes of the last run in `output` speak of, which includes its files."""
    if not (output / NOTES).is_file():
        return set()
    with (output / NOTES).open(encoding="utf-8-sig", errors="replace", newline="") as file:
        return {row[0] for row in csv.reader(file) if row}


def keep_edition(output: Path, new: Path, progress: Callable[[str], None]) -> None:
    """Copy the last run's files to a folder named after its time, unless `new` has the same."""
    names = {WORKBOOK, NOTES} | listed_tables(output)
    earlier = [path for path in output.iterdir() if path.name in names and path.is_file()]
    # A workbook holds the time at which it was written, and nothing that the other files lack.
    compared = [path.name for path in earlier if path.name != WORKBOOK]
    _, changed, gone = filecmp.cmpfiles(output, new, compared, shallow=False)
    if not (changed or gone):
        return
    written = datetime.fromtimestamp(max(path.stat().st_mtime for path in earlier), UTC)
    folder = output / EDITIONS / f"{written:%Y-%m-%dT%H%M%S.%fZ}"
    folder.mkdir(parents=True, exist_ok=True)
    for path in earlier:
        shutil.copy2(path, folder)
    progress(f"Kept the earlier edition in {folder}.")


def remove_outdated(
    output: Path, listed: Collection[str], written: list[Path], progress: Callable[[str], None]
) -> None:
    """Remove the tables that the last run `listed`. Others may be somebody's own copies."""
    maps = [path for path in output.glob("*.geojson") if path.name in listed]
    for path in sorted([*maps, *filter(is_table, output.glob("*.csv"))]):
        if not any(map(path.samefile, written)):
            if path.name in listed:
                path.unlink()
                progress(f"Removed {path}, whose table is not in census.yml.")
            else:
                progress(f"Warning: {path} is no table of census.yml. Delete it if it is outdated.")


def is_table(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        headings = file.readline(100_000).strip()
    return headings.startswith("title,") and ",count,quality," in f"{headings},"
