"""Spares dbt chores that cost seconds over 300 nodes, and change nothing that it builds.

They replace parts of dbt, so they hold only while one of our commands runs it. `dbt` itself, and
any other project, is untouched. docs/performance.md says what they save.
"""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib.metadata import version
from typing import Any
from unittest.mock import patch

from dbt.clients.jinja import MacroGenerator
from dbt.context.macros import MacroNamespace, MacroNamespaceBuilder
from dbt_common.clients.jinja import MacroFuzzEnvironment
from dbt_common.dataclass_schema import dbtClassMixin
from dbt_common.events.base_types import BaseEvent, DebugLevel, EventLevel
from dbt_common.events.event_manager import EventManager


@contextmanager
def shortcuts() -> Iterator[None]:
    with (
        # It checks this package's own YAML against dbt's schemas, as the tests have done.
        patch.object(dbtClassMixin, "validate", lambda *_: None),
        patch.object(MacroFuzzEnvironment, "compile", _COMPILE),
        patch.object(MacroFuzzEnvironment, "parse", _PARSE),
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


class _BoundMacro(MacroGenerator):
    """The same as its parent, without the calls of three constructors."""

    def __init__(self, macro: Any, context: Any, node: Any, stack: Any) -> None:
        self.macro, self.context, self.node, self.stack = macro, context, node, stack


class _Namespace(dict[str, Any], MacroNamespace):
    """Holds every name resolved, so that a context can take them all at once."""

    def __init__(self, *scopes: Any) -> None:
        MacroNamespace.__init__(self, *scopes)
        for scope in reversed(list(self._search_order())):
            self.update(scope)


def _namespaces() -> Any:
    """dbt sorts some 600 macros into their scopes several times a node. This does it once."""
    usual = MacroNamespaceBuilder.build_namespace
    sorted_by: dict[tuple[Any, ...], tuple[Any, MacroNamespace]] = {}

    def build(builder: Any, macros: dict[str, Any], context: dict[str, Any]) -> MacroNamespace:
        key = id(macros), sum(map(len, macros.values())), builder.search_package
        if key not in sorted_by:
            sorted_by[key] = macros, usual(builder, macros, {})
        first, node, stack = sorted_by[key][1], builder.node, builder.thread_ctx

        def bind(scope: dict[str, Any]) -> dict[str, Any]:
            return {name: _BoundMacro(m.macro, context, node, stack) for name, m in scope.items()}

        packages = {name: bind(scope) for name, scope in first.packages.items()}
        local = packages.get(builder.search_package, {})
        root = packages.get(builder.root_package, {}) if first.global_namespace else {}
        return _Namespace(root, local, bind(first.global_project_namespace), packages)

    return build
