"""Divides a country into parts: runs of departments, in the order of their codes."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from census_weights.common.sql import literal

# A smaller part needs less memory and loses less work to a failure, but each costs some seconds.
USUAL_HOUSEHOLDS = 4_000_000


@dataclass(frozen=True)
class Part:
    """Every code from `start` to before `end`, so that any code at all is in some part."""

    number: int
    start: str
    end: str | None
    departments: list[str]
    households: int

    @property
    def condition(self) -> str:
        before = "" if self.end is None else f" and department < {literal(self.end)}"
        return f"department >= {literal(self.start)}{before}"


def plan_parts(sizes: Sequence[tuple[str, int]], workers: int) -> list[Part]:
    """Parts for every worker, with the largest as small as can be. `sizes` is sorted by code."""
    total = sum(size for _, size in sizes)
    wanted = workers * max(math.ceil(total / USUAL_HOUSEHOLDS / workers), 1)
    most = bisect_left(range(total + 1), True, key=lambda most: len(_runs(sizes, most)) <= wanted)
    runs = _runs(sizes, most) or [[]]
    edges = [run[0][0] for run in runs[1:]]
    return [
        Part(number, start, end, [code for code, _ in run], sum(size for _, size in run))
        for number, (start, end, run) in enumerate(
            zip(["", *edges], [*edges, None], runs, strict=True)
        )
    ]


def _runs(sizes: Sequence[tuple[str, int]], most: int) -> list[list[tuple[str, int]]]:
    """A department of more than `most` households is a run of its own."""
    runs: list[list[tuple[str, int]]] = []
    room = -1
    for code, size in sizes:
        if size > room:
            runs.append([])
            room = most
        runs[-1].append((code, size))
        room -= size
    return runs
