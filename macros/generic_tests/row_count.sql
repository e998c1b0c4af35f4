{# Proves the grain of a model whose rows have no key: it has as many as `counted_in` says. #}
{% test row_count(model, counted_in, expected, counted='*') %}
{{ config(store_failures=false, enabled=env_var('CENSUS_SKIP_GRAIN_TESTS', '') != '1') }}
select found, expected
from (select count({{ counted }}) as found from {{ model }})
cross join (select coalesce({{ expected }}, 0) as expected from {{ counted_in }})
where found != expected
{% endtest %}
