{# Proves a model's grain: no two rows share the values of `key`. With no key there is one row. #}
{% test unique_key(model, key) %}
{{ config(store_failures=false, enabled=env_var('CENSUS_SKIP_GRAIN_TESTS', '') != '1') }}
select count(*) as repeats
from {{ model }}
{% if key %}group by {{ key | join(', ') }}{% endif %}
having count(*) > 1
{% endtest %}
