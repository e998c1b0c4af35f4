{{ config(materialized='view') }}

{{ population_detail('base_population') }}
