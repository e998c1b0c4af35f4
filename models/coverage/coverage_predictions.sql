with cells as (select * from {{ ref('census_weights', 'coverage_cells') }}),

terms as (select * from {{ ref('census_weights', 'coverage_terms') }}),

coefficients as (select * from {{ ref('census_weights', 'coverage_coefficients') }}),

ratios as (select * from {{ ref('census_weights', 'stg_sex_ratios') }}),

-- No chance is below one in a million, so every population is finite.
chances as (
    select
        terms.cell_key,
        {% for model in ('matched', 'correct', 'reported', 'duplicate') -%}
        1 / (1 + exp(-sum(terms.value * coefficients.coefficient order by terms.term_key)
            filter (where coefficients.model = '{{ model }}')))
            as {{ model }}{{ ',' if not loop.last }}
        {% endfor %}
    from terms
    inner join coefficients on terms.term_key = coefficients.term_key
    where terms.cell_key is not null
    group by terms.cell_key
),

dual_system as (
    select
        cells.*,
        ratios.age_from as ratio_age,
        ratios.males_per_100_females / 100 as sex_ratio,
        if(cells.is_certainty, 1, greatest(chances.matched, 1e-6)) as p_matched,
        if(cells.is_certainty, 1, coalesce(chances.correct, 1)) as p_correct,
        -- No more are missed within counted households than in all.
        case
            when chances.reported is not null then greatest(chances.reported, p_matched)
        end as p_reported,
        round(chances.duplicate, 15) as p_duplicate,
        cells.persons * p_correct / p_matched as estimate,
        cells.sex = 'male' and not cells.is_certainty as is_scalable
    from cells
    inner join chances on cells.cell_key = chances.cell_key
    left join ratios on cells.age between ratios.age_from and coalesce(ratios.age_to, cells.age)
),

-- The women stay, and the men rise to the ratio if they are below it.
factors as (
    select
        ratio_age,
        {{ quotient(
            "sum(if(sex = 'female', sex_ratio * estimate, if(is_scalable, 0, -estimate)) order by cell_key)",
            'sum(if(is_scalable, estimate, 0) order by cell_key)') }} as factor
    from dual_system
    where ratio_age is not null
    group by ratio_age
),

scaled as (
    select
        dual_system.* replace (factors.ratio_age as ratio_age),
        if(dual_system.is_scalable, coalesce(factors.factor, 1), 1) as sex_ratio_factor
    from dual_system
    left join factors on dual_system.ratio_age = factors.ratio_age and factors.factor > 1
)

select
    cell_key,
    department,
    sex,
    age,
    age_from,
    age_to,
    age_group,
    is_certainty,
    p_matched,
    p_correct,
    p_reported,
    p_duplicate,
    ratio_age,
    sex_ratio,
    sex_ratio_factor,
    persons as enumerated,
    estimate * sex_ratio_factor as population,
    persons * (1 - p_correct) as erroneous,
    if(erroneous = 0, 0, erroneous * p_duplicate) as duplicates,
    population - persons + erroneous as omitted,
    persons * p_correct * (1 / p_reported - 1) as omitted_within_households,
    population * p_reported as reported
from scaled
order by cell_key
