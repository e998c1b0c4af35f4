{%- set records = {
    'household': ref('census_weights', 'stg_household_records'),
    'person': ref('census_weights', 'stg_person_records'),
} -%}

with survey as (
    select
        *,
        lower(trim(domain)) as domain_key,
        row_number() over () as position
    from {{ ref('census_weights', 'stg_pes') }}
),

sexes as (
    select spelling, meaning
    from {{ ref('census_weights', 'spellings') }}
    where vocabulary = 'sex' and beside is null
),

pes as (
    select
        survey.*,
        if(survey.domain_key = 'all', 'all', coalesce(sexes.meaning, survey.domain_value)) as value
    from survey
    left join sexes
        on
            survey.domain_key = 'sex'
            and strip_accents(lower(trim(survey.domain_value))) = strip_accents(sexes.spelling)
),

persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

administrative as (select * from {{ ref('census_weights', 'stg_administrative_counts') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

demography as materialized (
    select
        weights.department,
        cast(persons.sex as varchar) as sex,
        persons.age,
        count(*) as enumerated,
        sum(weights.nonresponse_weight) as stage_one,
        sum(weights.weight) as final,
        case when exists (select 1 from administrative) then 0 end as added
    from persons
    inner join weights on persons.household_key = weights.household_key
    where {{ has_rows(ref('census_weights', 'stg_pes')) }}
    group by weights.department, persons.sex, persons.age

    union all

    select
        department,
        cast(sex as varchar) as sex,
        age,
        0 as enumerated,
        0 as stage_one,
        0 as final,
        persons as added
    from administrative
),

age_groups as (
    select distinct
        domain_value,
        unnest({{ ages_in('trim(domain_value)') }}) as age
    from pes
    where domain_key = 'age_group'
),

counts as (
    {% for domain, value in [
        ('all', "'all'"),
        ('department', 'demography.department'),
        ('sex', 'demography.sex'),
        ('age_group', 'age_groups.domain_value'),
    ] -%}
    {{ 'union all' if not loop.first }}
    select
        '{{ domain }}' as domain_key,
        {{ value }} as value,
        demography.enumerated,
        demography.stage_one,
        demography.final,
        demography.added
    from demography
    {% if domain == 'age_group' -%}
    inner join age_groups on demography.age = age_groups.age
    {% endif -%}
    {% endfor %}

    {% for unit, column in surveyed_columns() -%}
    {% set size = 'weights.household_size' if unit == 'household' else '1' -%}
    union all
    select
        {{ text_literal(column | lower) }} as domain_key,
        cast(records.{{ quoted(column) }} as varchar) as value,
        sum({{ size }}) as enumerated,
        sum({{ size }} * weights.nonresponse_weight) as stage_one,
        sum({{ size }} * weights.weight) as final,
        null as added
    from {{ records[unit] }} as records
    inner join weights on records.household_id = weights.household_id
    group by records.{{ quoted(column) }}
    {% endfor %}
),

sums as (
    select
        domain_key,
        value,
        sum(enumerated) as enumerated,
        sum(stage_one) as stage_one,
        sum(final) as final,
        sum(added) as added
    from counts
    group by domain_key, value
),

compared as (
    select
        pes.domain,
        coalesce(sums.value, pes.domain_value) as domain_value,
        pes.position,
        pes.omission_rate,
        pes.se,
        pes.omission_rate - settings.variance_critical_value * pes.se as ci_low,
        pes.omission_rate + settings.variance_critical_value * pes.se as ci_high,
        cast(sums.enumerated as bigint) as enumerated,
        1 - {{ quotient('sums.enumerated', 'sums.stage_one') }} as stage_one_omission,
        1 - {{ quotient('sums.enumerated', 'sums.final') }} as final_omission,
        {{ quotient('sums.added', 'sums.enumerated + sums.added') }} as administrative_omission
    from pes
    cross join settings
    left join sums
        on
            pes.domain_key = sums.domain_key
            and {{ loosely('sums.value') }} = {{ loosely('pes.value') }}
    qualify
        row_number() over (
            partition by pes.position order by sums.value = pes.value desc, sums.value asc
        ) = 1
)

select
    domain,
    domain_value,
    omission_rate,
    se,
    ci_low,
    ci_high,
    enumerated,
    {% for source in ('stage_one', 'final', 'administrative') -%}
    {{ source }}_omission,
    {{ source }}_omission between ci_low and ci_high
        as {{ source }}_agrees{{ ',' if not loop.last }}
    {% endfor %}
from compared
order by position
