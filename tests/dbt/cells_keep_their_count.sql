{{ config(severity='warn') }}

with cells as (select * from {{ ref('census_weights', 'calibration_cells') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

-- Outside certainty units. A whole sex is judged too, because each of its cells may be small.
counts as (
    select
        department,
        sex,
        grouping(cell_key) = 1 as is_whole_sex,
        min(age_from) as age_from,
        if(count(age_to) = count(*), max(age_to), null) as age_to,
        cast(sum(certainty_members) as bigint) as certainty_members,
        cast(sum(enumerated - certainty_members) as bigint) as counted,
        sum(calibrated - certainty_members) as weighted
    from cells
    group by department, sex, rollup (cell_key)
),

-- A benchmark and a count differ by chance too, by about the root of the count.
pulled as (
    select
        counts.*,
        counts.counted - counts.weighted as loss,
        2 * counts.certainty_members >= counts.counted - counts.weighted as is_by_certainty_units
    from counts
    cross join settings
    where
        counts.counted - counts.weighted
        > greatest(settings.warnings_below_count_share * counts.counted, 4 * sqrt(counts.counted))
    qualify counts.is_whole_sex = bool_or(counts.is_whole_sex)
        over (partition by counts.department, counts.sex)
),

described as (
    select
        pulled.is_by_certainty_units,
        pulled.loss,
        format(
            'department {}, {}, from {:,} to {:,.0f}',
            pulled.department, {{ cell_label('pulled') }}, pulled.counted, pulled.weighted
        ) || if(
            pulled.is_by_certainty_units,
            format(' beside {:,} in certainty units', pulled.certainty_members),
            ''
        ) as finding
    from pulled
),

listed as (
    select
        is_by_certainty_units,
        count(*) as groups,
        array_to_string(arg_max(finding, (loss, finding), 5), '; ') as largest
    from described
    group by is_by_certainty_units
)

select
    format(
        'Calibration takes {} group(s) well below the persons counted in them, so their households '
        || 'get weights under 1: {}{}. ',
        groups, largest, if(groups > 5, '; ...', '')
    ) || if(
        is_by_certainty_units,
        'The likely cause is barracks, boarding schools, prisons or other certainty units: their '
        || 'residents use up a benchmark that counts them elsewhere, or not at all. Add them to '
        || 'the benchmarks of the department where they were counted, or spread the difference '
        || 'over wider cells with calibration.age_width, calibration.cells or '
        || 'calibration.by_department.',
        'The likely cause is a benchmark that is too low, ages heaped on round numbers, or persons '
        || 'counted twice. Check these benchmarks, or widen the cells with calibration.age_width '
        || 'or calibration.cells.'
    ) as message
from listed
