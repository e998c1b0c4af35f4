{%- set fit = ref('census_weights', 'answer_fit') %}
{%- set unfinished = '(select * from %s where contact_steps is not null)' % fit %}
{%- set rows = '(%s)' % with_coefficients(ref('census_weights', 'answer_screening'), unfinished) %}
{%- set of_households = answers_by_column(fit, 'household', rows) %}
{%- set of_persons = answers_by_column(fit, 'person', rows) %}
{%- set regressions = ['contact', 'web'] %}
{%- set steps = 5 %}

with scores as (
    {{ scores_of_households(of_households, of_persons, 'true') }}
),

households as (select * from {{ ref('census_weights', 'household_frame') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

intercepts as (
    select * from {{ fit }}
    where answer_key = 0
),

responses as materialized (
    select
        households.household_key,
        households.household_size,
        segments.segment_key,
        cast(coalesce(households.mode = 'CAWI' and households.linked, false) as integer) as success,
        cast(coalesce(households.mode = 'CAWI', false) as integer) as contact_trial,
        1 - contact_trial + success as web_trial,
        scores.contact_score + intercepts.contact_coefficient as contact_score,
        scores.web_score + intercepts.web_coefficient as web_score
    from scores
    inner join households on scores.household_key = households.household_key
    inner join segments
        on
            households.department = segments.department
            and households.segment_id = segments.segment_id
    cross join intercepts
    where not households.is_certainty and segments.linked_households > 0
),

effects_0 as (
    select
        segment_key,
        0 as contact_effect,
        0 as web_effect
    from segments
),

-- Newton's method finds each segment's effects, under the sample's prior. No step is longer than 1.
{% for step in range(steps) -%}
effects_{{ step + 1 }} as materialized (
    select
        responses.segment_key
        {%- for name in regressions %},
        {%- set chance = '1 / (1 + exp(-responses.%s_score - effects.%s_effect))' % (name, name) %}
        {%- set trial = 'responses.%s_trial' % name %}
        min(effects.{{ name }}_effect) + greatest(-1, least(1, (
            {{ stable_sum('responses.success - %s * %s' % (trial, chance)) }}
            - min(effects.{{ name }}_effect / intercepts.{{ name }}_segment_variance)
        ) / (
            {{ stable_sum('%s * %s * (1 - %s)' % (trial, chance, chance)) }}
            + 1 / min(intercepts.{{ name }}_segment_variance)
        ))) as {{ name }}_effect
        {%- endfor %}
    from responses
    inner join effects_{{ step }} as effects on responses.segment_key = effects.segment_key
    cross join intercepts
    group by responses.segment_key
),
{% endfor %}
-- In whole units of 2^-30, so that their sums do not depend on the order of the records.
residuals as materialized (
    select
        responses.household_key
        {%- for name in regressions %},
        cast(1073741824 * (
            responses.success - responses.{{ name }}_trial
            / (1 + exp(-responses.{{ name }}_score - effects.{{ name }}_effect))
        ) as integer) as {{ name }}_household,
        {{ name }}_household // responses.household_size as {{ name }}_person
        {%- endfor %}
    from responses
    inner join effects_{{ steps }} as effects on responses.segment_key = effects.segment_key
),

given as (
    select
        contact_household as contact,
        web_household as web,
        0 as answer_key
    from residuals
    {% for unit, records, columns in [
        ('household', ref('census_weights', 'enumerated_households'), of_households),
        ('person', ref('census_weights', 'enumerated_persons'), of_persons),
    ] %}
    union all

    {{ given_answers(records, columns, 'residuals.contact_%s, residuals.web_%s' % (unit, unit)) }}
    inner join residuals on records.household_key = residuals.household_key
    where {{ 'true' if columns else 'false' }}
    {% endfor %}
)

select
    answer_key,
    cast(sum(contact) as bigint) as contact_gradient,
    cast(sum(web) as bigint) as web_gradient
from given
group by answer_key
