with files as (
    {{ reading_entries('files') }}
)

select
    input,
    path,
    sha256,
    bytes,
    sum(rows)::bigint as rows,
    min(format) as format,
    min(encoding) as encoding,
    min(delimiter) as delimiter,
    string_agg(distinct sheet, ', ' order by sheet) as sheet,
    min(header_row) as header_row,
    sum(footer_rows)::integer as footer_rows,
    string_agg(left_out, '; ' order by header_row, left_out) as left_out
from files
group by input, path, sha256, bytes
order by input, path
