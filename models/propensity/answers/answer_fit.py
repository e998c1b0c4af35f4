from typing import Any

from census_weights.pipeline.propensity import fit_sampled_answers


def model(dbt: Any, session: Any) -> Any:
    return fit_sampled_answers(
        session,
        sample=dbt.ref("census_weights", "household_sample"),
        given=dbt.ref("census_weights", "sampled_answers"),
        answers=dbt.ref("census_weights", "answer_screening"),
        paradata=dbt.ref("census_weights", "paradata_totals"),
    )
