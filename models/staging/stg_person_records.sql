{{ config(materialized='view') }}

{%- set is_imputed = input_reading('persons').is_imputed %}

with given as (select * from {{ ref('census_weights', 'input_persons') }}),

imputed as (select * from {{ ref('census_weights', 'imputed_persons') }}),

persons as (
    {% if is_imputed -%}
    select *, {{ imputation_flags() }} from given
    where not {{ lacks_sex_or_age() }}
    union all by name
    select * from imputed
    {%- else -%}
    select * from given
    {%- endif %}
)

-- A filter, written as a join. DuckDB guesses that any `where` keeps a fifth of the rows, and would
-- then hold the persons in memory and stream the households past them.
select {{ kept_columns('persons') }}{{ ', sex_is_imputed, age_is_imputed' if is_imputed }}
from persons
inner join (values (true)) as kept (_is_enumerated)
    on kept._is_enumerated = (persons.source is distinct from 'administrative')
