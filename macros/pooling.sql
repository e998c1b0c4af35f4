{% macro is_stable_pool(pool, settings) -%}
    ({{ pool }}.web_households >= {{ settings }}.propensity_min_web_households
        and {{ pool }}.linked_households >= 1)
{%- endmacro %}

{# The key of the rate of missed links, and of its error. Every other rate and source counts from 1. #}
{% macro missed_links_key() %}0{% endmacro %}
