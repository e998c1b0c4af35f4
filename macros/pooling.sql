{% macro is_stable_pool(pool, settings) -%}
    ({{ pool }}.web_households >= {{ settings }}.propensity_min_web_households
        and {{ pool }}.linked_households >= 1)
{%- endmacro %}
