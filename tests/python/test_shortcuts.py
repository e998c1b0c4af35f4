"""What a build spares dbt changes nothing that it makes, and ends with the command."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from dbt.artifacts.resources import NodeConfig
from dbt_common.clients import agate_helper
from dbt_common.dataclass_schema import ValidationError
from dbt_common.events.base_types import EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.types import Note, SystemStdOut

from census_weights.common.paths import BUILD_OUTPUTS, CensusFolder
from census_weights.dbt_support import workspace
from census_weights.dbt_support.runner import parse_project, quickly
from census_weights.release.content import has_same_content
from harness import ROOT, parsed_project


def nodes_of(project):
    return {key: node.to_dict() | {"created_at": 0} for key, node in project.nodes.items()}


def test_the_project_is_parsed_alike(tmp_path):
    expected = nodes_of(parsed_project())
    with quickly():
        assert nodes_of(parse_project(CensusFolder(tmp_path), [])) == expected
    with pytest.raises(ValidationError):
        NodeConfig.validate({"enabled": "perhaps"})


def test_only_debug_events_are_dropped():
    manager, heard = EventManager(), []
    manager.add_callback(lambda event: heard.append(event.info.msg))
    with quickly():
        manager.fire_event(SystemStdOut(bmsg="dropped"))
        manager.fire_event(SystemStdOut(bmsg="raised"), EventLevel.INFO)
        manager.fire_event(Note(msg="told"))
    manager.fire_event(SystemStdOut(bmsg="after"))
    assert heard == ['STDOUT: "raised"', "told", 'STDOUT: "after"']


def test_a_result_keeps_its_own_text_columns():
    with quickly():
        for code, count in (("005", 7), (5, "007"), ("005", 7)):
            table = agate_helper.table_from_data_flat([{"a": code, "b": count}], ["a", "b"])
            assert tuple(table[0]) == (code, count)


@pytest.mark.parametrize(
    ("program", "given", "expected"),
    [
        ("/usr/bin/dbt", {}, True),
        ("dbt.exe", {}, True),
        ("scheduler.py", {}, False),
        ("dbt", {"WHICH": "run"}, False),
        ("dbt", {"SELECT": ("settings+",)}, False),
        ("dbt", {"DEBUG": True}, False),
        ("dbt", {"LOG_LEVEL": "debug"}, False),
        ("dbt", {"LOG_LEVEL_FILE": "debug"}, False),
    ],
)
def test_dbt_itself_takes_them_only_for_a_whole_build(monkeypatch, program, given, expected):
    flags = {"WHICH": "build", "DEBUG": False, "LOG_LEVEL": "info", "LOG_LEVEL_FILE": "info"}
    monkeypatch.setattr(workspace, "get_flags", lambda: SimpleNamespace(**flags | given))
    monkeypatch.setattr(workspace, "is_selected", lambda _: True)
    monkeypatch.setattr(sys, "argv", [program])
    assert workspace.may_take_shortcuts() is expected


@pytest.mark.parametrize("level", ["info", "debug"])
def test_dbt_itself_publishes_the_same_release(small, tmp_path, level):
    folder = CensusFolder(tmp_path / "census")
    shutil.copytree(small.folder.root, folder.root, ignore=shutil.ignore_patterns(*BUILD_OUTPUTS))
    scratch = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run = subprocess.run(
        [Path(sys.executable).with_name("dbt"), "build", "--log-level-file", level, *scratch],
        cwd=ROOT,
        env=os.environ | {"CENSUS_DIR": str(folder.root), "CENSUS_SKIP_GRAIN_TESTS": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
    assert has_same_content(small.folder.release, folder.release)
    has_statements = "with households as" in (tmp_path / "logs" / "dbt.log").read_text()
    assert has_statements is (level == "debug")
