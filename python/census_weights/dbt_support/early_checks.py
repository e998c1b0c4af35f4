"""Runs the tests that need no weights, and goes on past a failure to find every problem."""

from collections.abc import Callable, Iterable
from typing import Any

from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import parse_project, run_dbt

# From these models on, the census is being weighted or a model is being fitted to it.
WEIGHTING = {"answer_fit", "propensity_fit", "stage_one_weights", "hot_deck_draws", "poverty_fit"}
SETTINGS_TEST = "settings_are_valid"


def is_about_expressions(test: str) -> bool:
    """These make sense even when some of the inputs' rows are wrong."""
    return test.endswith(("_can_be_computed", "domains_are_columns"))


class EarlyChecks:
    def __init__(self, folder: CensusFolder) -> None:
        self.folder, self.project = folder, parse_project(folder)
        self.ancestors: dict[str, set[str]] = {}
        self.tests = [
            node
            for node in self.project.nodes.values()
            if node.resource_type == "test" and not self._needs(node) & WEIGHTING
        ]

    def run(
        self, tests: Iterable[Any], on_event: Callable[[Any], None], done: Iterable[str] = ()
    ) -> Any:
        """Build what `tests` need, except the models named in `done`, and run them."""
        names = {name for test in tests for name in (test.name, *self._needs(test))} - set(done)
        selection = [word for name in sorted(names) for word in ("--select", self._path(name))]
        arguments = ["build", "--no-write-json", "--indirect-selection", "empty", *selection]
        # A run marks the nodes that it compiles, so each gets a copy of the project.
        project = self.project.from_msgpack(self.project.to_msgpack())
        return run_dbt(self.folder, arguments, on_event, project)

    def skipped(self, statuses: dict[str, str]) -> list[Any]:
        """The tests that a failure held back, and that can still tell something."""
        failed = {name for name, status in statuses.items() if status == "fail"}
        broken = {name for name, status in statuses.items() if status == "error"}
        return [
            test
            for test in self.tests
            if statuses.get(test.name) == "skipped"
            and not self._needs(test) & broken
            and (failed == {SETTINGS_TEST} or is_about_expressions(test.name))
        ]

    def _path(self, name: str) -> str:
        """A bare name would also select a folder of that name."""
        return next(".".join(n.fqn) for n in self.project.nodes.values() if n.name == name)

    def _needs(self, node: Any) -> set[str]:
        """The names of the models and seeds that `node` descends from."""
        return {self.project.nodes[key].name for key in self._ancestors(node.unique_id)}

    def _ancestors(self, key: str) -> set[str]:
        if key not in self.ancestors:
            parents = set(self.project.nodes[key].depends_on_nodes) & self.project.nodes.keys()
            self.ancestors[key] = parents.union(*map(self._ancestors, parents))
        return self.ancestors[key]
