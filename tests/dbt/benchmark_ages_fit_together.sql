with settings as (
    select
        benchmarks_moves_cohorts as moves_cohorts,
        benchmarks_age_groups as age_groups,
        benchmarks_input as input
    from {{ ref('census_weights', 'settings') }}
),

ranges as (
    select
        settings.*,
        given.*,
        {{ department_prefix('given') }} as prefix,
        {{ cell_label('given') }} as label,
        lag(label) over in_order as label_before,
        coalesce(lag(coalesce(given.age_to, 1000)) over in_order + 1, 0) as expected_from,
        count(*) filter (where given.age_to > given.age_from) over series > 0 as is_grouped,
        (coalesce(max(given.age_to) over series, -1) + 1) // 5 as closed_groups
    from {{ ref('census_weights', 'benchmark_groups') }} as given
    cross join settings
    window
        series as (partition by given.department, given.sex),
        in_order as (partition by given.department, given.sex order by given.age_from, given.age_to)
),

-- A table of single years may leave out the ages that nobody has; a later test finds anyone there.
faults as (
    select
        case
            when age_from < expected_from then 'overlap'
            when age_from > expected_from and (is_grouped or moves_cohorts) then 'gap'
            when not is_grouped or age_groups != 'sprague' then null
            when age_to > age_from and (age_to // 5 != age_from // 5 or age_to >= 5 * closed_groups)
                then 'width'
            when age_to is null and closed_groups < 4 then 'too_few'
        end as fault,
        prefix || case fault
            when 'overlap' then label_before || ' and ' || label
            when 'gap' then {{ cell_label(
                "{'sex': sex, 'age_from': expected_from, 'age_to': age_from - 1}") }}
            when 'width' then label
            else sex || ' has ' || closed_groups
        end as example
    from ranges
),

findings as (
    select
        fault,
        {{ first_few('example') }} as examples,
        bool_or(fault = 'overlap') over () as has_overlap
    from faults
    where fault is not null
    group by fault
)

select
    format(case findings.fault
        when 'overlap'
            then 'Ages overlap in the input {0} ({1}). Keep one row for each age; '
            || 'inputs.{0}.where can leave out subtotals and other years.'
        when 'gap'
            then 'Ages are missing from the input {0} ({1}). Add their rows, with a population of '
            || '0 if nobody is that age.'
        when 'width'
            then 'Sprague multipliers open groups within 0-4, 5-9 and so on, but the input {0} has '
            || 'others ({1}). Set benchmarks.age_groups to spline, which opens any width, or to '
            || 'keep.'
        else
            'Sprague multipliers need four groups of five years below the oldest, but the input '
            || '{0} has fewer ({1}). Set benchmarks.age_groups to spline or to keep.'
    end, settings.input, findings.examples) as message
from findings
cross join settings
-- Overlapping ages cause the other faults too, so they are reported alone.
where findings.fault = 'overlap' or not findings.has_overlap
