{{ config(severity='warn') }}

with summary as (select * from {{ ref('census_weights', 'weight_summary') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        'The Kish effect of the weights is over {:g} in {}. Look at '
        || '`outlier_segments`, or tighten propensity.weight_cap or calibration.g_bounds.',
        settings.warnings_kish_deff,
        {{ first_few("format('{} ({:.2f})', "
            ~ "if(summary.department = 'all', 'the country', 'department ' || summary.department), "
            ~ "summary.kish_deff)") }}
    ) as message
from summary
cross join settings
where
    summary.stage = 'calibrated'
    and {{ is_outside('summary.kish_deff', 'null', 'settings.warnings_kish_deff') }}
group by settings.warnings_kish_deff
