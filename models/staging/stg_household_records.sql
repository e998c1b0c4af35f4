{{ config(materialized='view') }}

select {{ users_columns(but=absent_columns('households')) }}
from {{ checked_input('households') }}
{%- set roster = ref('census_weights', 'input_households') %}
{#- Households of administrative rows alone get no weight. Most censuses have none to leave out. #}
{%- set unweighted = 'select household_id from ' ~ roster ~ ' where household_size = 0 and file is not null' %}
{%- if execute and run_query(unweighted ~ ' limit 1') | length %}
    where household_id not in ({{ unweighted }})
{%- endif %}
