"""A release and its trials side by side, scored against the truth where there is one."""

from census_weights.compare.tables import Comparison, Table, compare_trials
from census_weights.compare.writing import as_text, write_comparison

__all__ = ["Comparison", "Table", "as_text", "compare_trials", "write_comparison"]
