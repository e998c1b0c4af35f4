{{ config(severity='warn') }}

with ages as (select * from {{ ref('census_weights', 'age_totals') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

places as (
    select
        department,
        sum(benchmark) as benchmark,
        cast(sum(enumerated) as bigint) as counted,
        greatest(sum(certainty_members + start_total), sum(enumerated)) as explained,
        -- A department may be much harder to count than its country.
        if(grouping(department) = 1, 1, 1.5) as allowance
    from ages
    group by rollup (department)
),

far_off as (
    select
        places.department,
        places.benchmark - places.counted as excess,
        format(
            '{} has {:,.0f}, which is {:.0f}% over the {:,} counted ({:,.0f} after stage one)',
            coalesce('department ' || places.department, 'the country'),
            places.benchmark,
            100 * (places.benchmark / places.counted - 1),
            places.counted,
            places.explained
        ) as finding
    from places
    cross join settings
    where
        places.counted > 0
        -- A benchmark and a count differ by chance too, by about the root of the count.
        and places.benchmark - places.counted > 4 * sqrt(places.counted)
        and greatest(
            (places.benchmark - places.explained) / settings.warnings_unexplained_share,
            (places.benchmark - places.counted) / settings.warnings_omitted_share
        ) > places.allowance * places.benchmark
)

select
    format(
        'The benchmarks hold far more persons than were counted, and the weights will add them '
        || 'all: {}{}. {} If so many were indeed missed, raise warnings.unexplained_share and '
        || 'warnings.omitted_share.',
        array_to_string(arg_max(
            far_off.finding, (far_off.department is null, far_off.excess, far_off.finding), 5
        ), '; '),
        if(count(*) > 5, format('; and {:,} more department(s)', count(*) - 5), ''),
        if(
            settings.benchmarks_counts_registers,
            'The likely cause is a register that was not matched to the census, so that people who '
            || 'were enumerated count again as administrative rows. Match the two, and keep only '
            || 'the administrative rows of people who were not enumerated.',
            'Check that the benchmarks are of the census''s date and territory, that no subtotal '
            || 'or second year is read as data, and that no file or `where` leaves persons out.'
        )
    ) as message
from far_off
cross join settings
group by settings.benchmarks_counts_registers
