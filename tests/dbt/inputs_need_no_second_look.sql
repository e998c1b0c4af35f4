{{ config(severity='warn') }}

select message
from ({{ reading_entries('findings') }})
where not blocks
