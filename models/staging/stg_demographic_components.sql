{{ config(materialized='view') }}

select
    department,
    sex,
    year,
    age,
    coalesce(births, 0) as births,
    coalesce(deaths, 0) as deaths,
    coalesce(net_migration, 0) as net_migration
from {{ checked_input('demographic_components') }}
where not _is_total
