"""What our commands spare dbt changes nothing that it makes, and ends with the command."""

import pytest
from dbt.artifacts.resources import NodeConfig
from dbt_common.clients import agate_helper
from dbt_common.dataclass_schema import ValidationError
from dbt_common.events.base_types import EventLevel
from dbt_common.events.event_manager import EventManager
from dbt_common.events.types import Note, SystemStdOut

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import parse_project, quickly
from harness import parsed_project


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
