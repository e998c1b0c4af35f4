from typing import Any

from census_weights.pipeline.covariates import regress_undercoverage


def model(dbt: Any, session: Any) -> Any:
    return regress_undercoverage(
        propensities=dbt.ref("census_weights", "segment_propensities"),
        segments=dbt.ref("census_weights", "stg_segments"),
        poverty=dbt.ref("census_weights", "segment_poverty"),
    )
