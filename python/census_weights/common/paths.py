"""Where things are: in a census folder, and in the installed package."""

from dataclasses import dataclass
from pathlib import Path

DATABASE = "census.duckdb"
MANIFEST = "manifest.json"
BUILD_OUTPUTS = (".work", "release", "archive", "export", "trials", "tables", ".secret")


@dataclass(frozen=True)
class CensusFolder:
    """The layout of one census folder."""

    root: Path

    @property
    def settings_file(self) -> Path:
        return self.root / "census.yml"

    @property
    def work(self) -> Path:
        """Scratch space of builds; safe to delete between them."""
        return self.root / ".work"

    @property
    def work_database(self) -> Path:
        return self.work / "work.duckdb"

    @property
    def release(self) -> Path:
        return self.root / "release"

    @property
    def archive(self) -> Path:
        """Earlier releases, one folder each."""
        return self.root / "archive"


def dbt_project_dir() -> Path:
    """The dbt project: inside the package when installed, the repository root in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "dbt_project"
    return bundled if bundled.is_dir() else package.parents[1]
