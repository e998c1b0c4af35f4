"""Properties of the dbt project as a whole."""

import os
import shutil
import subprocess
import sys

from harness import ROOT, parsed_project


def test_every_test_runs_before_the_release():
    manifest = parsed_project()
    upstream, pending = set(), ["model.census_weights.quality_checks"]
    while pending:
        node = manifest.nodes.get(pending.pop())
        for parent in set(node.depends_on_nodes if node else []) - upstream:
            upstream.add(parent)
            pending.append(parent)
    # The two last models can be tested only once they exist.
    last = {f"model.census_weights.{name}" for name in ("quality_checks", "release")}
    for node in manifest.nodes.values():
        if node.resource_type == "test" and getattr(node, "attached_node", None) not in last:
            assert set(node.depends_on_nodes) <= upstream, node.name
        elif node.config.meta.get("published") and node.name != "quality_checks":
            assert node.unique_id in upstream, node.name


def test_dbt_unit_tests_pass(example, tmp_path):
    (tmp_path / ".work").mkdir()
    shutil.copy(example.folder.work_database, tmp_path / ".work")
    scratch = ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run = subprocess.run(
        [sys.executable, "-m", "dbt.cli.main", "test", "--select", "test_type:unit", *scratch],
        cwd=ROOT,
        env=os.environ | {"CENSUS_DIR": str(tmp_path), "CENSUS_UNIT_TESTS": "1"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
    assert "PASS calibration_targets::" in run.stdout
