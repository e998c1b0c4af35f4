select
    problem || ' (These are the totals less the members that calibration.missed_members takes to '
    || 'be left out.)' as message
from {{ ref('census_weights', 'reported_weights') }}
where problem is not null
group by problem

union all

select
    format(
        'In department(s) {}, the households report too few members for so many to have been left '
        || 'out. Set calibration.missed_members to a smaller share, or remove it.',
        {{ first_few('department') }}
    ) as message
from (
    select distinct department from {{ ref('census_weights', 'size_totals') }}
    where {{ is_outside('total', '1e-9', 'null') }} or missed_chance >= 0.5
) as impossible
having count(*) > 0
