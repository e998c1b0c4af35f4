with recursive

rules as (select * from {{ ref('census_weights', 'calibration_rules') }}),

totals as (select * from {{ ref('census_weights', 'age_totals') }}),

-- The narrowest cells that the department's rules ask for.
bands as (
    select
        totals.department,
        if(rules.cells = 'total', 'all', totals.sex) as sex,
        min(totals.age_from) as age_from,
        if(count(totals.age_to) = count(*), max(totals.age_to), null) as age_to,
        count(*) as benchmark_rows,
        sum(totals.benchmark order by totals.sex, totals.age_from) as benchmark,
        sum(totals.benchmark_se * totals.benchmark_se order by totals.sex, totals.age_from)
            as variance,
        sum(totals.enumerated) as enumerated,
        cast(sum(totals.certainty_members) as bigint) as certainty_members,
        cast(sum(totals.households) as bigint) as households,
        sum(totals.start_total order by totals.sex, totals.age_from) as start_total
    from totals
    inner join rules on totals.department = rules.department
    group by
        totals.department,
        if(rules.cells = 'total', 'all', totals.sex),
        if(rules.cells = 'sex_age', totals.age_from // rules.age_width, 0)
),

ages as (
    select
        *,
        row_number() over (partition by department, sex order by age_from desc) as step
    from bands
),

-- From the oldest age down, carrying the sums of the group that is still open.
walk as (
    select
        department,
        sex,
        step - 1 as step,
        0 as group_number,
        cast(0 as bigint) as households,
        cast(0 as double) as remaining,
        cast(0 as double) as start_total,
        true as is_closed
    from ages
    where step = 1

    union all

    select
        grown.*,
        grown.households >= rules.min_cell_households
        and grown.remaining > 0
        and not {{ is_outside(
            'grown.remaining / grown.start_total', 'rules.cell_ratio_lower', 'rules.cell_ratio_upper'
        ) }} as is_closed
    from (
        select
            ages.department,
            ages.sex,
            ages.step,
            walk.group_number + cast(walk.is_closed as integer) as group_number,
            ages.households + if(walk.is_closed, 0, walk.households) as households,
            ages.benchmark - ages.certainty_members + if(walk.is_closed, 0, walk.remaining)
                as remaining,
            ages.start_total + if(walk.is_closed, 0, walk.start_total) as start_total
        from walk
        inner join ages
            on
                walk.department = ages.department
                and walk.sex = ages.sex
                and walk.step + 1 = ages.step
    ) as grown
    inner join rules on grown.department = rules.department
),

-- Ages left over join the last group that closed.
grouped as (
    select
        ages.*,
        least(
            walk.group_number,
            max(walk.group_number) filter (where walk.is_closed)
            over (partition by ages.department, ages.sex)
        ) as group_number
    from ages
    inner join walk
        on ages.department = walk.department and ages.sex = walk.sex and ages.step = walk.step
),

cells as (
    select
        department,
        sex,
        min(age_from) as age_from,
        case when count(age_to) = count(*) then max(age_to) end as age_to,
        cast(sum(benchmark_rows) as integer) as benchmark_rows,
        count(*) > 1 as is_merged,
        sum(benchmark order by age_from) as benchmark,
        sqrt(sum(variance order by age_from)) as benchmark_se,
        cast(sum(enumerated) as bigint) as enumerated,
        cast(sum(certainty_members) as bigint) as certainty_members,
        sum(start_total order by age_from) as start_total
    from grouped
    group by department, sex, group_number
)

select
    cast(row_number() over (order by cells.department, cells.sex, cells.age_from) as integer)
        as cell_key,
    cells.*,
    {{ cell_label('cells') }} as label,
    cells.benchmark - cells.certainty_members as target
from cells
order by cell_key
