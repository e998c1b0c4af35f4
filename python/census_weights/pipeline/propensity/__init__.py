"""Plans the covariates and answers of `fitted` and `survey`, and runs their regressions."""

from census_weights.pipeline.propensity.answer_plan import plan_answers
from census_weights.pipeline.propensity.answers import fit_sampled_answers
from census_weights.pipeline.propensity.fitting import fit_propensities
from census_weights.pipeline.propensity.plan import plan_covariates

__all__ = ["fit_propensities", "fit_sampled_answers", "plan_answers", "plan_covariates"]
