"""Gives an opened table its standard columns, as SQL."""

from census_weights.inputs.mapping.columns import StandardInput, empty, find_column, map_table

Mapped = StandardInput  # Its released name.

__all__ = ["Mapped", "StandardInput", "empty", "find_column", "map_table"]
