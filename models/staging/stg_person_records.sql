{{ config(materialized='view') }}

{#- In a flat file the persons also carry the standard columns of their households. -#}
{%- set of_households = standard_columns().get('households', {}) | reject('eq', 'household_id') %}

select {{ users_columns(but=absent_columns('persons') + of_households | list) }}
from {{ checked_input('persons') }}
where source is distinct from 'administrative'
