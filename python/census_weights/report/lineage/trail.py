"""The way from a published estimate back to the user's files."""

from collections import deque
from itertools import pairwise
from typing import Any

from census_weights.release.lineage import PROJECT, Node
from census_weights.release.manifest import Manifest
from census_weights.report.lineage.graph import Graph

ESTIMATES = f"model.{PROJECT}.indicator_estimates"
# It only says how to read the files: no record passes through it.
_READINGS = f"model.{PROJECT}.input_readings"


def trail_of_values(graph: Graph, unit: str) -> list[Node]:
    """The models through which a person's or a household's value reaches an estimate."""
    models = ("indicator_sums", "indicator_values", f"weighted_{unit}s")
    stops = [ESTIMATES, *(f"model.{PROJECT}.{name}" for name in models)]
    stops.append(f"source.{PROJECT}.census_folder.{unit}s")
    known = [key for key in stops if key in graph.nodes]
    keys = known[:1] + [key for pair in pairwise(known) for key in _shortest_way(graph, *pair)]
    return [graph.nodes[key] for key in keys]


def formulas_behind_estimates(graph: Graph) -> list[Node]:
    """The models with a formula that this census's estimates rest on, the latest first."""
    behind = _ways_back(graph, ESTIMATES).keys() - {ESTIMATES}
    nodes = [node for stage in graph.stages for node in stage.nodes]
    return [n for n in reversed(nodes) if n.id in behind and n.is_formula and not n.is_empty]


def files_of(manifest: Manifest, source: Node) -> list[dict[str, Any]]:
    """The entries of the manifest; `controls` has those of every control."""
    return [item for item in manifest.inputs if item["input"].partition(".")[0] == source.name]


def _shortest_way(graph: Graph, start: str, end: str) -> list[str]:
    return _ways_back(graph, start).get(end, [])


def _ways_back(graph: Graph, start: str) -> dict[str, list[str]]:
    """To each ancestor, the nodes on a shortest way, without `start`."""
    ways: dict[str, list[str]] = {start: []}
    waiting = deque([start])
    while waiting:
        key = waiting.popleft()
        for parent in graph.parents.get(key, []):
            if parent.id not in ways and parent.id != _READINGS:
                ways[parent.id] = [*ways[key], parent.id]
                waiting.append(parent.id)
    return ways
