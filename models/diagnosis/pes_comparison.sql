with pes as (select * from {{ ref('census_weights', 'pes_rates') }}),

survey as (select min(unit) = 'household' as is_of_households from pes),

weighted as (select * from {{ ref('census_weights', 'weighted_ages') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

administrative as (select * from {{ ref('census_weights', 'stg_administrative_counts') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

by_column as (select * from {{ ref('census_weights', 'pes_column_counts') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

demography as materialized (
    select
        department,
        sex,
        age,
        enumerated,
        stage_one,
        final,
        0 as added
    from weighted
    where not (select survey.is_of_households from survey)
    union all
    select
        department,
        null as sex,
        null as age,
        count(*) as enumerated,
        sum(nonresponse_weight) as stage_one,
        sum(weight) as final,
        0 as added
    from weights
    where (select survey.is_of_households from survey)
    group by department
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
        unnest({{ ages_in('domain_value') }}) as age
    from pes
    where domain = 'age_group'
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
        '{{ domain }}' as domain,
        null as department,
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

    union all
    select
        domain,
        department,
        value,
        enumerated,
        stage_one,
        final,
        added
    from by_column
),

totals as (
    select
        domain,
        department,
        value,
        sum(enumerated) as enumerated,
        sum(stage_one) as stage_one,
        sum(final) as final,
        -- Administrative rows say nothing of a domain in which many of them have no value.
        case
            when
                sum(sum(if(value is null, 0, added))) over (partition by domain)
                > 0.95 * sum(sum(added)) over (partition by domain)
                then sum(added)
        end as added
    from counts
    group by domain, department, value
),

-- A place is `department/code`. Its code alone will do where no other department has it.
sums as (
    select * replace (department || '/' || value as value) from totals
    where department is not null

    union all

    select * from totals
    where department is not null or domain not in {{ place_columns() }}
    qualify count(distinct department) over (partition by domain, {{ loosely('value') }}) <= 1
),

-- Rates estimated from linkage have an error of their own: persons are missed in households, and
-- the dual-system variance is the omitted times households / linked households.
linkage as (
    select
        coalesce(
            if((select survey.is_of_households from survey), 1, (
                select sum(weights.household_size ** 2) / sum(weights.household_size) from weights
                where not weights.is_certainty
            ))
            * sum(segments.households) / nullif(sum(segments.linked_households), 0),
            0
        ) as design_effect
    from segments
    cross join settings
    where settings.propensity_uses_web_links
),

compared as (
    select
        pes.domain,
        coalesce(sums.value, pes.domain_value) as domain_value,
        pes.position,
        pes.source,
        pes.unit,
        not settings.benchmarks_is_estimated and settings.propensity_input is null
            as is_independent,
        not pes.has_other_errors
        and (pes.source != 'pes_persons' or not settings.benchmarks_is_estimated)
            as judges_stage_one,
        pes.omission_rate,
        pes.se,
        pes.omission_rate - settings.variance_critical_value * pes.se as ci_low,
        pes.omission_rate + settings.variance_critical_value * pes.se as ci_high,
        cast(sums.enumerated as bigint) as enumerated,
        1 - {{ quotient('sums.enumerated', 'sums.stage_one') }} as stage_one_omission,
        sqrt(
            linkage.design_effect * abs(stage_one_omission * (1 - stage_one_omission))
            / sums.stage_one
        ) as stage_one_se,
        1 - {{ quotient('sums.enumerated', 'sums.final') }} as final_omission,
        case
            when pes.unit = 'person'
                then {{ quotient('sums.added', 'sums.enumerated + sums.added') }}
        end as administrative_omission
    from pes
    cross join settings
    cross join linkage
    left join sums
        on
            pes.domain = sums.domain
            and {{ loosely('sums.value') }} = {{ loosely('pes.domain_value') }}
    qualify
        row_number() over (
            partition by pes.position order by sums.value = pes.domain_value desc, sums.value asc
        ) = 1
),

judged as (
    {{ judged_against_survey('compared') }}
)

{% set sources = ('stage_one', 'final', 'administrative') -%}
select
    domain,
    domain_value,
    omission_rate,
    se,
    ci_low,
    ci_high,
    enumerated,
    {% for source in sources -%}
    {{ source }}_omission,
    {{ source }}_omission between ci_low and ci_high as {{ source }}_agrees,
    {% endfor -%}
    stage_one_se,
    {% for source in sources -%}
    {{ source }}_beyond_chance,
    {% endfor -%}
    source,
    unit,
    is_independent,
    judges_stage_one
from judged
where source = 'pes' or enumerated is not null
order by position
