{{ config(materialized='view') }}

{{ records_of('persons') }}
