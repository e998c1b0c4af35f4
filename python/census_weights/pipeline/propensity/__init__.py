"""Plans the covariates of `fitted` and `survey`, and hands their tables to the regressions."""

from census_weights.pipeline.propensity.fitting import fit_propensities
from census_weights.pipeline.propensity.plan import plan_covariates

__all__ = ["fit_propensities", "plan_covariates"]
