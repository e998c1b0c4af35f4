{{ config(severity='warn') }}

select message
from {{ loaded_input('findings') }}
where not blocks
