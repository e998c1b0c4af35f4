{%- set covariates = planned_coverage() | selectattr('census_sql') | list -%}

with plan as (select * from {{ ref('census_weights', 'coverage_plan') }}),

units as (
    select *, cast(null as integer) as record_key from {{ ref('census_weights', 'coverage_cells') }}
    union all by name
    select * from {{ ref('census_weights', 'coverage_sample') }}
),

{% set levels = [
    (1, 'null', '1'), (2, "sex || '/' || age_group", '1'), (3, 'department', '1'),
] -%}
{% for own in covariates -%}
{% do levels.append((own.covariate_key, 'null', own.column) if own.kind == 'number'
    else (own.covariate_key, own.column, '1')) -%}
{% endfor -%}
levels as materialized (
    {% for key, category, value in levels -%}
    select
        cell_key,
        record_key,
        {{ key }} as covariate_key,
        cast({{ category }} as varchar) as category,
        {{ "(sex = 'male')::integer * 1000 + age_from" if key == 2 else 0 }} as place,
        cast({{ value }} as double) as value
    from units
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

terms as (
    select
        found.*,
        plan.covariate,
        cast(row_number() over (
            order by found.covariate_key, found.place, found.category, found.is_null
        ) as integer) as term_key,
        if(found.is_null, 'missing', plan.kind) as kind,
        plan.covariate || case
            when found.category is not null then ' = ' || found.category
            when found.is_null or plan.kind = 'category' then ' (missing)'
            else ''
        end as term
    from (select distinct covariate_key, category, place, value is null as is_null from levels)
        as found
    inner join plan on found.covariate_key = plan.covariate_key
)

select
    levels.cell_key,
    levels.record_key,
    terms.term_key,
    terms.covariate,
    terms.category,
    terms.kind,
    terms.term,
    coalesce(levels.value, 1) as value
from levels
inner join terms
    on
        levels.covariate_key = terms.covariate_key
        and levels.category is not distinct from terms.category
        and (levels.value is null) = terms.is_null
