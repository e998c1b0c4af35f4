"""Finds the `calibration.by_department` entry under which a department's benchmarks can be met."""

import json
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from census_weights.methods.calibration import Block, CalibrationError, Totals
from census_weights.methods.calibration.blocks import problem_of
from census_weights.methods.calibration.failures import can_be_met
from census_weights.pipeline.departments import Department


def suggest_rules(department: Department, block: Block) -> str:
    """A sentence with the mildest entry that works; nothing where the cells are not at fault."""
    if not department.members.shape[0] or _works(department, block):
        return ""
    for rules in _candidates(department, block):
        if _works(department, block, **rules):
            entry = ", ".join(
                f"{key}: {value if isinstance(value, str) else json.dumps(value)}"
                for key, value in rules.items()
            )
            name = json.dumps(department.name, ensure_ascii=False)
            return (
                " If the benchmarks are right, relax this department alone: under `calibration`, "
                f"`by_department: {{{name}: {{{entry}}}}}` meets them."
            )
    return ""


def _candidates(department: Department, block: Block) -> Iterator[dict[str, Any]]:
    yield {"cells": "sex"}
    yield {"cells": "total"}
    # Under one total, every household gets this factor.
    factor = department.cells["target"].sum() / department.cells["start_total"].sum()
    wider: dict[str, Any] = {}
    if block.g_bounds and not block.g_bounds[0] < factor < block.g_bounds[1]:
        lower, upper = math.floor(95 * factor) / 100, math.ceil(10.5 * factor) / 10
        wider = {"g_bounds": (min(lower, block.g_bounds[0]), max(upper, block.g_bounds[1]))}
    yield {"cells": "total"} | wider
    yield {"cells": "total", "weight_bounds": None} | wider


def _works(department: Department, block: Block, cells: str = "", **bounds: Any) -> bool:
    """Whether the cells can be met, as they are or once they are joined by sex or into a total."""
    own = department.cells
    labels = {"": own["cell_key"], "sex": own["sex"], "total": 0 * own["cell_key"]}[cells]
    groups = np.unique(labels, return_inverse=True)[1]
    joining = sparse.csr_array((np.ones(len(groups)), (np.arange(len(groups)), groups)))
    x, totals = department.members @ joining, Totals(own["target"] @ joining)
    try:
        return can_be_met(problem_of(replace(block, x=x, moments=None, totals=totals, **bounds)))
    except CalibrationError:
        return False
