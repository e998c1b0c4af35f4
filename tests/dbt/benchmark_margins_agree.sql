{{ config(severity='warn') }}

with sums as (
    select sum(given) as given, sum(reconciled) as reconciled
    from {{ ref('census_weights', 'benchmark_margins') }}
    where margin = 'sex_age'
)

-- A difference beyond the tolerance is an error, which `benchmarks_keep_their_totals` reports.
select
    format(
        'The input benchmarks sums to {:,.2f} and department_totals to {:,.2f}. The national table '
        || 'was scaled to the departments, as benchmark_margins shows. If the difference is more '
        || 'than rounding, correct the inputs.',
        sums.given, sums.reconciled
    ) as message
from sums
cross join {{ ref('census_weights', 'settings') }} as settings
where abs(sums.given / sums.reconciled - 1) between 1e-12 and settings.benchmarks_margin_tolerance
