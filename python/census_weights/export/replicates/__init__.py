"""Replicate weights, from a release's own tables."""

from census_weights.export.replicates.writing import check_replicates, write_replicates

__all__ = ["check_replicates", "write_replicates"]
