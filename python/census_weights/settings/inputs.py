"""Settings that say where the inputs are and how to read them."""

from census_weights.settings.base import Section


class Inputs(Section):
    """One entry per input."""
