{#- The survey may name any of the users' columns, so this model's text depends on it. -#}
{%- set records = {
    'household': ref('census_weights', 'stg_household_records'),
    'person': ref('census_weights', 'stg_person_records'),
} -%}
{%- set pes = ref('census_weights', 'pes_rates') -%}
{%- set surveyed = surveyed_columns(pes, records) -%}
{%- set traits = planned_coverage() | selectattr('census_sql')
    | selectattr('kind', 'eq', 'category') | list -%}
{%- set rows = [
    ref('census_weights', 'input_persons'), ref('census_weights', 'input_household_rows')
] -%}

with survey as (select min(unit) as unit from {{ pes }}),

weights as (
    select
        weights.*,
        if(survey.unit = 'household', 1, weights.household_size) as units
    from {{ ref('census_weights', 'household_weights') }} as weights
    cross join survey
),

traits as (
    select
        household_key,
        unnest([  -- noqa: AL03
            {%- for trait in traits %}
            {'domain': {{ text_literal(trait.covariate) }}, 'value': {{ trait.census_sql }} },
            {%- endfor %}
        ]::struct(domain varchar, value varchar)[], recursive := true)
    from {{ ref('census_weights', 'enumerated_persons') }}
    where {{ 'true' if traits else 'false' }}
),

counts as (
    select
        traits.domain,
        null as department,
        traits.value,
        count(*) as enumerated,
        sum(weights.nonresponse_weight) as stage_one,
        sum(weights.weight) as final,
        0 as added
    from traits
    inner join weights on traits.household_key = weights.household_key
    where exists (
        select 1 from {{ pes }} as pes
        where pes.source = 'pes_persons'
    )
    group by traits.domain, traits.value

    union all

    {% for unit, relation in records.items() -%}
    {% set size = 'weights.units' if unit == 'household' else '1' -%}
    select
        {{ domain_and_value('records', surveyed[unit]) }},
        sum({{ size }}) as enumerated,
        sum({{ size }} * weights.nonresponse_weight) as stage_one,
        sum({{ size }} * weights.weight) as final,
        0 as added
    from {{ relation }} as records
    inner join weights on records.household_id = weights.household_id
    {{ by_each_in_turn('records', surveyed[unit]) }}

    union all

    {% endfor -%}
    {% set columns = surveyed.household + surveyed.person -%}
    select
        {{ domain_and_value('records', columns) }},
        0 as enumerated,
        0 as stage_one,
        0 as final,
        count(*) as added
    from ({{ administrative_records(rows[0], rows[1], surveyed) }}) as records
    {{ by_each_in_turn('records', columns) }}
)

select
    domain,
    department,
    value,
    sum(enumerated) as enumerated,
    sum(stage_one) as stage_one,
    sum(final) as final,
    sum(added) as added
from counts
where domain in (select pes.domain from {{ pes }} as pes)
group by domain, department, value
