{{ config(severity='warn') }}

with published as (
    select * exclude (stage_one_beyond_chance, final_beyond_chance, administrative_beyond_chance)
    from {{ ref('census_weights', 'pes_comparison') }}
),

settings as (select * from {{ ref('census_weights', 'settings') }}),

comparison as (
    {{ judged_against_survey('published') }}
)

{% for source, subject, remedy in [
    ('stage_one', 'stage one implies', 'review `propensity.model`'),
    ('final', 'the final weights imply', 'review the benchmarks and `propensity.model`'),
    ('administrative', 'the administrative rows imply', 'review how those rows were selected'),
] %}
{%- set outside = is_outside(source ~ '_omission', 'ci_low', 'ci_high') %}
{{ 'union all' if not loop.first }}
select
    format(
        'The omission that {{ subject }} is outside the interval of the post-enumeration survey '
        || 'in {} of {} domain(s), where chance alone would put {:.1f}: {}. Chance does not '
        || 'explain so many misses, or so large a one: see `pes_comparison`, and {{ remedy }}.',
        count(*),
        min(compared),
        min(compared * (1 - variance_confidence)),
        {{ first_few("domain || ' ' || domain_value") }}
    ) as message
from (
    select
        comparison.*,
        settings.variance_confidence,
        count(*) over () as compared
    from comparison
    cross join settings
    where
        comparison.se is not null and comparison.enumerated is not null
        {% if source == 'stage_one' -%}
        and settings.propensity_has_stage_one and comparison.judges_stage_one
        {%- elif source == 'administrative' -%}
        and comparison.administrative_omission is not null
        {%- endif %}
) as comparable
where {{ outside }}
having bool_or(coalesce({{ source }}_beyond_chance, true))
{% endfor %}
