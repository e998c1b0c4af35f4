"""Links the survey and the register to the census, and the census to itself, before a build."""

from census_weights.matching.run import Matched, match

__all__ = ["Matched", "match"]
