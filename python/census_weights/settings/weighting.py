"""The released import path of the sections on weighting and estimation."""

from census_weights.settings.calibration import Calibration
from census_weights.settings.estimation import Indicator, Variance
from census_weights.settings.propensity import Locality, Propensity
from census_weights.settings.rounding import Rounding
from census_weights.settings.warnings import Warnings

__all__ = ["Calibration", "Indicator", "Locality", "Propensity", "Rounding", "Variance", "Warnings"]
