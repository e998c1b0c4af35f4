{{ config(severity='warn') }}

select problem as message
from {{ ref('census_weights', 'publishing_problems') }}
where setting = 'labels'

union all

select
    'census.yml: `labels.' || found.column_name || '.values_from` is `' || found.source_column
    || '`, which has several names for ' || count(*) || ' code(s), such as ' || min(found.value)
    || '. They get none from it. Correct that column, or name them under `values`.' as message
from {{ ref('census_weights', 'labels_from_columns') }} as found
anti join {{ ref('census_weights', 'value_labels') }} as labelled
    on found.column_name = labelled.column_name and found.value = labelled.value
where len(found.labels) > 1
group by found.column_name, found.source_column
