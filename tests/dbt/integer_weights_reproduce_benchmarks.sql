{{ config(severity='warn') }}

-- Fractional benchmarks are rounded by largest remainder, so a cell may be met from either side.
with persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

cells as (select * from {{ ref('census_weights', 'calibration_targets') }}),

ages as (
    {{ by_sex_and_age('cells') }}
),

by_age as (
    select
        weights.department,
        cast(persons.sex as varchar) as sex,
        persons.age,
        sum(weights.integer_weight) as rounded
    from persons
    inner join weights on persons.household_key = weights.household_key
    group by weights.department, persons.sex, persons.age
),

by_cell as (
    select
        ages.department,
        ages.label,
        coalesce(sum(by_age.rounded), 0) - ages.benchmark as gap
    from ages
    left join by_age
        on ages.department = by_age.department and ages.sex = by_age.sex and ages.age = by_age.age
    group by ages.department, ages.label, ages.benchmark
)

select
    format(
        'Department {}: no exact rounding was found, and the integer weights miss {} cell(s) '
        || '(largest miss: {}, by {:.0f}). The department total is {}. Use `weight` for exact '
        || 'totals, or raise calibration.min_cell_households.',
        department,
        count(*) filter (where abs(gap) > 1 - 1e-6),
        arg_max(label, abs(gap)),
        max(abs(gap)),
        if(abs(sum(gap)) > 0.5 + 1e-6, format('off by {:+.0f}', sum(gap)), 'met')
    ) as message
from by_cell
group by department
having max(abs(gap)) > 1 - 1e-6 or abs(sum(gap)) > 0.5 + 1e-6
