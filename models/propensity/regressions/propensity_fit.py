from typing import Any

from census_weights.pipeline.propensity import fit_propensities
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    return fit_propensities(
        session,
        terms=dbt.ref("census_weights", "propensity_terms"),
        values=dbt.ref("census_weights", "term_values"),
        households=dbt.ref("census_weights", "household_frame"),
        segments=dbt.ref("census_weights", "segment_linkage"),
        paradata=dbt.ref("census_weights", "paradata_totals"),
        surveys={
            "pes_households": dbt.ref("census_weights", "stg_pes_households"),
            "pes_enumerations": dbt.ref("census_weights", "stg_pes_enumerations"),
        },
        coverage=dbt.ref("census_weights", "coverage_fit"),
        settings=settings.propensity,
    )
