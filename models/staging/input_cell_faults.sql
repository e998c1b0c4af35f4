with readings as (
    select * from {{ ref('census_weights', 'input_readings') }}
),

persons as not materialized (
    select * from {{ ref('census_weights', 'input_persons') }}
),

households as (
    select * from {{ ref('census_weights', 'input_household_rows') }}
),

table_rows as (
    select * from {{ ref('census_weights', 'input_table_rows') }}
),

faulty_rows as (
    select 'persons' as input, _file, _row_key, _faulty_cells from persons
    where _is_faulty
    union all
    select 'households' as input, _file, _row_key, _faulty_cells from households
    where _is_faulty
    union all
    select input, _file, _row_key, _faulty_cells from table_rows
    where _is_faulty
),

cells as (
    select input, _file, _row_key, unnest(_faulty_cells, recursive := true)  -- noqa: AL03
    from faulty_rows
),

faulty_cells as (
    select
        input,
        _file as file,
        column_name,
        case when given is null then 'empty' else 'unreadable' end as problem,
        _row_key as row_key,
        given as value
    from cells
),

repeated_persons as (
    select
        'persons' as input,
        min(_file) as file,
        'person_id' as column_name,
        'repeated' as problem,
        household_id || ' ' || person_id as row_key,
        count(*) || ' rows' as value
    from persons
    where
        household_id is not null and person_id is not null and _key_column = 'person_id'
        and source is distinct from 'administrative'
    group by household_id, person_id
    having count(*) > 1
),

repeated_rows as (
    select
        input,
        min(_file) as file,
        _key_column as column_name,
        'repeated' as problem,
        trim(list_aggregate(_key, 'string_agg', ' ')) as row_key,
        case
            when input like 'controls.%' and count(_row) > 0
                then 'data rows ' || array_to_string(min(_row, 10), ', ')
            else count(*) || ' rows'
        end as value
    from table_rows
    where _key is not null
    group by input, _key_column, _key
    having count(*) > 1
),

printed_totals as (
    select 'benchmarks' as input, *
    from ({{ wrong_totals(population_rows(table_rows('benchmarks')), 'benchmarks') }})
    union all
    select 'base_population' as input, *
    from ({{ wrong_totals(population_rows(table_rows('base_population')), 'base_population') }})
    union all
    select 'department_totals' as input, *
    from ({{ wrong_totals(department_rows(table_rows('department_totals')), 'department_totals') }})
),

wrong_totals as (
    select
        printed_totals.input,
        printed_totals._file as file,
        'population' as column_name,
        case when printed_totals.has_unlisted then 'unlisted_persons' else 'wrong_total' end
            as problem,
        printed_totals.row_key,
        printed_totals.value
    from printed_totals
    inner join readings on printed_totals.input = readings.input
    where readings.checks_totals
),

faults as (
    select * from faulty_cells
    union all
    select * from repeated_persons
    union all
    select * from repeated_rows
    union all
    select * from wrong_totals
)

select
    *,
    count(*) as cases
from faults
group by all
