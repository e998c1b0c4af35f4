{# One row per single year of age that a row of `cells` covers, so that persons join on equality. #}
{% macro by_single_age(cells) -%}
    select
        {{ cells }}.*,
        cast(unnest(generate_series(age_from, coalesce(age_to, 150))) as integer) as age
    from {{ cells }}
{%- endmacro %}
