"""The commands' arguments. These modules import nothing heavy."""

import argparse
from pathlib import Path
from typing import TypeAlias

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def folder_command(commands: Commands, name: str, text: str) -> argparse.ArgumentParser:
    """A command whose first argument is the census folder."""
    added = commands.add_parser(name, help=text, description=text)
    added.add_argument("directory", type=Path, metavar="DIR", help="the census folder")
    return added
