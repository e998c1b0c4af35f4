"""`census.yml`: its keys and defaults, and how it is read."""

from census_weights.settings.loading import load_settings
from census_weights.settings.schema import Settings

__all__ = ["Settings", "load_settings"]
