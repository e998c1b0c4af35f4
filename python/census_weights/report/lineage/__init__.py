"""`lineage.html`: the stages of a build with the census's numbers, and the code behind each."""

from pathlib import Path

from census_weights.release.manifest import Manifest
from census_weights.report.facts import Audit, examine
from census_weights.report.lineage.arcs import arcs
from census_weights.report.lineage.flows import flows
from census_weights.report.lineage.graph import Graph, anchor
from census_weights.report.lineage.listing import first_sentence, listing, prose
from census_weights.report.lineage.origin import read_lineage
from census_weights.report.names import method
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
    environment.filters.update(
        anchor=anchor, listing=listing, prose=prose, first_sentence=first_sentence
    )
    return environment.get_template("lineage/page.html").render(
        manifest=manifest,
        lineage=lineage,
        audit=audit,
        method=method(audit.facts, manifest.settings, say),
        flows=flows(audit.facts, manifest, say),
    )
