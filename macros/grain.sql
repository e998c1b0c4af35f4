{# The body of a test: a message for each of the named models in which two rows share the values of
   its `meta.grain`. An empty grain means one row; `counted` means that the rows have no key. #}
{% macro grain_faults(names) %}
{%- for name in names %}
{%- set relation = ref('census_weights', name) %}
{%- set node = own_nodes('model', 'seed') | selectattr('name', 'eq', name) | first if execute else none %}
{%- set key = node.config.meta.grain if node else [] %}
select {{ text_literal(grain_message(name, key)) }} as message
from ({{ repeated_keys(relation, key) }} limit 1)
{{ 'union all' if not loop.last }}
{%- endfor %}
{% endmacro %}

{% macro repeated_keys(relation, key) %}
    select count(*) from {{ relation }}
    {%- if 'household_key' in key %}
    -- Several times quicker: in a run of 64 households each sets its own bit, and a repeat sets none.
    group by {{ (['household_key >> 6'] + key | reject('eq', 'household_key') | list) | join(', ') }}
    having count(*) > greatest(bit_count(bit_or(1::ubigint << (household_key & 63))), 1)
    {%- else %}
    {% if key %}group by {{ key | join(', ') }} {% endif %}having count(*) > 1
    {%- endif %}
{% endmacro %}

{% macro grain_message(name, key) %}
    {% set columns = key | join(', ') %}
    {{ return('The build expects that `' ~ name ~ '` has one row' ~ (' per ' ~ columns if key else '')
        ~ ', and it has more, so nothing was published. To see them: census-weights query DIR '
        ~ '--work "from ' ~ name
        ~ (' qualify count(*) over (partition by ' ~ columns ~ ') > 1' if key else '')
        ~ '". If an input repeats those rows, remove the repeats; if none does, this is a fault '
        ~ 'of census-weights.') }}
{% endmacro %}
