{{ config(severity='warn') }}

with figures as (select * from {{ ref('census_weights', 'matching_summary') }}),

settings as (select * from {{ ref('census_weights', 'settings') }})

select
    format(
        '{:,.0f} pair(s) await review, and count by their probability until then. Decide them in '
        || 'matching/review.xlsx, and run `census-weights match DIR` again.',
        sum(value)
    ) as message
from figures
where figure = 'pending'
having sum(value) > 0

union all

select
    format(
        '{:,.0f} person(s) were counted twice, and are weighted twice; matching/links.parquet '
        || 'lists them. To keep one record of each, set `matching.remove_duplicates: true` and run '
        || '`census-weights match DIR` again.',
        figures.value
    ) as message
from figures
cross join settings
where
    figures.source = 'census' and figures.figure = 'linked' and figures.value > 0
    and not settings.matching_remove_duplicates and not settings.benchmarks_is_estimated
