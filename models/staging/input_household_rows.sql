{{ config(materialized='view') }}

{{ records_of('households') }}
