{{ config(materialized='view') }}

{#- In a flat file the persons also carry the standard columns of their households. -#}
{%- set of_households = standard_columns().get('households', {}) | reject('eq', 'household_id') %}

select {{ users_columns(but=absent_columns('persons') + of_households | list) }}
from {{ checked_input('persons') }} as persons
-- A filter, written as a join. DuckDB guesses that any `where` keeps a fifth of the rows, and would
-- then hold the persons in memory and stream the households past them.
inner join (values (true)) as kept (_is_enumerated)
    on kept._is_enumerated = (persons.source is distinct from 'administrative')
