select ages.department, ages.sex, ages.age_from, ages.age_to, ages.population, ages.se
from {{ ref('census_weights', 'benchmark_ages') }} as ages
cross join {{ ref('census_weights', 'settings') }} as settings
where settings.benchmarks_source in ('table', 'combined_census')
union all
select department, sex, age_from, age_to, population, se
from {{ ref('census_weights', 'benchmark_projection') }}
union all
select department, sex, age_from, age_to, population, se
from {{ ref('census_weights', 'benchmark_margin_fit') }}
order by department, sex, age_from
