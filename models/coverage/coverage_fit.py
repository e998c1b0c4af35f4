from typing import Any

from census_weights.pipeline.coverage.fitting import fit_regressions


def model(dbt: Any, session: Any) -> Any:
    return fit_regressions(
        session,
        sample=dbt.ref("census_weights", "coverage_sample"),
        terms=dbt.ref("census_weights", "coverage_terms"),
    )
