"""Writes the package's requirements but dbt-core, for a project that keeps its own dbt.

Usage: python -m census_weights.requirements FILE. It runs before any of them is installed.
"""

import sys
from importlib.metadata import requires
from pathlib import Path

if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    needed = [own for own in requires("census-weights") or [] if "extra ==" not in own]
    lines = [f"{own}\n" for own in needed if not own.startswith("dbt-core")]
    Path(sys.argv[1]).write_text("".join(lines), encoding="utf-8")
