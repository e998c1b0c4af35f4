"""The graph tells the truth: dbt's manifest against the SQL that ran and the tables it left."""

import json
import re

import duckdb
import pytest

from harness import ROOT, parsed_project


def nodes(*kinds):
    return [node for node in parsed_project().nodes.values() if node.resource_type in kinds]


def tables_read(sql):
    """(schema, name) of every table in a query, as DuckDB parses it; a CTE has no schema."""
    tree = json.loads(duckdb.execute("select json_serialize_sql(?)", [sql]).fetchone()[0])
    assert not tree["error"], tree
    found, pending = set(), [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, dict) and item.get("type") == "BASE_TABLE":
            found.add((item.get("schema_name", ""), item["table_name"]))
        if isinstance(item, dict | list):
            pending += item.values() if isinstance(item, dict) else item
    return found


def tables_declared(node):
    """Its parents, with an ephemeral model standing for the CTE that it becomes."""
    project, declared = parsed_project(), set()
    for key in node.depends_on_nodes:
        parent = project.nodes.get(key) or project.sources[key]
        if getattr(parent, "is_ephemeral", False):
            declared |= {("", f"__dbt__cte__{parent.name}"), *tables_declared(parent)}
        else:
            declared.add((parent.schema, parent.identifier))
    return declared


def untrue_edges(node, sql):
    read = {
        (schema, name)
        for schema, name in tables_read(sql)
        # A test's findings cannot be a ref; `quality_checks` reads them.
        if (schema or name.startswith("__dbt__cte__"))
        and (schema, node.name) != ("census_checks", "quality_checks")
    }
    declared = tables_declared(node)
    return [
        *(f"{node.name} reads {name} without a ref" for _, name in sorted(read - declared)),
        *(f"{node.name} refs {name} and does not read it" for _, name in sorted(declared - read)),
    ]


def faults_of_the_graph(work):
    compiled = work / "target" / "compiled" / "census_weights"
    return [
        fault
        for node in nodes("model", "test")
        if node.language == "sql" and not node.is_ephemeral and not hasattr(node, "test_metadata")
        for fault in untrue_edges(node, (compiled / node.original_file_path).read_text())
    ]


def test_every_table_read_is_a_ref_and_every_ref_is_read(example):
    assert faults_of_the_graph(example.folder.work) == []


def test_an_untrue_edge_is_noticed():
    node = parsed_project().nodes["test.census_weights.settings_are_valid"]
    assert untrue_edges(node, "select 'census.settings' from census.other -- census.settings") == [
        "settings_are_valid reads other without a ref",
        "settings_are_valid refs settings and does not read it",
    ]


def test_no_edge_is_declared_in_a_comment():
    assert not [node.name for node in nodes("model", "test") if "depends_on" in node.raw_code]


def test_every_model_has_a_test_of_its_grain():
    tested = {
        test.attached_node
        for test in nodes("test")
        if hasattr(test, "test_metadata") and test.test_metadata.name in ("unique_key", "row_count")
    }
    tested |= {
        parent
        for test in nodes("test")
        for parent in test.depends_on_nodes
        if parsed_project().nodes[parent].config.meta.get("grain_test") == test.name
    }
    untested = {node.name for node in nodes("model", "seed") if node.unique_id not in tested}
    assert not untested


def test_no_model_makes_or_sets_anything_besides_its_table(example):
    made = example.work(
        "select table_name as name from information_schema.tables union all "
        "select function_name from duckdb_functions() where not internal"
    )
    assert set(made.name) <= {node.alias for node in nodes("model", "seed", "test")}
    library = ROOT / "python" / "census_weights"
    sources = [node.raw_code for node in nodes("model")] + [
        path.read_text(encoding="utf-8")
        for folder in ("inputs", "pipeline", "settings")
        for path in (library / folder).rglob("*.py")
    ]
    assert not [found for text in sources for found in re.findall(r"set global \w+", text)]


@pytest.mark.parametrize("model", ["release_plan", "release"])
def test_the_release_refs_what_it_copies(model):
    published = {n.unique_id for n in nodes("model", "seed") if n.config.meta.get("published")}
    parents = set(parsed_project().nodes[f"model.census_weights.{model}"].depends_on_nodes)
    later = {"model.census_weights.quality_checks"} if model == "release_plan" else set()
    assert published - parents == later, "add it to macros/published_tables.sql"
