{# Whether a household keeps weight 1. Takes the aliases of stg_households and of settings. #}
{% macro is_certainty_unit(households, settings) -%}
    (
        {{ households }}.is_certainty
        or {{ households }}.dwelling_type = 'homeless'
        or (
            {{ households }}.dwelling_type = 'collective'
            and {{ households }}.household_size >= {{ settings }}.certainty_min_residents
        )
    )
{%- endmacro %}
