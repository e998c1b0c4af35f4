{{ config(severity='warn') }}

with suspects as (
    select
        *,
        replace(array_to_string(codes, ', ') || ',', '.0,', ',')[:-2] as listed
    from {{ ref('census_weights', 'likely_missing_codes') }}
    where not {{ is_personal('column_name') }}
)

select
    format(
        '{} column(s) of the {}s hold what looks like a code for "no answer", which counts as a '
        || 'value in every estimate: {}. If so, list it under the input''s `missing`, as in '
        || '`missing: {{ "{{{}: [{}]}}" }}`.',
        count(*),
        unit,
        array_to_string(list(
            format(
                '`{}` has {} in {:,} records, and otherwise {:g} to {:g}',
                column_name, listed, records, smallest_other, largest_other
            ) order by column_name
        )[:12], '; ') || if(count(*) > 12, '; and others, in `likely_missing_codes`', ''),
        min(column_name),
        arg_min(listed, column_name)
    ) as message
from suspects
group by unit
