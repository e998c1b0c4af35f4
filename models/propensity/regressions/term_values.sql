{%- set covariates = planned_covariates() %}

with households as (
    select * from {{ ref('census_weights', 'household_frame') }}
    where not is_certainty and {{ in_slice() }}
),

terms as (select * from {{ ref('census_weights', 'propensity_terms') }}),

person_values as (
    {{ covariate_values(ref('census_weights', 'enumerated_persons'), covariates, 'person') }}
),

household_values as (
    {{ covariate_values(ref('census_weights', 'enumerated_households'), covariates, 'household') }}
),

score_values as (
    {{ covariate_values(ref('census_weights', 'household_scores'), covariates, 'score') }}
),

summaries as (
    select
        household_key
        {%- for covariate in covariates if covariate.unit == 'person' %},
        {{ covariate.summary_sql.format(covariate.column) }} as {{ covariate.column }}
        {%- endfor %}
    from person_values
    group by household_key
),

-- A column per covariate. Where its members share out a household, it counts those who answered.
wide as materialized (
    select
        households.household_key,
        households.department,
        households.segment_id
        {%- for covariate in covariates %},
        {{ 'summaries' if covariate.unit == 'person' else covariate.unit ~ '_values' }}.{{ covariate.column }}
        {%- endfor %}
    from households
    left join summaries using (household_key)  -- noqa: ST11
    left join household_values using (household_key)  -- noqa: ST11
    left join score_values using (household_key)  -- noqa: ST11
    where {{ 'true' if covariates else 'false' }}
    order by households.household_key
)

select
    wide.household_key,
    terms.term_key,
    cast(1 as double) as value
from wide
inner join terms on wide.department = terms.department and wide.segment_id = terms.segment_id

{% for covariate in covariates %}
union all

select
    levels.household_key,
    terms.term_key,
    cast(levels.value as double) as value
from ({{ covariate_levels(covariate, 'wide', 'person_values') }}) as levels
inner join terms
    on
        terms.covariate_key = {{ covariate.covariate_key }}
        and levels.is_missing = terms.is_missing
        and levels.category is not distinct from terms.category
        {% if covariate.is_by_department %}and levels.department = terms.department{% endif %}
where levels.value != 0
{% endfor %}
