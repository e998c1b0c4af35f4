"""`lineage.json`: the graph that built a release, with the code that ran."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection
from pydantic import BaseModel

from census_weights.common.sql import enclosed

LINEAGE = "lineage.json"
PROJECT = "census_weights"
KINDS = ("source", "seed", "model", "test", "exposure")
_IMPORT = re.compile(rf"^\s*from ({PROJECT}[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_FOLDER = re.compile(r"""(?<![\w)'"])(['"])(?:/|[A-Za-z]:[\\/]+|\\{2,})(?:[^\\/'"\n]+[\\/]+)+""")


class Column(BaseModel):
    name: str
    description: str
    type: str | None = None


class Node(BaseModel):
    """A source, seed, model, test or exposure. `compiled` and `rows` are known only of a build."""

    id: str
    name: str
    kind: str
    path: str
    description: str
    columns: list[Column] = []
    parents: list[str] = []
    relation: str | None = None
    materialized: str | None = None
    is_published: bool = False
    is_formula: bool = False
    is_empty: bool = False
    severity: str | None = None
    key: list[str] | None = None  # Of a test of one model's grain, which older releases have.
    source: str = ""
    compiled: str | None = None
    macros: list[str] = []
    modules: list[str] = []
    rows: int | None = None


class Code(BaseModel):
    """A macro or a Python module, and those of its kind that it calls on."""

    source: str
    uses: list[str]


class Lineage(BaseModel):
    nodes: list[Node]
    macros: dict[str, Code]
    modules: dict[str, Code]


def record_lineage(session: DuckDBPyConnection, published: Collection[str]) -> str:
    """The running build's graph as JSON. dbt keeps each node's SQL as it compiled it."""
    from dbt.adapters.factory import get_adapter_by_type

    project: Any = get_adapter_by_type("duckdb").get_macro_resolver()
    lineage = describe_project(project)
    relation = """format('"{}"."{}"."{}"', database_name, schema_name, table_name)"""
    tables = {name for (name,) in session.sql(f"select {relation} from duckdb_tables()").fetchall()}
    columns = session.sql(f"select {relation}, column_name, data_type from duckdb_columns()")
    types = {(table, column): kind for table, column, kind in columns.fetchall()}
    built = [node for node in lineage.nodes if node.kind in ("model", "seed")]
    for node in built:
        node.is_published = node.name in published
        if node.relation in tables or node.materialized == "on_workers":
            [(node.rows,)] = session.execute(f"select count(*) from {node.relation}").fetchall()
            node.is_empty = node.rows == 0
        elif node.compiled and not project.nodes[node.id].config.meta.get("users_columns"):
            query = node.relation or enclosed(project.nodes[node.id].compiled_code)
            node.is_empty = not session.execute(f"select 1 from {query} limit 1").fetchall()
        for column in node.columns:
            column.type = types.get((node.relation, column.name), column.type)
    return lineage.model_dump_json()


def describe_project(project: Any) -> Lineage:
    """This package's part of a dbt manifest."""
    everything = project.sources | project.nodes | project.exposures
    nodes = [
        _node(item)
        for _, item in sorted(everything.items())
        if item.package_name == PROJECT and item.resource_type in KINDS
    ]
    macros = {
        macro.name: Code(source=macro.macro_sql, uses=_own_macros(macro))
        for _, macro in sorted(project.macros.items())
        if macro.package_name == PROJECT
    }
    modules: dict[str, Code] = {}
    waiting = {name for node in nodes for name in node.modules}
    while waiting:
        name = waiting.pop()
        source = _module_files(name)[0].read_text(encoding="utf-8")
        modules[name] = Code(source=source, uses=_imports(source))
        waiting |= set(modules[name].uses) - modules.keys()
    return Lineage(nodes=nodes, macros=macros, modules=dict(sorted(modules.items())))


def without_folders(sql: str) -> str:
    """An absolute path tells of the office's machines, so only its last part is kept."""
    return _FOLDER.sub(r"\1…/", sql)


def _node(item: Any) -> Node:
    node = Node(
        id=item.unique_id,
        name=item.name,
        kind=str(item.resource_type),
        path=Path(item.original_file_path).as_posix(),
        description=item.description.strip(),
        columns=[
            Column(name=column.name, description=column.description.strip(), type=column.data_type)
            for column in getattr(item, "columns", {}).values()
        ],
        parents=sorted(set(item.depends_on_nodes)),
        relation=item.relation_name if item.resource_type in ("model", "seed", "test") else None,
    )
    if node.kind in ("model", "seed"):
        node.materialized = item.config.materialized
        node.is_formula = bool(item.config.meta.get("is_formula"))
    if node.kind == "test":
        node.severity = item.config.severity.lower()
    if node.kind in ("model", "test"):
        node.source, node.macros = item.raw_code, _own_macros(item)
        if item.language == "python":
            node.modules = _imports(item.raw_code)
        elif item.compiled_code:
            node.compiled = without_folders(item.compiled_code)
    return node


def _own_macros(item: Any) -> list[str]:
    prefix = f"macro.{PROJECT}."
    return sorted({m.removeprefix(prefix) for m in item.depends_on.macros if m.startswith(prefix)})


def _imports(source: str) -> list[str]:
    """The modules of this package that Python source imports, or imports from."""
    named = {
        candidate
        for module, names in _IMPORT.findall(source)
        for candidate in (module, *(f"{module}.{name}" for name in re.findall(r"\w+", names)))
    }
    return sorted(name for name in named if name.islower() and _module_files(name))


def _module_files(name: str) -> list[Path]:
    path = Path(__file__).parents[2].joinpath(*name.split("."))
    return [file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()]
