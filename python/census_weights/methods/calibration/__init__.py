"""Integrated calibration: one weight per household that reproduces known totals."""

from census_weights.methods.calibration.api import (
    CalibrationResult,
    Start,
    apply_multipliers,
    calibrate,
    calibrate_block,
    calibrate_country,
    fit_spanning_totals,
)
from census_weights.methods.calibration.blocks import BENCHMARKS, Block, Totals
from census_weights.methods.calibration.problem import CalibrationError

__all__ = [
    "BENCHMARKS",
    "Block",
    "CalibrationError",
    "CalibrationResult",
    "Start",
    "Totals",
    "apply_multipliers",
    "calibrate",
    "calibrate_block",
    "calibrate_country",
    "fit_spanning_totals",
]
