-- A conflict among totals that span departments is the problem of each of them.
select
    -- The households by size take no tolerance.
    regexp_replace(
        problem,
        ' Check these totals.*controls[.]' || {{ sizes_control() }} || '\b.*',
        ' The households by size are those that calibration.missed_members implies. Widen the '
        || 'bounds, or remove that setting.'
    ) as message
from {{ ref('census_weights', 'calibration_fits') }}
where problem is not null
group by problem
order by min(department)
