{# Where an open age group ends: above any age that an input may hold. #}
{% macro oldest_age() %}150{% endmacro %}

{# One row per single year of age that a row of `cells` covers, so that persons join on equality. #}
{% macro by_single_age(cells) -%}
    select
        {{ cells }}.*,
        cast(unnest(generate_series(age_from, coalesce(age_to, {{ oldest_age() }}))) as integer)
            as age
    from {{ cells }}
{%- endmacro %}

{# The CTEs `persons` and `households`, joined to `ages`: the row of `cells` that each falls in. #}
{% macro persons_in(cells) -%}
    persons
    inner join households on persons.household_key = households.household_key
    inner join ({{ by_single_age(cells) }}) as ages
        on
            households.department = ages.department
            and persons.sex = ages.sex
            and persons.age = ages.age
{%- endmacro %}

{# The ages of a label such as 7, 25-34 or 65+; null for any other text. #}
{% macro ages_in(label) -%}
    generate_series(
        try_cast(regexp_extract({{ label }}, '^(\d{1,3})(\+|-\d+)?$', 1) as integer),
        if({{ label }} like '%+', {{ oldest_age() }},
            try_cast(regexp_extract({{ label }}, '\d{1,3}$') as integer))
    )
{%- endmacro %}
