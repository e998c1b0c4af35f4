"""Doubly robust household weights for a census with undercoverage."""
