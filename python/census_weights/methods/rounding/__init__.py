"""Integer household weights that still reproduce the calibration cells."""

from census_weights.methods.rounding.api import RoundingResult, round_weights

__all__ = ["RoundingResult", "round_weights"]
