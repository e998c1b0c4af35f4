"""Replicate weights by Fay's method: half a draw of every source of error, calibrated again."""

from census_weights.methods.replicates.api import FAY_COEFFICIENT, Replicate, draw_replicates
from census_weights.methods.replicates.design import CommonErrors, Design, SurveyErrors

__all__ = [
    "FAY_COEFFICIENT",
    "CommonErrors",
    "Design",
    "Replicate",
    "SurveyErrors",
    "draw_replicates",
]
