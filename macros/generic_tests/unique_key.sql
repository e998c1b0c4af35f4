{# Proves a model's grain: no two rows share the values of `key`. With no key there is one row. #}
{% test unique_key(model, key) %}
{{ config(store_failures=false, enabled=env_var('CENSUS_SKIP_GRAIN_TESTS', '') != '1') }}
select count(*) as repeats
from {{ model }}
{% if 'household_key' in key %}
-- Several times quicker: in a run of 64 households each sets its own bit, and a repeat sets none.
group by {{ (['household_key >> 6'] + key | reject('eq', 'household_key') | list) | join(', ') }}
having count(*) > greatest(bit_count(bit_or(1::ubigint << (household_key & 63))), 1)
{% else %}
{% if key %}group by {{ key | join(', ') }}{% endif %}
having count(*) > 1
{% endif %}
{% endtest %}
