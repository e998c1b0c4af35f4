"""A release's microdata and estimates in other tools' formats."""

from census_weights.export.selection import Selection
from census_weights.export.writing import export

__all__ = ["Selection", "export"]
