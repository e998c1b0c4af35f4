"""A build's nodes, sorted into stages, with their tests' results."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePosixPath

from census_weights.release.lineage import PROJECT, Lineage, Node
from census_weights.release.reading import Row

# The folders of `models/`, in the order of the method. Any other comes before the last.
STAGES = (
    *("matching", "staging", "coverage", "benchmarks", "propensity", "controls", "calibration"),
    *("variance", "estimation", "diagnosis", "quality", "labels", "release"),
)
FOLDED = {"audit": "release"}


@dataclass(frozen=True)
class Stage:
    name: str
    nodes: list[Node]  # Each after those that it reads.
    tests: list[Node]
    tally: Counter[str]  # Of the tests' statuses.


class Graph:
    """`parents`, `children` and `tests` are keyed by a node's id."""

    def __init__(self, lineage: Lineage, results: list[Row]) -> None:
        self.results = {row["test"]: row for row in results}
        self.nodes = {node.id: node for node in [*lineage.nodes, *self._retired(lineage)]}
        self.parents: dict[str, list[Node]] = {}
        self.children: dict[str, list[Node]] = defaultdict(list)
        self.tests: dict[str, list[Node]] = defaultdict(list)
        for node in self.nodes.values():
            self.parents[node.id] = [self.nodes[key] for key in node.parents if key in self.nodes]
            for parent in self.parents[node.id]:
                (self.tests if node.kind == "test" else self.children)[parent.id].append(node)
        folders = {_folder(node) for node in self.nodes.values() if node.kind == "model"}
        order = [*STAGES[:-1], *sorted(folders - set(STAGES)), STAGES[-1]]
        self._order = [name for name in order if name in folders]
        self.stage_of = {key: self._place(node) for key, node in self.nodes.items()}
        self.stages = [self._stage(name) for name in self._order]

    def status(self, test: Node) -> str:
        return str(self.results[test.name]["status"]) if test.name in self.results else "not_run"

    def tally(self, tests: Iterable[Node]) -> Counter[str]:
        return Counter(self.status(test) for test in tests if test.name in self.results)

    def node_edges(self, shown: list[Node]) -> set[tuple[int, int]]:
        """Which of some nodes is read by which, as places in their list."""
        place = {node.id: index for index, node in enumerate(shown)}
        return {
            (place[parent], place[node.id])
            for node in shown
            for parent in node.parents
            if parent in place
        }

    def stage_edges(self) -> set[tuple[int, int]]:
        """Which stage's models are read by which stage's, as places in `stages`."""
        return {
            (self._order.index(self.stage_of[parent.id]), index)
            for index, stage in enumerate(self.stages)
            for node in stage.nodes
            for parent in self.parents[node.id]
            # Matching reads the settings, which is no step of the data.
            if node.kind == parent.kind == "model"
            and self._order.index(self.stage_of[parent.id]) < index
        }

    def _retired(self, lineage: Lineage) -> list[Node]:
        """Tests that the release ran and the graph lacks, when the graph is not the release's."""
        known = {node.name for node in lineage.nodes if node.kind == "test"}
        return [
            Node(
                id=f"test.{PROJECT}.{name}",
                name=name,
                kind="test",
                path="",
                description=row["description"] or "",
                severity=row["severity"],
            )
            for name, row in self.results.items()
            if name not in known
        ]

    def _place(self, node: Node) -> str:
        """A test goes with the last model that it reads; a seed or source with its first reader."""
        if node.kind in ("model", "exposure"):
            return _folder(node) if _folder(node) in self._order else self._order[-1]
        if node.kind == "test":
            stages = [self._place(parent) for parent in self.parents[node.id]]
            return max(stages, key=self._order.index, default=self._order[-1])
        stages = [self._place(child) for child in self.children[node.id]]
        return min(stages, key=self._order.index, default=self._order[0])

    def _stage(self, name: str) -> Stage:
        own = [node for node in self.nodes.values() if self.stage_of[node.id] == name]
        tests = [node for node in own if node.kind == "test"]
        waiting = {node.id: node for node in own if node.kind != "test"}
        ordered = []

        def visit(node: Node) -> None:
            if waiting.pop(node.id, None):
                for parent in self.parents[node.id]:
                    visit(parent)
                ordered.append(node)

        # Starting from the stage's results keeps each chain of models together.
        read = {parent for node in waiting.values() for parent in node.parents}
        for node in sorted(waiting.values(), key=lambda n: (n.kind == "exposure", n.name)):
            if node.id not in read:
                visit(node)
        return Stage(name, ordered, tests, self.tally(tests))


def anchor(node: Node) -> str:
    return node.id.replace(f".{PROJECT}.", ".")


def _folder(node: Node) -> str:
    folder = PurePosixPath(node.path).parent.parts[:2][-1]
    return FOLDED.get(folder, folder)
