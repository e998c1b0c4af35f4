{%- set measures = [
    'erroneous', 'duplicates', 'omitted', 'omitted_within_households', 'population',
] -%}
{%- set domains = [
    [], ['department'], ['sex'], ['age_group'], ['sex', 'age_group'], ['department', 'sex', 'age_group'],
] -%}

with cells as (select * from {{ ref('census_weights', 'coverage_predictions') }}),

slopes as (
    select * from {{ ref('census_weights', 'coverage_slopes') }}
    where measure != 'reported'
),

sources as (select * from {{ ref('census_weights', 'coverage_sources') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

surveyed as (
    select distinct department, sex, age_group, stratum, cluster
    from {{ ref('census_weights', 'coverage_sample') }}
    where matched_weight > 0
),

coefficients as (
    select * from {{ ref('census_weights', 'coverage_coefficients') }}
    where model = 'matched' and category is not null
),

-- A number is a domain only if it has few values.
traits as (
    select
        cell_key,
        covariate,
        case
            when kind = 'number' then regexp_replace(cast(value as varchar), '[.]0$', '')
            else coalesce(category, '(missing)')
        end as category
    from {{ ref('census_weights', 'coverage_terms') }}
    where cell_key is not null and covariate not in ('(intercept)', 'sex/age_group', 'department')
    qualify count(distinct value) over (partition by covariate) <= 20
),

members as materialized (
    {% for columns in domains -%}
    select
        {{ loop.index }} as position,
        '{{ columns | join('/') or 'all' }}' as domain,
        {{ columns | join(" || '/' || ") or "'all'" }} as domain_value,
        {% for name in ('department', 'sex') -%}
        {{ name if name in columns else 'null' }} as {{ name }},
        {% endfor -%}
        {% for name in ('age_from', 'age_to') -%}
        {{ name if 'age_group' in columns else 'null' }} as {{ name }},
        {% endfor -%}
        cell_key
    from cells
    union all by name
    {% endfor -%}
    select
        {{ domains | length + 1 }} as position,
        covariate as domain,
        category as domain_value,
        cell_key
    from traits
),

clusters as (
    {% for columns in domains -%}
    select
        '{{ columns | join('/') or 'all' }}' as domain,
        {{ columns | join(" || '/' || ") or "'all'" }} as domain_value,
        count(distinct row(stratum, cluster)) as clusters
    from surveyed
    group by all
    union all
    {% endfor -%}
    select covariate as domain, category as domain_value, clusters from coefficients
    where covariate not in ('sex/age_group', 'department')
),

totals as (
    select
        members.* exclude (cell_key),  -- noqa: RF02
        {% for measure in measures -%}
        sum(cells.{{ measure }} order by cells.cell_key) as {{ measure }},
        {% endfor -%}
        cast(sum(cells.enumerated) as bigint) as enumerated
    from members
    inner join cells on members.cell_key = cells.cell_key
    group by all
),

errors as (
    select
        domain,
        {% for measure in measures -%}
        sqrt(sum(effect * effect) filter (where measure = '{{ measure }}')) as {{ measure }}_se,
        {% endfor -%}
        domain_value
    from ({{ coverage_effects('members', 'domain, domain_value', 'slopes', 'sources') }})
    group by domain, domain_value
)

select
    totals.domain,
    totals.domain_value,
    totals.department,
    totals.sex,
    totals.age_from,
    totals.age_to,
    coalesce(clusters.clusters, if(totals.position <= {{ domains | length }}, 0, null)) as clusters,
    totals.enumerated,
    {% for measure in measures -%}
    {% set se = 'coalesce(errors.%s_se, 0 * totals.%s)' % (measure, measure) -%}
    totals.{{ measure }},
    {{ se }} as {{ measure }}_se,
    {{ held_within(
        'totals.%s - settings.variance_critical_value * %s' % (measure, se), 0, 'null') }}
        as {{ measure }}_ci_low,
    totals.{{ measure }} + settings.variance_critical_value * {{ se }} as {{ measure }}_ci_high,
    {% endfor -%}
    1 - totals.enumerated / totals.population as net_undercount,
    coalesce(errors.population_se, 0) * totals.enumerated / totals.population ** 2
        as net_undercount_se,
    net_undercount - settings.variance_critical_value * net_undercount_se as net_undercount_ci_low,
    net_undercount + settings.variance_critical_value * net_undercount_se as net_undercount_ci_high
from totals
cross join settings
left join errors on totals.domain = errors.domain and totals.domain_value = errors.domain_value
left join clusters
    on totals.domain = clusters.domain and totals.domain_value = clusters.domain_value
order by
    totals.position, totals.domain, totals.department, totals.sex, totals.age_from,
    totals.domain_value
