"""Settings that say how the population benchmarks are made."""

from census_weights.settings.base import Section


class Benchmarks(Section):
    """The source of the benchmarks."""
