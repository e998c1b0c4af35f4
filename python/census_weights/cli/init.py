"""`census-weights init`."""

import shutil
from argparse import Namespace
from pathlib import Path

from census_weights.common.errors import CensusError
from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder, dbt_project_dir
from census_weights.common.shell import shell_word
from census_weights.inputs.drafting import draft_settings
from census_weights.inputs.drafting.draft import Draft


def run(arguments: Namespace) -> None:
    folder, command = CensusFolder(arguments.directory), "build"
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
        _refuse_to_overwrite([folder.settings_file, folder.settings_file.with_suffix(".yaml")])
        if any("census-weights match" in note for note in _write_settings(folder).notes):
            command = "match"
    print(f"Next: census-weights {command} {shell_word(folder.root)}")


def _write_settings(folder: CensusFolder) -> Draft:
    try:
        folder.root.mkdir(parents=True, exist_ok=True)
        draft = draft_settings(folder.root)
        with folder.settings_file.open("x", encoding="utf-8") as file:
            file.write(draft.text())
    except OSError as error:
        raise CensusError(
            f"Cannot write in {folder.root} ({error.strerror}). Name a writable folder."
        ) from None
    if not draft.found:
        print(f"Wrote {folder.settings_file}. Put the inputs beside it, or give their paths in it.")
    else:
        print(f"Drafted {folder.settings_file} from:")
        for name, path in draft.found.items():
            print(f"  {name}: {path}")
    for note in draft.notes:
        print(note)
    if guesses := draft.marked("guess"):
        print(f"Check the lines marked `guess` ({len(guesses)}).")
    for setting in draft.marked("CONFIRM"):
        print(f"To do: confirm `{setting}`. Nothing is built until you have.")
    for task in draft.tasks:
        print(f"To do: {task}")
    return draft


def _refuse_to_overwrite(paths: list[Path]) -> None:
    if taken := sorted(str(path) for path in paths if path.exists() or path.is_symlink()):
        raise CensusError(f"{taken[0]} already exists, so nothing was written. Use another folder.")
