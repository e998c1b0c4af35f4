from typing import Any

from census_weights.pipeline.coverage.plan import plan_coverage
from census_weights.settings.table import read_settings


def model(dbt: Any, session: Any) -> Any:
    _, settings = read_settings(dbt.ref("census_weights", "settings"))
    samples = {
        "pes_persons": dbt.ref("census_weights", "stg_pes_persons"),
        "pes_person_enumerations": dbt.ref("census_weights", "stg_pes_person_enumerations"),
    }
    persons = dbt.ref("census_weights", "enumerated_persons")
    return plan_coverage(persons, samples, settings.benchmarks)
