{{ config(materialized='view') }}

select domain, domain_value, omission_rate, se
from {{ checked_input('pes') }}
