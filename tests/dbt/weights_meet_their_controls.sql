-- The cells have a test of their own, from person rows.
with totals as (select * from {{ ref('census_weights', 'control_totals') }}),

targets as (select * from {{ ref('census_weights', 'control_targets') }}),

judged as (
    select
        targets.label,
        targets.total,
        totals.calibrated,
        totals.is_binding,
        abs(totals.calibrated - targets.total) as miss,
        targets.tolerance * abs(targets.total) as margin,
        -- Large values of both signs can cancel, and leave their rounding errors.
        1e-9 * abs(targets.total) + 1e-9 * targets.magnitude
        * if(targets.has_negative_values, (
            select sum(cells.total) from targets as cells
            where cells.control = 'benchmarks'
        ), 1) as noise
    from targets
    left join totals on targets.control_key = totals.control_key
    where targets.control != 'benchmarks'
)

select
    concat(label, ': the weights give ', calibrated, ' against a total of ', total, '.')
    || {{ rebuild_advice() }} as message
from judged
where {{ is_outside('miss', 'if(is_binding, margin - noise, 0)', 'margin + noise') }}
