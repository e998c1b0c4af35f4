{# What the models that turn the users' columns into long rows need of the plan. #}

{# A small table's rows as dictionaries; none until it is built. #}
{% macro planned_rows(relation, key) %}
    {% set rows = [] %}
    {% set query = 'from ' ~ relation ~ ' order by ' ~ key %}
    {% for row in (run_query(query) if is_built(relation) else []) %}
        {% do rows.append(row.dict()) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}

{# The configured domains, each with its `column` in the tables of totals. #}
{% macro planned_domains(relation) %}
    {% set domains = [] %}
    {% for row in planned_rows(relation, 'domain_position') if row.domain_position > 0 %}
        {% do domains.append(dict(row, column='domain_' ~ row.domain_position)) %}
    {% endfor %}
    {{ return(domains) }}
{% endmacro %}

{# The columns of the tables of totals: each indicator's numerator, each distinct denominator, and
   the squares of the numerators that are not counts. `value` is what a row of `evaluated_on` adds
   to its household's total. A variable has a `key`, and names its `squares` column. #}
{% macro planned_columns(relation) %}
    {% set indicators = planned_rows(relation, 'numerator_key') %}
    {% set columns = [] %}
    {% for indicator in indicators %}
        {% set name = 'variable_' ~ indicator.numerator_key %}
        {% set value = 'coalesce(' ~ indicator.value_sql ~ ', 0)' %}
        {% set squares = name if indicator.is_count else 'squares_' ~ indicator.numerator_key %}
        {% do columns.append(dict(
            indicator, name=name, key=indicator.numerator_key, squares=squares,
            value=times_records(indicator, value),
        )) %}
        {% if not indicator.is_count %}
            {% do columns.append(dict(indicator, name=squares, key=none, value='power(' ~ value ~ ', 2)')) %}
        {% endif %}
    {% endfor %}
    {% for indicator in indicators | unique(attribute='denominator_key') %}
        {% set name = 'variable_' ~ indicator.denominator_key %}
        {% do columns.append(dict(
            indicator, name=name, key=indicator.denominator_key, squares=name,
            value_type='integer',
            value=times_records(indicator, 'cast(' ~ indicator.value_sql ~ ' is not null as integer)'),
        )) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}

{# A household's row stands for all its members when a person indicator is evaluated on it. #}
{% macro times_records(indicator, value) -%}
    {{ 'household_size * ' if indicator.unit != indicator.evaluated_on }}{{ value }}
{%- endmacro %}

{# Each record's domains and values. A `where` after this does not narrow a window in them. #}
{% macro evaluated_columns(records, domains, columns) -%}
    select * from (select
        household_key
        {%- for domain in domains %},
        cast({{ quoted(domain.domain) }} as varchar) as {{ domain.column }}
        {%- endfor %}
        {%- for column in columns %},
        {{ column.value }} as {{ column.name }}
        {%- endfor %}
    from {{ records }})
{%- endmacro %}

{# Names the households' combination of the values of `domains`, which they share or else have one
   of. `indicator_groups` proves that no two combinations have one key. #}
{% macro group_key(domains, relation) -%}
    hash(
        '{{ domains | map(attribute='column') | join(' ') }}'
        {%- for domain in domains %}, {{ relation }}.{{ domain.column }}{% endfor -%}
    )
{%- endmacro %}

{# `indicator_values` of the slice at hand, with each household's weights. #}
{% macro weighted_indicator_values() -%}
    {{ weighted_values(
        in_slice_of(ref('census_weights', 'indicator_values')),
        in_slice_of(ref('census_weights', 'variance_households'))
    ) }}
{%- endmacro %}

{# The CTE `persons`, with one of its several domains kept and the others summed out. #}
{% macro parts_by(domain, columns) -%}
    (
        select
            household_key,
            {{ domain.column }},
            {% for column in columns if column.evaluated_on == 'person' -%}
            cast(sum({{ column.name }}) as {{ column.value_type }}) as {{ column.name }},
            {% endfor -%}
            cast(sum(persons) as integer) as persons
        from persons
        group by household_key, {{ domain.column }}
    )
{%- endmacro %}
