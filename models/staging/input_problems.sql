select
    input,
    file,
    column_name,
    message
from {{ loaded_input('findings') }}
where blocks
