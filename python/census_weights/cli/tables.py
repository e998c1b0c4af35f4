"""`census-weights tables`."""

from argparse import Namespace
from pathlib import Path

from pydantic import ValidationError

from census_weights.cli.printing import print_progress, print_written
from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder, census_around
from census_weights.export.tables import publish_tables
from census_weights.export.tables.secret import default_path
from census_weights.release.database import find_release
from census_weights.release.manifest import read_manifest
from census_weights.settings import Settings, load_settings


def run(arguments: Namespace) -> None:
    release = find_release(arguments.directory)
    census = census_around(release) if release == arguments.directory else arguments.directory
    has_settings = CensusFolder(census).settings_file.exists()
    if census == release and not arguments.secret:
        raise CensusError(
            f"{release} is a release without its census folder. Name the census's secret with "
            f"--secret, as in --secret {default_path(Path('DIR'))}."
        )
    written = publish_tables(
        release,
        load_settings(census) if has_settings else _as_built(release),
        arguments.secret or default_path(census),
        arguments.output or census / "tables",
        arguments.language,
        print_progress,
        crs=arguments.crs,
    )
    print_written(written)


def _as_built(release: Path) -> Settings:
    stored = read_manifest(release).settings
    wanted = ("title", "labels", "tables", "disclosure", "variance")
    try:
        return Settings.model_validate({key: stored[key] for key in wanted if key in stored})
    except ValidationError:
        raise CensusError(
            f"The tables in the manifest of {release} cannot be read. Run `census-weights verify`."
        ) from None
