{# The rows of `indicator_plan` as dictionaries; none while dbt parses the project. #}
{% macro planned_indicators() %}
    {% set relation = ref('census_weights', 'indicator_plan') %}
    {% if not execute %}{{ return([]) }}{% endif %}
    {% set rows = [] %}
    {% for row in run_query(
        'select * from ' ~ relation ~ ' where indicator is not null order by numerator_key') %}
        {% do rows.append(row.dict()) %}
    {% endfor %}
    {{ return(rows) }}
{% endmacro %}

{# The configured domains: each one's `name`, its `column` in the tables of totals, and whether
   the members of a household share its value. #}
{% macro planned_domains() %}
    {% set households = ref('census_weights', 'weighted_households') %}
    {% set names = census_settings().get('domains', []) %}
    {% set shared = adapter.get_columns_in_relation(households)
        | map(attribute='name') | map('lower') | list if names else [] %}
    {% set domains = [] %}
    {% for name in names %}
        {% do domains.append(
            {'name': name, 'column': 'domain_' ~ loop.index, 'of_households': name | lower in shared}
        ) %}
    {% endfor %}
    {{ return(domains) }}
{% endmacro %}

{# The variables of some indicators, as `moment_ctes` takes them: their numerators, then their
   distinct denominators. `value` is what a row of `evaluated_on` adds to its household's total. #}
{% macro planned_variables(indicators) %}
    {% set variables = [] %}
    {% for indicator in indicators %}
        {% do variables.append({
            'key': indicator.numerator_key,
            'y': 'variable_' ~ indicator.numerator_key,
            'x': 'variable_' ~ indicator.denominator_key,
            'records': none,
            'unit': indicator.unit,
            'evaluated_on': indicator.evaluated_on,
            'type': indicator.value_type,
            'value': times_records(indicator, 'coalesce(' ~ indicator.value_sql ~ ', 0)'),
        }) %}
    {% endfor %}
    {% for indicator in indicators | unique(attribute='denominator_key') %}
        {% set column = 'variable_' ~ indicator.denominator_key %}
        {% do variables.append({
            'key': indicator.denominator_key,
            'y': column,
            'x': column,
            'records': column,
            'unit': indicator.unit,
            'evaluated_on': indicator.evaluated_on,
            'type': 'integer',
            'value': times_records(
                indicator, 'cast(' ~ indicator.value_sql ~ ' is not null as integer)'),
        }) %}
    {% endfor %}
    {{ return(variables) }}
{% endmacro %}

{# A household's row stands for all its members when a person indicator is evaluated on it. #}
{% macro times_records(indicator, value) -%}
    {{ 'household_size * ' if indicator.unit != indicator.evaluated_on }}{{ value }}
{%- endmacro %}

{# The persons and the totals of `variables` per household and value of the columns `keys`. In
   records an integer is 0 or 1, and counting the ones takes a third of the memory of a sum. #}
{% macro summed_variables(relation, keys, variables, of_records=false) -%}
    select
        household_key
        {%- for key in keys %},
        {{ key }}
        {%- endfor %},
        cast({{ 'count(*)' if of_records else 'sum(persons)' }} as integer) as persons
        {%- for variable in variables %},
        {% set total = 'count(nullif(%s, 0))' if of_records and variable.type == 'integer'
            else 'sum(%s)' -%}
        cast({{ total | format(variable.y) }} as {{ variable.type }}) as {{ variable.y }}
        {%- endfor %}
    from {{ relation }}
    group by {{ (['household_key'] + keys) | join(', ') }}
{%- endmacro %}

{# Each record's domains and values. #}
{% macro evaluated_variables(records, domains, variables) -%}
    select
        household_key
        {%- for domain in domains %},
        cast({{ quoted(domain.name) }} as varchar) as {{ domain.column }}
        {%- endfor %}
        {%- for variable in variables %},
        {{ variable.value }} as {{ variable.y }}
        {%- endfor %}
    from {{ records }}
{%- endmacro %}
