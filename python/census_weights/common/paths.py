"""Where things are: in a census folder, and in the installed package."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from census_weights.common.errors import CensusError

StrPath = str | os.PathLike[str]

DATABASE = "census.duckdb"
MANIFEST = "manifest.json"
TABLES_LOG = "tables.log"
BUILD_OUTPUTS = (
    ".work",
    "matching",
    "release",
    "archive",
    "export",
    "trials",
    "tables",
    TABLES_LOG,
    ".secret",
)


@dataclass(frozen=True)
class CensusFolder:
    """The layout of one census folder. A trial publishes elsewhere, and a check works elsewhere."""

    root: Path
    trial: str = ""
    is_check: bool = False
    overrides: str = ""
    """`--vars` as JSON. Given as dbt's own, each change would make it parse the project again."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "root", Path(self.root))
        if self.trial and not re.fullmatch(r"\w([\w .+=-]{0,98}\w)?", self.trial):
            raise CensusError(
                f"`{self.trial}` cannot name a trial, which is a folder in {self.root / 'trials'}. "
                "Use letters, digits and hyphens, as in `raking-2`."
            )

    @classmethod
    def of_this_build(cls, root: Path) -> "CensusFolder":
        """The folder as the running dbt command uses it."""
        trial, check, overrides = (
            os.environ.get(f"CENSUS_{name}", "") for name in ("TRIAL", "CHECK", "OVERRIDES")
        )
        return cls(root, trial, bool(check), overrides)

    @property
    def environment(self) -> dict[str, str]:
        """The variables that tell dbt of this folder."""
        return {
            "CENSUS_DIR": str(self.root),
            "CENSUS_TRIAL": self.trial,
            "CENSUS_CHECK": "1" if self.is_check else "",
            "CENSUS_OVERRIDES": self.overrides,
        }

    @property
    def settings_file(self) -> Path:
        return self.root / "census.yml"

    @property
    def work(self) -> Path:
        """Scratch space of builds; safe to delete between them."""
        work = self.root / ".work"
        # Laid out as a census folder of its own, so that `query --work` reads it.
        return work / "check" / ".work" if self.is_check else work

    @property
    def lock(self) -> Path:
        return self.root / ".work" / "build.lock"

    @property
    def work_database(self) -> Path:
        return self.work / "work.duckdb"

    @property
    def shared(self) -> Path:
        """What the workers of a cluster read and write."""
        return self.work / "cluster"

    @property
    def input_copies(self) -> Path:
        """What opening the inputs writes, and the staging models read."""
        return self.work / "inputs"

    @property
    def parsed(self) -> Path:
        """Persons and households as they were last parsed, by a build or a check."""
        return self.root / ".work" / "parsed"

    @property
    def last_build(self) -> Path:
        """What the working database and the release were made from, while that is one build."""
        return self.work / "last_build.json"

    @property
    def matching(self) -> Path:
        """What `match` writes, and clerks edit."""
        return self.root / "matching"

    @property
    def release(self) -> Path:
        return self.root / "release"

    @property
    def destination(self) -> Path:
        """Where this build publishes."""
        return self.root / "trials" / self.trial if self.trial else self.release

    @property
    def archive(self) -> Path:
        """Earlier releases, one folder each."""
        return self.root / "archive"


def census_around(release: Path) -> Path:
    """The census folder whose current release this is; else the release folder itself."""
    parent = release.resolve().parent
    return parent if CensusFolder(parent).release == release.resolve() else release


def dbt_project_dir() -> Path:
    """The dbt project: inside the package when installed, the repository root in a checkout."""
    package = Path(__file__).resolve().parents[1]
    bundled = package / "dbt_project"
    return bundled if bundled.is_dir() else package.parents[1]
