"""One timed linear calibration, for benchmarks/rivals.py. It runs in each tool's own environment.

The clock covers the way from person rows in memory to one weight per household.
Usage: python in_python.py TOOL FOLDER
"""

import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

Weigh = Callable[[sparse.csr_array, np.ndarray, np.ndarray], np.ndarray]


def load(tool: str) -> Weigh:
    """Import the tool, before the clock starts."""
    if tool == "calibrate":
        from census_weights.methods.calibration import calibrate

        return lambda x, start, totals: calibrate(x, start, totals).weights

    import polars
    import svy

    def by_svy(
        x: sparse.csr_array, start: np.ndarray, totals: np.ndarray, per_person: bool
    ) -> np.ndarray:
        """On household rows, size is the variance scale. Person rows carry household means."""
        sizes = x.sum(axis=1)
        rows = np.repeat(np.arange(len(start)), sizes.astype(int) if per_person else 1)
        matrix = (sparse.diags_array(1 / sizes) @ x)[rows] if per_person else x
        sample = svy.Sample(polars.DataFrame({"start": start[rows]}), svy.Design(wgt="start"))
        weights = sample.weighting.calibrate_matrix(
            aux_vars=matrix.toarray(),
            controls=totals.tolist(),
            scale=1.0 if per_person else sizes,
            weights_only=True,
        )
        return np.asarray(weights)[np.diff(rows, prepend=-1) > 0]

    return partial(by_svy, per_person=tool == "svy-persons")


def main(tool: str, folder: Path) -> None:
    weigh = load(tool)
    household, cell = (
        np.fromfile(folder / name).astype(np.int32) for name in ("household", "cell")
    )
    start, totals = (np.fromfile(folder / name) for name in ("start", "totals"))
    began = time.perf_counter()
    weights = weigh(sparse.csr_array((np.ones(len(cell)), (household, cell))), start, totals)
    np.r_[time.perf_counter() - began, weights].tofile(folder / "result")


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
