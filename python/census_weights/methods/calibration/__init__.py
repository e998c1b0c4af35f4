"""Integrated calibration: one weight per household that reproduces totals of persons."""

from census_weights.methods.calibration.api import CalibrationResult, calibrate
from census_weights.methods.calibration.problem import CalibrationError

__all__ = ["CalibrationError", "CalibrationResult", "calibrate"]
