"""The graph tells the truth: dbt's manifest against the SQL that ran and the tables it left."""

import ast
import re
import shutil
import subprocess
import sys

import duckdb
import pytest

from census_weights.cluster import tasks
from census_weights.cluster.graph import Graph
from census_weights.common.sql import tables_read as sql_tables_read
from census_weights.inputs.catalogue import TABLES
from census_weights.inputs.matched import MATCHED
from harness import ROOT, broken_grains, parsed_project


def nodes(*kinds):
    return [node for node in parsed_project().nodes.values() if node.resource_type in kinds]


def tables_read(sql):
    return sql_tables_read(duckdb.default_connection(), sql)


def tables_declared(node):
    """Its parents, with an ephemeral model standing for the CTE that it becomes."""
    project, declared = parsed_project(), set()
    for key in project.nodes.keys() & node.depends_on_nodes:
        parent = project.nodes[key]
        if getattr(parent, "is_ephemeral", False):
            declared |= {("", f"__dbt__cte__{parent.name}"), *tables_declared(parent)}
        else:
            declared.add((parent.schema, parent.identifier))
    return declared


def untrue_edges(node, *queries):
    read = {
        (schema, name)
        for sql in queries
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


def faults_of_the_graph(built):
    """A node reads what its SQL names, and what its macros query to write that SQL."""
    compiled = built.folder.work / "target" / "compiled" / "census_weights"
    return [
        fault
        for node in nodes("model", "test")
        if node.language == "sql" and not node.is_ephemeral
        for fault in untrue_edges(
            node,
            (compiled / node.original_file_path).read_text(encoding="utf-8"),
            *built.queries.get(node.name, []),
        )
    ]


def test_every_table_read_is_a_ref_and_every_ref_is_read(example):
    assert faults_of_the_graph(example) == []


def test_an_untrue_edge_is_noticed():
    node = parsed_project().nodes["test.census_weights.settings_are_valid"]
    assert untrue_edges(node, "select 'census.settings' from census.other -- census.settings") == [
        "settings_are_valid reads other without a ref",
        "settings_are_valid refs settings and does not read it",
    ]


def test_no_edge_is_declared_in_a_comment():
    assert not [node.name for node in nodes("model", "test") if "depends_on" in node.raw_code]


def test_the_graph_starts_at_the_users_files():
    project = parsed_project()
    names = {source.name for source in project.sources.values()}
    assert names == {"census_yml", "controls", "matching", *MATCHED, *TABLES}
    read = {key for node in nodes("model") for key in node.depends_on_nodes}
    assert project.sources.keys() <= read
    assert [node.name for node in nodes("model") if not node.depends_on_nodes] == ["build_context"]


def python_models():
    # The other two open the user's files and publish.
    names = {node.name for node in nodes("model") if node.language == "python"}
    return sorted(names - {"input_readings", "release"})


def run_beside(example, name, parents):
    """The number of rows that a Python model gives in a database of nothing but `parents`."""
    node = parsed_project().nodes[f"model.census_weights.{name}"]
    code = example.folder.work / "target" / "compiled" / "census_weights" / node.original_file_path
    with duckdb.connect() as db:
        db.execute(f"attach '{example.folder.work_database}' as work (read_only)")
        copies = {p: db.sql(f"from work.census.{p}").to_arrow_table() for p in parents}
        db.execute("detach work; attach ':memory:' as work; use work; create schema census")
        for parent, rows in copies.items():
            db.from_arrow(rows).create(f"census.{parent}")
        db.register("result", tasks.run_python(db, code.read_text(encoding="utf-8")))
        return db.sql("select count(*) from result").fetchall()[0][0]


def test_a_python_model_needs_nothing_but_its_refs(example):
    graph = Graph(parsed_project())
    for name in python_models():
        expected = example.work(f"select count(*) as n from {name}").n[0]
        assert run_beside(example, name, graph.parents(name)) == expected, name
    with pytest.raises(duckdb.CatalogException):
        run_beside(example, "poverty_fit", ["settings", "stg_segments"])


def test_a_python_model_uses_each_of_its_refs():
    """ruff finds the argument or variable that is not used; this, the ref that is neither."""
    for node in (node for node in nodes("model") if node.language == "python"):
        statements = [s for s in ast.walk(ast.parse(node.raw_code)) if isinstance(s, ast.Expr)]
        assert not [s for s in statements if "dbt.ref" in ast.unparse(s)], node.name
    library = ROOT / "python" / "census_weights"
    lint = [sys.executable, "-m", "ruff", "check", "--isolated", "--select", "ARG,F841"]
    found = subprocess.run([*lint, library / "pipeline"], capture_output=True, text=True)
    assert found.returncode == 0, found.stdout


def test_a_repeated_key_breaks_a_grain(example, tmp_path):
    copy = shutil.copy(example.folder.work_database, tmp_path / "work.duckdb")
    names = {"segment_linkage", "paradata_totals", "stg_households"}
    with duckdb.connect(copy) as db:
        assert broken_grains(db, parsed_project(), names) == []
        for name in names:
            db.execute(f"insert into census.{name} from census.{name} limit 1")
        assert set(broken_grains(db, parsed_project(), names)) == names


def test_no_code_outside_a_methods_home_tests_its_name():
    homes = {"hot_deck": "hot_deck", "margins": "benchmarks/margins", "projection": "projection"}
    tested = re.compile(
        r"(?:propensity_model|benchmarks_source|(?<!coefficients)(?<!by_model)[.]model|"
        r"benchmarks[.]source|\"model\"\])\s*"
        r"(?:[!=]?=|(?:not )?(?:in|like))\s*\(?['\"]%?(\w+)"
    )
    found = [
        (path.name, name)
        for folder in ("models", "macros", "tests/dbt", "python")
        for path in (ROOT / folder).rglob("*")
        if path.suffix in (".sql", ".py", ".html")
        for name in tested.findall(path.read_text(encoding="utf-8"))
        if homes.get(name, "nowhere") not in path.parent.as_posix()
    ]
    assert not found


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


def test_the_release_refs_what_it_copies(example):
    published = set(example.query("show tables").name) - {"quality_checks"}
    graph = Graph(parsed_project())
    assert published <= {*graph.parents("release")} & {*graph.parents("release_plan")}
