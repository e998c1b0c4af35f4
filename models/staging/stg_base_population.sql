{{ config(materialized='view') }}

{{ population_detail(checked_input('base_population')) }}
