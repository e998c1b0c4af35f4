"""What the commands that write files print: progress on standard error, and then the files."""

import sys
from collections.abc import Iterable
from pathlib import Path


def print_progress(line: str) -> None:
    print(line, file=sys.stderr)


def print_written(paths: Iterable[Path]) -> None:
    for path in paths:
        print(f"Wrote {path}")
