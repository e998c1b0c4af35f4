from typing import Any

from census_weights.pipeline.variance import matrices_of_departments


def model(dbt: Any, session: Any) -> Any:
    return matrices_of_departments(
        session,
        households=dbt.ref("census_weights", "variance_households"),
        controls=dbt.ref("census_weights", "household_controls"),
        values=dbt.ref("census_weights", "household_control_values"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        totals=dbt.ref("census_weights", "control_totals"),
        strata=dbt.ref("census_weights", "variance_strata"),
        loadings=dbt.ref("census_weights", "variance_loadings"),
        sources=dbt.ref("census_weights", "variance_sources"),
        terms=dbt.ref("census_weights", "household_terms"),
        coefficients=dbt.ref("census_weights", "coefficient_sources"),
        of_totals=dbt.ref("census_weights", "total_sources"),
    )
