"""What differs on Windows. `make windows` runs this under Wine."""

import os
import re
import subprocess
import sys

import pytest

from census_weights.common import access
from census_weights.common.files import staged
from census_weights.common.shell import shell_word
from census_weights.release import publish
from harness import ROOT
from releases import command

FOLDERS = ["demo", "my census", "censo (año 2023)", "O'Higgins & sons", "a,b=c;d"]


@pytest.mark.parametrize(
    ("folder", "expected"),
    [
        (r"C:\census\año-2023", r"C:\census\año-2023"),
        (r"\\server\my census\ "[:-1], r'"\\server\my census"'),
        ("O'Higgins", '"O\'Higgins"'),
        ("a,b", '"a,b"'),
        ("@b", '"@b"'),
    ],
)
def test_windows_gets_double_quotes(folder, expected):
    assert shell_word(folder, is_windows=True) == expected


@pytest.mark.parametrize("folder", FOLDERS)
def test_this_systems_shell_reads_a_suggested_folder_back(folder):
    line = f'python -c "import sys; print(ascii(sys.argv[1:]))" {shell_word(folder)}'
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])  # noqa: PTH120
    run = subprocess.run(line, shell=True, capture_output=True, env=os.environ | {"PATH": path})
    assert run.stdout.decode().strip() == ascii([folder])


def test_on_windows_nothing_is_written_in_a_folder_of_its_owner_alone(
    small, tmp_path, monkeypatch, capsys
):
    """Wine enforces no access list, so this looks at the mode that would make one."""
    if os.name == "posix":
        with staged(tmp_path) as scratch:
            assert scratch.stat().st_mode & 0o777 == 0o700
        monkeypatch.setattr(access, "SCRATCH", 0o777)
    modes, make = {}, os.mkdir

    def noting(path, mode=0o777, **options):
        modes[str(path)] = mode
        make(path, mode, **options)

    monkeypatch.setattr(os, "mkdir", noting)
    assert command(capsys, "export", small.folder.root, "--output", tmp_path / "export")[0] == 0
    publish.make_scratch(tmp_path / "new_release")
    own = [mode for path, mode in modes.items() if tmp_path.name in path]
    assert len(own) >= 3 and set(own) == {0o777}


def test_only_the_secret_is_made_for_its_owner_alone():
    sources = (ROOT / "python" / "census_weights").rglob("*.py")
    found = {path.name for path in sources if re.search(r"0o700\b", path.read_text("utf-8"))}
    assert found == {"access.py", "secret.py"}
