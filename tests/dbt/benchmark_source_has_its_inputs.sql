with given as (
    select
        count(*) > 0 as has_table,
        count(department) > 0 as has_departments,
        count(department) < count(*) as has_national_rows
    from {{ ref('census_weights', 'benchmark_groups') }}
),

facts as (
    select
        settings.benchmarks_input as input,
        settings.benchmarks_is_national as is_national,
        settings.benchmarks_counts_registers as counts_registers,
        given.*,
        exists(select 1 from {{ ref('census_weights', 'stg_department_totals') }}) as has_totals,
        exists(
            select 1 from {{ ref('census_weights', 'stg_administrative_counts') }}
        ) as has_administrative_rows
    from {{ ref('census_weights', 'settings') }} as settings
    cross join given
),

findings as (
    select
        case
            when counts_registers and not has_administrative_rows
                then 'benchmarks.source is combined_census, but no row of persons has `source` '
                || 'administrative, so the benchmarks would only repeat the enumeration. Map '
                || 'inputs.persons.columns.source, match a register with '
                || '`census-weights match DIR`, or choose another benchmarks.source.'
            when input = 'base_population' and not has_table
                then 'benchmarks.source is projection, but the input base_population is missing or '
                || 'empty. Add it, with the columns department, sex, age and population.'
            when input = 'base_population' and has_national_rows
                then 'The input base_population has rows with no department, and the census has '
                || 'several. Give it the column department.'
            when not has_table and has_administrative_rows and not is_national
                then 'The input benchmarks is missing or empty. Add it, or set benchmarks.source '
                || 'to combined_census to count the administrative rows of persons instead.'
            when not has_table
                then 'The input benchmarks is missing or empty. Add it, with the columns '
                || 'department, sex, age and population, or choose another benchmarks.source.'
            when is_national and has_departments
                then 'benchmarks.source is margins, but the input benchmarks has departments. '
                || 'Give it the national table by sex and age, or set benchmarks.source to table.'
            when not is_national and has_national_rows and has_totals
                then 'The input benchmarks has rows with no department, and the census has '
                || 'several. Set benchmarks.source to margins to fit it to department_totals.'
            when has_national_rows and not has_totals
                then 'The input benchmarks has rows with no department. Give it the column '
                || 'department, or add the input department_totals (department, population) and '
                || 'set benchmarks.source to margins.'
        end as message
    from facts
)

select message from findings
where message is not null
