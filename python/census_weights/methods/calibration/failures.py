"""The message of a calibration that failed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from census_weights.methods.arrays import Booleans, Floats
from census_weights.methods.calibration.blocks import Block, Totals, joined
from census_weights.methods.calibration.conflicts import (
    CELLS_SHOWN,
    explain_conflict,
    explain_nonpositive,
    figures,
    listed,
    within_bounds,
)
from census_weights.methods.calibration.control_conflicts import (
    Trial,
    least_tolerance,
    smallest_conflict,
)
from census_weights.methods.calibration.country import (
    CountryDual,
    Problems,
    UnsolvedDepartmentError,
)
from census_weights.methods.calibration.department import DepartmentDual
from census_weights.methods.calibration.distances import LINEAR
from census_weights.methods.calibration.problem import CalibrationError, Problem

# The distance does not change which totals can be met, so every trial uses the quickest.
LEAST_FACTOR = 1e-6
# Narrowing a conflict down may cost as much as solving this many households once.
TRIAL_HOUSEHOLDS = 10_000_000


class ControlConflictError(CalibrationError):
    """Further totals cannot be met. The figures that it gives include certainty units."""


def can_be_met(problem: Problem) -> bool:
    """Whether any positive weights within the bounds meet the totals."""
    return DepartmentDual(problem.with_positive_weights(LEAST_FACTOR), LINEAR).solve()


def explain_block(
    block: Block,
    problem: Problem,
    g: Floats | None = None,
    vanished: Booleans | None = None,
) -> CalibrationError:
    """Why a block's own totals were not met, or were met only by factors `g` that `vanished`."""
    totals = block.totals
    own = problem.with_columns(np.arange(len(problem.totals)) < len(totals))
    cells, names = own.with_columns(totals.is_cell), totals.names[totals.is_cell]
    is_about_controls = not totals.is_cell.all() and can_be_met(cells)
    if is_about_controls and (vanished is None or not can_be_met(own)):
        positive = own.with_positive_weights(LEAST_FACTOR)
        message = _explain_controls(
            lambda margins: DepartmentDual(positive, LINEAR, margins=margins).solve(),
            totals,
            own.reached(np.ones_like(own.start)),
            len(own.start),
            within_bounds(block.g_bounds, block.weight_bounds),
        )
        return ControlConflictError(message)
    if g is None or vanished is None:
        return CalibrationError(explain_conflict(cells, names, block.g_bounds, block.weight_bounds))
    return CalibrationError(explain_nonpositive(cells, names, g, np.flatnonzero(vanished)))


def explain_country(blocks: Sequence[Block], spanning: Totals, kept_bytes: int) -> str:
    """Why the spanning totals were not met, though each department can meet its own."""
    count = len(spanning)
    problems = Problems(blocks, count, "linear", kept_bytes, LEAST_FACTOR)
    parts, bounds = [], set()
    for block in blocks:
        own = block.totals
        place = f"department {block.name}, " if block.name else ""
        parts.append(replace(own, names=np.where(own.is_cell, place + own.names, own.names)))
        bounds.add(within_bounds(block.g_bounds, block.weight_bounds))
    starting, households = [], 0
    for problem, _ in problems:
        starting.append(problem.reached(np.ones_like(problem.start)))
        households += len(problem.start)

    def can_meet(margins: Floats) -> bool:
        try:
            dual = CountryDual(problems, spanning.targets, margins[-count:], margins[:-count])
        except UnsolvedDepartmentError:
            return False
        return dual.is_solved()

    return _explain_controls(
        can_meet,
        joined([*parts, spanning]),
        np.concatenate(
            [*(own[:-count] for own in starting), np.sum([own[-count:] for own in starting], 0)]
        ),
        3 * households + 5_000 * len(parts),
        bounds.pop() if len(bounds) == 1 else "within each department's bounds",
    )


def _explain_controls(
    can_meet: Trial, totals: Totals, starting: Floats, households: int, within: str
) -> str:
    """`starting` is what the starting weights reach, and `households` what one trial costs."""
    if can_meet(totals.margins):
        return (
            f"The controls can only just be met {within}, and this distance does not get there. "
            "Widen the bounds, give the controls a `tolerance`, or set calibration.distance to "
            "linear."
        )
    trials = int(np.clip(TRIAL_HOUSEHOLDS // max(households, 1), 16, 300))
    held = smallest_conflict(can_meet, totals, trials)

    def describe(chosen: Booleans) -> list[str]:
        return [
            "{} needs {}, and has {} before calibration".format(
                totals.names[index],
                *figures(totals.values[index], starting[index] + totals.fixed[index]),
            )
            for index in np.flatnonzero(chosen)
        ]

    findings, cells = listed(describe(held & ~totals.is_cell)), held & totals.is_cell
    if cells.sum() > CELLS_SHOWN:
        findings += f"; and the benchmarks of {cells.sum():,} cells of sex and age"
    elif cells.any():
        findings += f"; and of the benchmarks: {listed(describe(cells))}"
    opening = (
        "This total cannot be met" if held.sum() == 1 else "These totals cannot be met together"
    )
    return f"{opening} {within}: {findings}. {_remedy(can_meet, totals, held)}"


def _remedy(can_meet: Trial, totals: Totals, held: Booleans) -> str:
    """Where the controls in conflict are not enough, others have a conflict of their own."""
    named, every = (
        list(dict.fromkeys(totals.controls[chosen & ~totals.is_cell])) for chosen in (held, True)
    )
    check = "Check these totals, and that each counts what its `sql` and `unit` count"
    for controls in [named] if named == every else [named, every]:
        if tolerance := least_tolerance(can_meet, totals, controls):
            keys = " and ".join(f"controls.{name}" for name in controls)
            number = np.format_float_positional(tolerance)
            return f"{check}. If they are right, `tolerance: {number}` on {keys} would do."
    return f"{check}: no `tolerance` would do. Leave a group free by taking its row out."
