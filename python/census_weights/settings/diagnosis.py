"""Settings of the diagnosis and of the rival estimators."""

from census_weights.settings.base import Section


class Diagnosis(Section):
    """The checks against outside evidence."""


class HotDeck(Section):
    """Imputation of absent households."""
