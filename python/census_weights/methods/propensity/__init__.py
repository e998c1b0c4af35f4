"""The regressions of stage one: from the census's own two channels, or from a survey."""

from census_weights.methods.propensity.answers import AnswerFit, fit_answers
from census_weights.methods.propensity.capture import Captures, Estimates, fit_captures
from census_weights.methods.propensity.survey import Sample, SurveyFit, fit_survey
from census_weights.methods.propensity.terms import Note, Term

__all__ = [
    "AnswerFit",
    "Captures",
    "Estimates",
    "Note",
    "Sample",
    "SurveyFit",
    "Term",
    "fit_answers",
    "fit_captures",
    "fit_survey",
]
