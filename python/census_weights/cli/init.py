"""`census-weights init`."""

import shutil
from argparse import Namespace
from importlib import resources
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder, dbt_project_dir


def run(arguments: Namespace) -> None:
    folder = CensusFolder(arguments.directory)
    if arguments.example:
        example = dbt_project_dir() / "examples" / "simulated"
        names = [path.name for path in example.iterdir() if path.name not in BUILD_OUTPUTS]
        _refuse_to_overwrite([folder.root / name for name in names])
        shutil.copytree(
            example,
            folder.root,
            ignore=shutil.ignore_patterns(*BUILD_OUTPUTS),
            copy_function=shutil.copyfile,
            dirs_exist_ok=True,
        )
        print(f"Wrote a simulated census to {folder.root}.")
    else:
        _refuse_to_overwrite([folder.settings_file])
        folder.root.mkdir(parents=True, exist_ok=True)
        template = resources.files("census_weights.settings") / "census.yml"
        folder.settings_file.write_bytes(template.read_bytes())
        print(f"Wrote {folder.settings_file}. Put the inputs beside it, or give their paths in it.")
    print(f"Next: census-weights build {folder.root}")


def _refuse_to_overwrite(paths: list[Path]) -> None:
    if taken := sorted(str(path) for path in paths if path.exists()):
        raise CensusError(f"{taken[0]} already exists, so nothing was written. Use another folder.")
