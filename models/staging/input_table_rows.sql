{%- set readings = input_readings_where(
    "row_count > 0 and input not in ('persons', 'households')"
) -%}

with persons as not materialized (select * from {{ ref('census_weights', 'input_persons') }}),

households as not materialized (
    select * from {{ ref('census_weights', 'input_household_rows') }}
),

places as (select distinct department, segment_id, locality_id from households)

-- Every column is there, whichever inputs are.
select
    cast(null as varchar) as input,
    cast(null as bigint) as _position,
    cast(null as varchar) as _file,
    cast(null as bigint) as _row,
    cast(null as boolean) as _is_total,
    cast(null as double) as _scale,
    cast(null as varchar) as _row_key,
    cast(null as struct(column_name varchar, given varchar)[]) as _faulty_cells,
    cast(null as boolean) as _is_faulty,
    cast(null as varchar[]) as _key,
    cast(null as varchar) as _key_column,
    cast(null as varchar) as department,
    cast(null as varchar) as sex,
    cast(null as integer) as age,
    cast(null as integer) as age_to,
    cast(null as double) as population,
    cast(null as double) as se,
    cast(null as boolean) as age_is_unknown,
    cast(null as integer) as year,
    cast(null as double) as births,
    cast(null as double) as deaths,
    cast(null as double) as net_migration,
    cast(null as varchar) as segment_id,
    cast(null as integer) as web_households,
    cast(null as integer) as linked_households,
    cast(null as integer) as absent_households,
    cast(null as varchar) as neighbour_id,
    cast(null as varchar) as geometry,
    cast(null as varchar) as locality_id,
    cast(null as double) as households,
    cast(null as double) as previous_census_households,
    cast(null as double) as omission_rate,
    cast(null as double) as cv,
    cast(null as double) as margin_of_error,
    cast(null as double) as low,
    cast(null as double) as high,
    cast(null as varchar) as domain,
    cast(null as varchar) as domain_value,
    cast(null as double) as estimate,
    cast(null as double) as variance,
    cast(null as double) as males_per_100_females,
    cast(null as double) as total,
    cast(null as varchar[]) as group_values,
    cast(null as varchar) as _class
where false
{% for reading in readings %}
union all by name

select
    {{ text_literal(reading.input) }} as input,
    {{ reading.checked_columns | join(', ') }}
from (
    {{ aligned_rows(reading) }}
)
{% endfor %}
order by input, _position
