"""Why the benchmarks cannot be met: the cells in conflict, the nearest totals, and a remedy."""

from collections.abc import Sequence

import numpy as np

from census_weights.methods.arrays import Floats
from census_weights.methods.calibration.department import DepartmentDual
from census_weights.methods.calibration.distances import LINEAR
from census_weights.methods.calibration.newton import ACCEPTABLE_GAP
from census_weights.methods.calibration.problem import Pair, Problem

CELLS_SHOWN = 8
MERGE_REMEDY = (
    "check these benchmarks, or merge thin ages (raise calibration.min_cell_households or narrow "
    "calibration.cell_ratio_bounds)"
)


def explain_conflict(
    problem: Problem, names: Sequence[str], g_bounds: Pair | None, weight_bounds: Pair | None
) -> str:
    """The message for totals that no positive weights within the bounds can meet."""
    problem = problem.with_positive_weights()
    findings = _beyond_own_range(problem, names) or _describe_misses(
        problem, names, nearest_totals(problem)
    )
    has_bounds = g_bounds or weight_bounds
    remedy = f"Widen those bounds, {MERGE_REMEDY}" if has_bounds else MERGE_REMEDY.capitalize()
    within = within_bounds(g_bounds, weight_bounds)
    return f"The benchmarks cannot be met {within}. {findings}. {remedy}."


def within_bounds(g_bounds: Pair | None, weight_bounds: Pair | None) -> str:
    bounds = " and ".join(
        f"calibration.{name} [{pair[0]:g}, {pair[1]:g}]"
        for name, pair in (("g_bounds", g_bounds), ("weight_bounds", weight_bounds))
        if pair
    )
    return f"within {bounds}" if bounds else "with positive weights"


def explain_nonpositive(problem: Problem, names: Sequence[str], g: Floats, bad: np.ndarray) -> str:
    """The message for a solution in which the households `bad` have no positive weight."""
    weights = problem.start[bad] * g[bad]
    members = problem.x[bad].sum(axis=0)
    cells = np.argsort(-members / problem.scale, kind="stable")[: np.count_nonzero(members)]
    opening = (
        f"Meeting the benchmarks gives {bad.size:,} household(s) a weight that is not positive "
        f"(the lowest is {round(weights.min(), 6) + 0:g}), with members in: "
        f"{listed([names[cell] for cell in cells])}."
    )
    positive = problem.with_positive_weights()
    nearest = nearest_totals(positive)
    if np.abs((nearest - problem.totals) / problem.scale).max() > 1e-6:
        return (
            f"{opening} {_describe_misses(problem, names, nearest)}. {MERGE_REMEDY.capitalize()}."
        )
    return (
        f"{opening} Give calibration.g_bounds or calibration.weight_bounds a lower bound above 0, "
        f"set calibration.distance to raking, {MERGE_REMEDY}."
    )


def nearest_totals(problem: Problem) -> Floats:
    """The reachable totals with the least sum of squared misses, in persons.

    They are the limit of a calibration that may miss, as its misses are made ever dearer.
    """
    typical = float(np.median(problem.moments.diagonal())) or 1.0
    guess = None
    for slack in typical * np.logspace(-1, -9, 5):
        dual = DepartmentDual(problem, LINEAR, slack=slack, guess=guess)
        dual.solve(tolerance=1e-9)
        guess = dual.multipliers
    return dual.reached


def _beyond_own_range(problem: Problem, names: Sequence[str]) -> str:
    """Cells that are out of reach even with every one of their households at a bound."""
    least, most = problem.reached(problem.lower), problem.reached(problem.upper)
    limits = np.clip(problem.totals, least, most)
    misses = np.abs(limits - problem.totals) / problem.scale
    findings = []
    for cell in np.argsort(-misses, kind="stable")[: np.count_nonzero(misses > ACCEPTABLE_GAP)]:
        wanted, limit = figures(problem.totals[cell], limits[cell])
        if most[cell] == 0:
            reason = "no household has such a member, so at most 0 can be reached"
        elif limits[cell] < problem.totals[cell]:
            reason = f"at most {limit} can be reached"
        else:
            reason = f"no fewer than {limit} can be reached"
        findings.append(f"{names[cell]} needs {wanted}, but {reason}")
    return f"Out of reach: {listed(findings)}" if findings else ""


def _describe_misses(problem: Problem, names: Sequence[str], nearest: Floats) -> str:
    misses = np.abs(nearest - problem.totals)
    # Rounded, so that cells which miss by the same amount are listed in their own order.
    order = np.argsort(-np.round(misses / (misses.max() or 1), 4), kind="stable")
    findings = []
    for cell in order[: np.count_nonzero(misses >= misses.max() / 100)]:
        wanted, reached = figures(problem.totals[cell], nearest[cell])
        findings.append(f"{names[cell]} needs {wanted}, nearest {reached}")
    return (
        "Members of a household share one weight, which puts these cells in conflict, shown with "
        f"the nearest totals that can be met together: {listed(findings)}"
    )


def figures(wanted: float, reached: float) -> tuple[str, str]:
    """Both numbers, with as many decimals as it takes to tell them apart."""
    for decimals in range(2, 13):
        first, second = (f"{n:,.{decimals}f}".rstrip("0").rstrip(".") for n in (wanted, reached))
        if first != second:
            break
    return first, second


def listed(items: Sequence[str]) -> str:
    more = len(items) - CELLS_SHOWN
    return "; ".join(items[:CELLS_SHOWN]) + (f"; and {more:,} more" if more > 0 else "")
