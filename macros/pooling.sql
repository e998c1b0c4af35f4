{% macro uses_linkage(settings) -%}
    {{ settings }}.propensity_model in ('dual_system', 'linkage_rate')
{%- endmacro %}

{% macro uses_regressions(settings) -%}
    ({{ settings }}.propensity_model in ('fitted', 'survey'))
{%- endmacro %}

{% macro is_stable_pool(pool, settings) -%}
    ({{ pool }}.web_households >= {{ settings }}.propensity_min_web_households
        and {{ pool }}.linked_households >= 1)
{%- endmacro %}
