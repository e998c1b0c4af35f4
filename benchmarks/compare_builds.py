"""Times cold builds of several folders or checkouts, and gives each over the first.

Usage: python benchmarks/compare_builds.py DIR[@CHECKOUT] DIR[@CHECKOUT] ... [--rounds N] [--dbt]
CHECKOUT is another commit of this repository, as `git worktree add` makes it. Each build needs a
folder of its own. They take turns of half a second, in which the others are stopped: so each has
the whole machine, and a host that speeds up or slows down favours none of them.
"""

import argparse
from pathlib import Path
from statistics import median

from timing import Build, RunningBuild

TURN_SECONDS = 0.5


def one_round(cases: list[str], by_dbt: bool) -> list[Build]:
    places = [case.partition("@") for case in cases]
    builds = [RunningBuild(Path(own), checkout=code, by_dbt=by_dbt) for own, _, code in places]
    unfinished = builds
    while unfinished:
        unfinished = [build for build in unfinished if build.run(TURN_SECONDS)]
    return [build.result() for build in builds]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+")
    parser.add_argument("--rounds", type=int, default=4)
    parser.add_argument("--dbt", action="store_true", help="time `dbt build`, not our command")
    arguments = parser.parse_args()
    builds: dict[str, list[Build]] = {case: [] for case in arguments.cases}
    for number in range(arguments.rounds):
        for case, build in zip(builds, one_round(list(builds), arguments.dbt), strict=True):
            builds[case].append(build)
            print(f"round {number + 1}, {case}: {build}", flush=True)
    first = builds[arguments.cases[0]]
    for case, own in builds.items():
        ratios = [one.seconds / other.seconds for one, other in zip(own, first, strict=True)]
        print(
            f"{case}: median {median(build.seconds for build in own):.1f} s, {median(ratios):.2f} "
            f"times the first ({min(ratios):.2f} to {max(ratios):.2f}), at most "
            f"{max(build.peak_gigabytes for build in own):.2f} GB"
        )


if __name__ == "__main__":
    main()
