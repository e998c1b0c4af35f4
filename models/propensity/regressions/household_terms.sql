{{ config(materialized='view') }}

select * from {{ ref('census_weights', 'term_values') }}

union all

select * from {{ ref('census_weights', 'missed_link_terms') }}
