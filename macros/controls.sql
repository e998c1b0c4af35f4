{# The usable controls as dictionaries. In `evaluated_controls`, `column` holds a record's value and
   `codes` its columns of `by`. #}
{% macro planned_controls() %}
    {% set groups = ref('census_weights', 'control_groups') %}
    {% set controls, codes = [], {} %}
    {% set query = 'select control, unit, value_sql, is_condition, to_json(by_columns) as by_json, '
        ~ 'log2(max(magnitude))::integer as exponent from ' ~ groups
        ~ ' where problem is null group by all order by control' %}
    {% for row in (run_query(query) if is_built(groups) else []) %}
        {% set by = {} %}
        {% for column in fromjson(row.by_json) | map('lower') %}
            {% do by.update({codes.setdefault(column, 'code_' ~ codes | length): column}) %}
        {% endfor %}
        {% do controls.append(dict(row.dict(), column='value_' ~ loop.index, codes=by)) %}
    {% endfor %}
    {{ return(controls) }}
{% endmacro %}

{# The codes and values of the slice's records. A window in a control still sees every record. #}
{% macro evaluated_controls(records, controls, unit) -%}
    {%- set own, codes = controls | selectattr('unit', 'eq', unit) | list, {} -%}
    {%- for control in own %}{% do codes.update(control.codes) %}{% endfor -%}
    select * from (
        select
            household_key
            {%- for code, column in codes.items() %},
            cast({{ quoted(column) }} as varchar) as {{ code }}
            {%- endfor %}
            {%- for control in own %},
            {{ control.value_sql }} as {{ control.column }}
            {%- endfor %}
        from {{ records }}
    )
    where {{ in_slice() if own else 'false' }}
{%- endmacro %}

{# An aggregate of a household's records, the same in whatever order they come. Each amount is split
   into whole multiples of 2^-30 and of 2^-61 of the control's magnitude. Either part adds up without
   rounding, and together they keep more digits than a double. #}
{% macro household_total(value, control) -%}
    {%- if control.is_condition -%}
    count(*)
    {%- elif control.unit == 'household' -%}
    any_value({{ value }})
    {%- else -%}
    {%- set coarse = whole_multiples(value, control.exponent | int - 30) -%}
    sum({{ coarse }})
        + sum({{ whole_multiples('(' ~ value ~ ' - ' ~ coarse ~ ')', control.exponent | int - 61) }})
    {%- endif -%}
{%- endmacro %}

{% macro whole_multiples(value, exponent) -%}
    round({{ value }} / power(2, {{ exponent }})) * power(2, {{ exponent }})
{%- endmacro %}
