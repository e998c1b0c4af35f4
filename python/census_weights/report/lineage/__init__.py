"""`lineage.html`: the stages of a build with the census's numbers, and the code behind each."""

from functools import partial
from pathlib import Path

from census_weights.release.lineage import Node
from census_weights.release.manifest import Manifest
from census_weights.report.facts import Audit, examine
from census_weights.report.lineage.arcs import arcs
from census_weights.report.lineage.flows import flows
from census_weights.report.lineage.graph import Graph, anchor
from census_weights.report.lineage.listing import first_sentence, listing, prose
from census_weights.report.lineage.origin import read_lineage
from census_weights.report.lineage.trail import files_of, formulas_behind_estimates, trail_of_values
from census_weights.report.names import method, without_folder
from census_weights.report.templating import templates
from census_weights.report.wording import Wording


def render_lineage(
    release: Path, manifest: Manifest, say: Wording | None = None, audit: Audit | None = None
) -> str:
    """One page without scripts. Each link shows another of its parts."""
    say, audit = say or Wording("en"), audit or examine(release, manifest)
    lineage, origin = read_lineage(release, manifest)
    graph = Graph(lineage, audit.facts["tests"])
    links = {node.relation: anchor(node) for node in lineage.nodes if node.relation}
    environment = templates(say)
    environment.globals.update(graph=graph, origin=origin, arcs=arcs, links=links)
    environment.filters["without_folder"] = without_folder
    environment.filters.update(
        anchor=anchor, listing=listing, prose=prose, first_sentence=first_sentence
    )
    return environment.get_template("lineage/page.html").render(
        manifest=manifest,
        lineage=lineage,
        audit=audit,
        empty=[
            node
            for node in lineage.nodes
            if node.is_empty or node.rows == 0 or _is_absent_input(manifest, node)
        ],
        files_of=partial(files_of, manifest),
        indicators=manifest.settings.get("indicators", {}),
        trails={unit: trail_of_values(graph, unit) for unit in ("person", "household")},
        formulas=formulas_behind_estimates(graph),
        method=method(audit.facts, manifest.settings, say),
        flows=flows(audit.facts, manifest, say),
    )


def _is_absent_input(manifest: Manifest, node: Node) -> bool:
    return node.kind == "source" and node.name != "census_yml" and not files_of(manifest, node)
