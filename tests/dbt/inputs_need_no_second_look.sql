{{ config(severity='warn') }}

-- A warning about a column may quote its values, and the release keeps every warning.
select message
from ({{ reading_entries('findings') }})
where not blocks and not {{ is_personal('column_name') }}
