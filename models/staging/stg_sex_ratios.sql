{{ config(materialized='ephemeral') }}

select age as age_from, age_to, males_per_100_females
from {{ checked_input('sex_ratios') }}
where not _is_total
