"""Keeps the import paths of earlier releases working."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# Released path: today's, both within `census_weights`. A package's modules move with it.
MOVED = {
    "calibration": "methods.calibration",
    "diagnosis": "methods",
    "errors": "common.errors",
    "files": "common.files",
    "paths": "common.paths",
    "products": "methods.cross_products",
    "quadratic_forms": "methods.residual_variance",
    "resources": "dbt_support.duckdb_setup",
    "rounding": "methods.rounding",
    "runner": "dbt_support.runner",
    "sql": "common.sql",
    "workspace": "dbt_support.workspace",
}


def current_path(name: str) -> str | None:
    """Where the module that was released as `name` is now; None if it has not moved."""
    package, _, path = name.partition(".")
    for old, new in MOVED.items() if package == "census_weights" else ():
        if path == old or path.startswith(f"{old}."):
            return f"{package}.{new}{path.removeprefix(old)}"
    return None


class MovedModules(MetaPathFinder, Loader):
    """Answers an old path with today's module itself, so that classes stay the same objects."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self) if current_path(name) else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(str(current_path(module.__name__)))
