select domain_value as sex, estimate, se
from {{ census_weights.estimate_mean('works', domain='sex', subset='age >= 15') }}
