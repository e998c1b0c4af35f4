{# The rows of `covariate_plan` as dictionaries; none before it is built. #}
{% macro planned_covariates() %}
    {% set plan = ref('census_weights', 'covariate_plan') %}
    {% if not is_built(plan) %}{{ return([]) }}{% endif %}
    {% set rows = [] %}
    {% for row in run_query(
        "select covariate_key, kind, unit, value_sql, summary_sql, "
        ~ "'covariate_' || covariate_key as \"column\", "
        ~ "bool_and(kind != 'intercept') over () as is_by_department "
        ~ "from " ~ plan ~ " order by covariate_key") %}
        {% do rows.append(row.dict()) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}

{# Each record's values of the covariates of one unit. Without any, the records are not read. #}
{% macro covariate_values(records, covariates, unit) -%}
    {%- set own = covariates | selectattr('unit', 'eq', unit) | list -%}
    select
        household_key
        {%- for covariate in own %},
        {{ covariate.value_sql }} as {{ covariate.column }}
        {%- endfor %}
    from {{ records }}
    where {{ in_slice() if own else 'false' }}
{%- endmacro %}

{# One covariate as rows: a household's number, its category, its members' shares of the
   categories, or that its value is missing. #}
{% macro covariate_levels(covariate, households, persons) -%}
    {%- set column = covariate.column -%}
    select
        household_key,
        department,
    {%- if covariate.kind == 'shares' %}
        members.category is null as is_missing,
        members.category,
        coalesce(members.persons / {{ households }}.{{ column }}, 1) as value
    from {{ households }}
    left join (
        select household_key, {{ column }} as category, count(*) as persons
        from {{ persons }}
        where {{ column }} is not null
        group by all
    ) as members using (household_key)
    {%- else %}
        {{ column }} is null as is_missing,
        {{ column if covariate.kind == 'category' else 'cast(null as varchar)' }} as category,
        {{ 1 if covariate.kind == 'category' else 'coalesce(%s, 1)' % column }} as value
    from {{ households }}
    {%- endif %}
{%- endmacro %}
