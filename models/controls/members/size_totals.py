from typing import Any

from census_weights.pipeline.members import estimate_sizes


def model(dbt: Any, session: Any) -> Any:
    return estimate_sizes(
        session,
        households=dbt.ref("census_weights", "calibration_households"),
        weights=dbt.ref("census_weights", "reported_weights"),
        controls=dbt.ref("census_weights", "household_controls"),
        cells=dbt.ref("census_weights", "calibration_targets"),
        classes=dbt.ref("census_weights", "size_classes"),
        sources=dbt.ref("census_weights", "cell_sources"),
    )
