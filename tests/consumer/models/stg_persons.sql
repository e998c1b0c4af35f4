-- The package has a model of this name too; each project keeps its own.
select province, block, dwelling, sex, age, works
from {{ ref('returns') }}
