-- One sentence for a problem that many files of a stack share.
with problems as (
    select
        *,
        row_number() over (alike order by file) as position,
        count(*) over alike as files,
        sum(count) over alike as cases
    from {{ ref('census_weights', 'input_problems') }}
    window alike as (partition by input, column_name, problem)
)

select
    message || case
        when count is not null and files > 2
            then format(' (and so in {:,} more files, {:,} cases in all)', files - 1, cases::bigint)
        else ''
    end as message
from problems
where count is null or files <= 2 or position = 1
order by input, file, column_name, problem
