"""What dbt's manifest says of each node: how it is partitioned, and what it reads.

A node without `meta.partition.by: department` runs on the coordinator, over all parts. That is
always right, and is cheap if it reads no more than a row per segment or only sums what it reads.
"""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

Dependence = Literal["spanning", "national_fit", "across_rows"]


class Partition(BaseModel):
    """A node's `meta.partition`. By default, the country's rows are one part's after another's."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    by: Literal["department", "nothing"] | None = None
    """`nothing` says that a table's `department` does not tell whose its rows are."""
    slices: Literal["households", "records", "domain_values"] | None = None
    """See macros/slices.sql."""
    numbers: str | None = None
    """A key that each part counts from 1, in the order of its departments."""
    adds: tuple[str, ...] = ()
    """Rows that agree in every other column become one, with the sums of these."""
    repeats: bool = False
    """Every part also has the rows that concern no part, and the country has them once."""
    reads_whole: tuple[str, ...] = ()
    """Tables of the coordinator of which it needs every department's rows."""
    unless: Dependence | None = None
    """When this holds, departments depend on each other, and one worker takes them all."""


def partition_of(node: Any) -> Partition:
    return Partition.model_validate(node.config.meta.get("partition", {}))


def runs_on_workers(node: Any) -> bool:
    return partition_of(node).by == "department"


class Graph:
    def __init__(self, project: Any) -> None:
        self._by_id = project.nodes
        self._nodes = {node.name: node for node in project.nodes.values()}

    def partition(self, name: str) -> Partition:
        return partition_of(self._nodes[name])

    def parents(self, name: str) -> list[str]:
        """The tables and views that a node reads, also through its ephemeral models."""
        found: set[str] = set()
        for key in self._by_id.keys() & set(self._nodes[name].depends_on_nodes):
            parent = self._by_id[key]
            found.update(self.parents(parent.name) if parent.is_ephemeral else [parent.name])
        return sorted(found)


def send_to_workers(project: Any) -> None:
    """Gives those nodes of a dbt manifest the materializations of macros/on_workers.sql."""
    for node in filter(runs_on_workers, project.nodes.values()):
        node.config.materialized = (
            "test_on_workers" if node.resource_type == "test" else "on_workers"
        )
    project.build_flat_graph()
