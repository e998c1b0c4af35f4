-- A conflict among totals that span departments is the problem of each of them.
select problem as message
from {{ ref('census_weights', 'calibration_fits') }}
where problem is not null
group by problem
order by min(department)
