"""A census on one machine and on local clusters: time, memory, and what does not run in parallel.

Usage: python benchmarks/cluster_speed.py DIR [--workers N ...]
DIR is a census, such as that of `census-weights simulate DIR --persons 35000000`.
"""

import argparse
import shutil
from pathlib import Path

from timing import timed_build

from census_weights.cluster.graph import runs_on_workers
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.runner import parse_project
from census_weights.release.content import has_same_content

# These run on the coordinator, but wait for the workers to go through the records.
PLANS = {"indicator_plan", "covariate_plan", "control_groups"}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("directory", type=Path)
    parser.add_argument("--workers", type=int, nargs="+", default=[1, 2])
    arguments = parser.parse_args()
    folder = CensusFolder(arguments.directory)
    plain = timed_build(folder.root)
    print(f"one machine: {plain}", flush=True)
    shutil.rmtree(expected := folder.root / "trials" / "one-machine", ignore_errors=True)
    shutil.copytree(folder.release, expected)
    nodes = parse_project(folder).nodes.values()
    shared = PLANS | {node.name for node in nodes if runs_on_workers(node)}
    for workers in arguments.workers:
        build = timed_build(folder.root, "--cluster", f"local:{workers}")
        alone = {name: seconds for name, seconds in build.nodes.items() if name not in shared}
        parallel = sum(build.nodes.values()) - sum(alone.values())
        size = sum(file.stat().st_size for file in folder.shared.rglob("*.parquet"))
        print(
            f"{workers} worker(s): {build}; {build.seconds / plain.seconds - 1:+.0%}; "
            f"{parallel:.0f} s on the workers and {build.seconds - parallel:.0f} s not; "
            f"{size / 1e9:.2f} GB shared; the same release: "
            f"{has_same_content(expected, folder.release)}"
        )
        for title, names in (
            ("not in parallel", alone),
            ("on the workers", shared & {*build.nodes}),
        ):
            longest = sorted(names, key=lambda name: -build.nodes[name])[:12]
            listed = ", ".join(f"{name} {build.nodes[name]:.1f}" for name in longest)
            print(f"  {title}: {listed}", flush=True)


if __name__ == "__main__":
    main()
