"""`lineage.html`: dbt's static documentation page, with the tracker cut out.

It is put together as `dbt docs generate --static` does, but from a parse in a scratch folder. That
command would need the working database, which may be gone or locked, and its compiled SQL holds
the machine's paths.
"""

import json
import re
from functools import cache
from importlib import resources
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from census_weights.common.errors import CensusError
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import run_dbt
from census_weights.release.manifest import Manifest, code_sha256
from census_weights.release.reading import reading, rows

PROJECT = "census_weights"
OVERVIEW = f"doc.{PROJECT}.__overview__"
PRIVATE_KEYS = frozenset({"root_path", "user_id", "project_id", "invocation_id", "created_at"})
POLICY = (
    '<meta http-equiv="Content-Security-Policy" content="default-src \'none\'; '
    "script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; img-src data:; "
    'font-src data:">'
)
SILENT_TRACKER = (
    'factory("trackingService",[function(){var n=function(){};return{init:n,track_pageview:n,'
    "track_event:n,track_graph_interaction:n}}])"
)
# dbt cuts the description of a column to a few letters.
WHOLE_TEXT = "<style>td[style*=ellipsis]{white-space:normal!important;width:50%}</style>"
EDITS = {
    r'factory\("trackingService",.*?\};return \w+\}\]\)': SILENT_TRACKER,
    r'<link rel="canonical".*?<link rel="shortcut icon"[^>]*>': '<link rel="icon" href="data:,">',
    r"<title>dbt Docs</title>": f"{POLICY}<title>census-weights: lineage</title>{WHOLE_TEXT}",
}


def render_lineage(release: Path, manifest: Manifest) -> str:
    project = json.loads(_parsed_project())
    project["docs"][OVERVIEW]["block_contents"] += _provenance(manifest)
    page = (resources.files("dbt.task.docs") / "index.html").read_text(encoding="utf-8")
    # The browser would ask for each icon's unfilled template as if it were a file.
    page = page.replace('xlink:href="{{ getIcon(', 'ng-attr-href="{{ getIcon(')
    data = {
        r'"MANIFEST\.JSON INLINE DATA"': _as_script(project),
        r'"CATALOG\.JSON INLINE DATA"': _as_script(_catalog(release, manifest, project)),
    }
    for pattern, replacement in (EDITS | data).items():
        if not (found := re.search(pattern, page)):
            raise CensusError(
                "This version of dbt-core has a documentation page that census-weights cannot "
                "clear of its tracker. Install the version that constraints.txt names."
            )
        page = page[: found.start()] + replacement + page[found.end() :]
    return page


@cache
def _parsed_project() -> str:
    """dbt's manifest as JSON, without dbt's own macros and what identifies this machine."""
    with TemporaryDirectory(prefix="census-weights-") as scratch:
        result = run_dbt(Path(scratch), ["parse"])
        if not result.success:
            raise CensusError(f"dbt cannot read the project: {result.exception}")
        text = (CensusFolder(Path(scratch)).work / "target" / "manifest.json").read_text("utf-8")
    project = json.loads(
        text, object_hook=lambda item: {k: v for k, v in item.items() if k not in PRIVATE_KEYS}
    )
    project["macros"] = {k: v for k, v in project["macros"].items() if v["package_name"] == PROJECT}
    project["disabled"], project["metadata"]["env"] = {}, {}
    return json.dumps(project)


def _catalog(release: Path, manifest: Manifest, project: dict[str, Any]) -> dict[str, Any]:
    """The documented columns, with the release's types and row counts for published tables."""
    with reading(release) as database:
        found = rows(database, "select table_name, column_name, data_type from duckdb_columns()")
    types = {(row["table_name"], row["column_name"]): row["data_type"] for row in found}

    def entry(node: dict[str, Any]) -> dict[str, Any]:
        table = node["name"] if node["resource_type"] != "source" else None
        count = manifest.row_counts.get(table or "")
        size = {"id": "rows", "label": "Rows in the release", "value": count, "include": True}
        return {
            "metadata": {"type": node["config"].get("materialized", "table"), "name": node["name"]},
            "stats": {} if count is None else {"rows": size},
            "columns": {
                name: {
                    "name": name,
                    "index": index,
                    "type": types.get((table, name), (column.get("data_type") or "").upper()),
                }
                for index, (name, column) in enumerate(node["columns"].items(), 1)
            },
        }

    return {"metadata": {}} | {
        kind: {
            key: entry(node)
            for key, node in project[kind].items()
            if node["resource_type"] in ("model", "seed", "source")
        }
        for kind in ("nodes", "sources")
    }


def _provenance(manifest: Manifest) -> str:
    text = (
        f"\n\n## This release\n\nIt was published on {manifest.created_at:%Y-%m-%d at %H:%M} UTC. "
    )
    if manifest.code_sha256 == code_sha256():
        return text + "The code on these pages has the checksum that its manifest records."
    return text + (
        "**It was built by other code than these pages show:** the checksum in its manifest "
        "differs. Install the version that built it and run `census-weights report` again."
    )


def _as_script(value: Any) -> str:
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")
