select province as department, sex, age, population
from {{ ref('projections') }}
