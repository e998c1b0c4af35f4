with readings as (
    select * from {{ ref('census_weights', 'input_readings') }}
)

select
    input,
    path,
    sha256,
    bytes,
    sum(rows)::bigint as rows,
    format,
    encoding,
    delimiter,
    string_agg(distinct sheet, ', ' order by sheet) as sheet,
    min(header_row) as header_row,
    sum(footer_rows)::integer as footer_rows
from readings
group by input, path, sha256, bytes, format, encoding, delimiter
order by input, path
