"""Where the page's graph and code come from."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from pydantic import ValidationError

from census_weights.common.errors import CensusError
from census_weights.common.files import file_sha256
from census_weights.dbt_support.runner import run_dbt
from census_weights.release.lineage import LINEAGE, Lineage, describe_project
from census_weights.release.manifest import Manifest

Origin = Literal["recorded", "older", "lost"]


def read_lineage(release: Path, manifest: Manifest) -> tuple[Lineage, Origin]:
    """The release's own record if it is whole, and otherwise the installed project."""
    if not manifest.lineage_sha256:
        return _installed(), "older"
    try:
        if file_sha256(release / LINEAGE) == manifest.lineage_sha256:
            return Lineage.model_validate_json((release / LINEAGE).read_bytes()), "recorded"
    except (OSError, ValidationError):
        pass
    return _installed(), "lost"


@cache
def _installed() -> Lineage:
    """From a parse in a scratch folder: the census's working database may be gone or locked."""
    with TemporaryDirectory(prefix="census-weights-") as scratch:
        result = run_dbt(Path(scratch), ["parse", "--no-write-json"])
    if not result.success:
        raise CensusError(f"dbt cannot read the project: {result.exception}")
    return describe_project(result.result)
