"""Spares dbt chores that cost seconds over 300 nodes, and change nothing that it builds.

They replace parts of dbt, so they hold only while one of our commands runs it, or once `dbt build`
has parsed this project. Any other project is untouched. docs/performance.md says what they save.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from importlib.metadata import version
from typing import Any
from unittest.mock import patch

from dbt.adapters.duckdb.impl import DuckDBAdapter
from dbt.adapters.sql import SQLAdapter
from dbt.clients.jinja import MacroGenerator
from dbt.context.macros import MacroNamespace, MacroNamespaceBuilder
from dbt.parser import manifest
from dbt.task import runnable  # noqa: F401
from dbt_common.clients import agate_helper
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
from dbt_common.events.event_manager import EventManager
from jinja2 import pass_context
from jinja2.runtime import Context

_OWNER = "_owner_of_macros"
_DROP_RELATION, _LIST_MATCHES = SQLAdapter.drop_relation, DuckDBAdapter._make_match
_TYPE_TESTER = cache(agate_helper.build_type_tester)


@contextmanager
def shortcuts() -> Iterator[None]:
    with (
        # It checks this package's own YAML against dbt's schemas, as the tests have done.
        patch.object(dbtClassMixin, "validate", lambda *_: None),
        patch.object(MacroFuzzEnvironment, "compile", _COMPILE),
        patch.object(MacroFuzzEnvironment, "parse", _PARSE),
        # `runnable` writes it again, with the compiled SQL, when the nodes have run.
        patch.object(manifest, "write_manifest", lambda *_: None),
        patch.object(SQLAdapter, "drop_relation", _drop_relation),
        patch.object(DuckDBAdapter, "_make_match", _list_matches),
        # Each statement's result would build its own parsers of dates.
        patch.object(agate_helper, "empty_table", cache(agate_helper.empty_table)),
        patch.object(agate_helper, "build_type_tester", _type_tester),
        # dbt 1.12 builds them in a way of its own.
        patch.object(MacroNamespaceBuilder, "build_namespace", _namespaces())
        if version("dbt-core").startswith("1.11.")
        else nullcontext(),
        _without_debug_events(),
    ):
        yield


def _once(method: Any) -> Any:
    """Jinja would read a model, a hook or a description again wherever it is used."""
    results: dict[tuple[Any, ...], Any] = {}

    def recall(environment: Any, *arguments: Any) -> Any:
        if (key := (type(environment), *arguments)) not in results:
            results[key] = method(environment, *arguments)
        return results[key]

    return recall


_COMPILE, _PARSE = _once(MacroFuzzEnvironment.compile), _once(MacroFuzzEnvironment.parse)


@contextmanager
def _without_debug_events() -> Iterator[None]:
    """Every statement makes several, and our commands neither log them nor listen to them."""
    make, fire = BaseEvent.__init__, EventManager.fire_event

    def put_off(event: Any, *arguments: Any, **fields: Any) -> None:
        vars(event)["given"] = arguments, fields

    def fire_others(manager: Any, event: Any, level: Any = None, *more: Any, **named: Any) -> None:
        if given := vars(event).get("given"):
            if level in (None, EventLevel.DEBUG):
                return
            make(event, *given[0], **given[1])
        fire(manager, event, level, *more, **named)

    with (
        patch.object(DebugLevel, "__init__", put_off),
        patch.object(EventManager, "fire_event", fire_others),
    ):
        yield


def _drop_relation(adapter: Any, relation: Any) -> None:
    """After each model dbt drops its backup, which only a model that was there before has."""
    name = (relation.database, relation.schema, relation.identifier)
    if not relation.identifier.endswith("__dbt_backup") or adapter.get_relation(*name):
        _DROP_RELATION(adapter, relation)


def _list_matches(adapter: Any, relations: Any, database: str, schema: str, name: str) -> Any:
    """dbt compares every part of every relation's name, several times a model."""
    alike = [one for one in relations if not name or one.identifier.lower() == name.lower()]
    return _LIST_MATCHES(adapter, alike, database, schema, name)


def _type_tester(text_columns: Iterable[str], **options: Any) -> Any:
    return _TYPE_TESTER(frozenset(text_columns), **options)


class _SharedMacro:
    """Serves every context of dbt's, and learns from the calling template which one it is in."""

    def __init__(self, macro: Any) -> None:
        self.macro = macro

    @pass_context
    def __call__(self, caller: Context, /, *arguments: Any, **named: Any) -> Any:
        return MacroGenerator(self.macro, *caller[_OWNER])(*arguments, **named)


class _Namespace(dict[str, Any], MacroNamespace):
    """Holds every name resolved, so that a context can take them all at once."""

    def __init__(self, usual: MacroNamespace) -> None:
        def shared(scope: dict[str, Any]) -> dict[str, Any]:
            return {name: _SharedMacro(bound.macro) for name, bound in scope.items()}

        scopes = usual.global_namespace, usual.local_namespace, usual.global_project_namespace
        root, local, internal = map(shared, scopes)
        packages = {name: shared(scope) for name, scope in usual.packages.items()}
        MacroNamespace.__init__(self, root, local, internal, packages)
        for scope in reversed(list(self._search_order())):
            self.update(scope)


def _namespaces() -> Any:
    """dbt sorts and binds some 600 macros several times a node. This does it once."""
    usual = MacroNamespaceBuilder.build_namespace
    made: dict[tuple[Any, ...], tuple[Any, MacroNamespace]] = {}

    def build(builder: Any, macros: dict[str, Any], context: dict[str, Any]) -> MacroNamespace:
        key = id(macros), sum(map(len, macros.values())), builder.search_package
        if key not in made:
            made[key] = macros, _Namespace(usual(builder, macros, {}))
        context[_OWNER] = context, builder.node, builder.thread_ctx
        return made[key][1]

    return build
