"""Views that give the variance's tables one shape in a release of any age."""

from duckdb import DuckDBPyConnection

from census_weights.release.reading import complete_tables
from census_weights.verify.findings import has_column


def add_views(database: DuckDBPyConnection) -> None:
    """Besides those of `complete_tables`: `_totals`, and `_entries`, which is the matrix x."""
    complete_tables(database)
    if has_column(database, "control_totals", "control"):
        se = "calibrated_se" if has_column(database, "control_totals", "calibrated_se") else "se"
        zone = (
            "is_small_zone" if has_column(database, "control_totals", "is_small_zone") else "false"
        )
        totals = f"""
            select control_key, control, department, coalesce({se}, 0) as se, is_binding,
                {zone} as is_small_zone
            from control_totals"""
    else:
        totals = """
            select cell_key as control_key, 'benchmarks' as control, department, 0::double as se,
                true as is_binding, false as is_small_zone
            from calibration_cells"""
    database.execute(f"""
        create or replace temporary view _totals as {totals};
        create or replace temporary view _entries as
            select household_key, cell_key as control_key, members::double as value
            from household_controls
            union all
            select household_key, control_key, value from household_control_values""")
