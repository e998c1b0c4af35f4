"""Writes both pages beside a release."""

from collections.abc import Callable
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.files import staged
from census_weights.common.paths import DATABASE, StrPath
from census_weights.release.manifest import read_manifest
from census_weights.report.document import render_report
from census_weights.report.facts import examine
from census_weights.report.lineage import render_lineage
from census_weights.report.wording import Wording


def write_pages(
    release: StrPath,
    language: str,
    output: StrPath,
    progress: Callable[[str], None] = lambda line: None,
) -> list[Path]:
    """Write `report.html` and `lineage.html` to `output`, from the release alone."""
    release, output = Path(release), Path(output)
    manifest = read_manifest(release)
    progress("Verifying the release and drawing the figures")
    say, audit = Wording(language), examine(release, manifest)
    report, is_verified = render_report(release, manifest, say, audit)
    progress("Writing the lineage")
    pages = {"report.html": report, "lineage.html": render_lineage(release, manifest, say, audit)}
    if read_manifest(release) != manifest:
        raise CensusError(f"A build replaced {release} meanwhile. Run the command again.")
    with staged(output, like=release / DATABASE) as scratch:
        for name, page in pages.items():
            (scratch / name).write_text(page, encoding="utf-8")
    if not is_verified:
        raise CensusError(
            f"the release fails verification, and {output / 'report.html'} says so. "
            f"`census-weights verify {release}` gives the details."
        )
    return [output / name for name in pages]
