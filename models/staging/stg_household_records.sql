{{ config(materialized='view') }}

select {{ users_columns(but=absent_columns('households')) }}
from {{ checked_input('households') }}
{%- set roster = ref('census_weights', 'input_households') %}
{#- Households of administrative rows alone get no weight. Most censuses have none to leave out. #}
{%- set unweighted = 'select household_id from ' ~ roster
    ~ ' where household_size = 0 and file is not null' %}
{%- if has_rows('(' ~ unweighted ~ ')') == 'true' %}
    where household_id not in ({{ unweighted }})
{%- endif %}
