"""Tables of weighted counts, protected for publication by the cell-key method."""

from census_weights.export.tables.publishing import publish_tables

__all__ = ["publish_tables"]
