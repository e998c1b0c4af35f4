{# The rows of a population table, with `is_sum` true for its printed totals and for age groups
   that finer rows fill exactly, such as 5-9 above the ages 5 to 9. #}
{% macro population_rows(relation) -%}
    with cells as (
        select
            rowid as cell,
            _file,
            _is_total,
            department,
            sex,
            age,
            age_to,
            coalesce(age_to, 999) as last_age,
            population
        from {{ relation }}
    ),

    nested as (
        select
            wide.cell as wide_cell,
            narrow.cell,
            narrow.age,
            narrow.last_age
        from cells as wide
        inner join cells as narrow
            on
                wide.department is not distinct from narrow.department
                and wide.sex = narrow.sex
                and wide.age <= narrow.age
                and wide.last_age >= narrow.last_age
                and wide.last_age - wide.age > narrow.last_age - narrow.age
        where wide.last_age > wide.age and not wide._is_total and not narrow._is_total
    ),

    fillings as (
        select
            nested.wide_cell,
            min(nested.age) as first_age,
            max(nested.last_age) as last_age,
            sum(nested.last_age - nested.age + 1) as years,
            count(*) as parts
        from nested
        where nested.cell not in (select wider.wide_cell from nested as wider)
        group by nested.wide_cell
    )

    select
        cells.*,
        cells._is_total or coalesce(
            fillings.parts > 1
            and fillings.first_age = cells.age
            and fillings.years = fillings.last_age - fillings.first_age + 1
            and (cells.age_to is null or fillings.last_age = cells.age_to),
            false
        ) as is_sum
    from cells
    left join fillings on cells.cell = fillings.wide_cell
{%- endmacro %}

{# A population table without its totals and subtotals. #}
{% macro population_detail(relation) -%}
    select
        department,
        sex,
        age as age_from,
        age_to,
        population
    from ({{ population_rows(relation) }})
    where not is_sum
{%- endmacro %}

{# The printed totals that differ from the rows they cover by more than rounding explains.
   `cells` is a query like population_rows; a total's empty department, sex or age means all. #}
{% macro wrong_totals(cells) -%}
    with cells as ({{ cells }}),

    detail as (
        select
            case when grouping(place) = 0 then place end as department,
            sex,
            age,
            last_age,
            count(*) as parts,
            count(population) as readable_parts,
            sum(population) as population
        from (select *, coalesce(department, '') as place from cells where not is_sum)
        group by cube (place, sex), age, last_age
    ),

    compared as (
        select
            totals._file,
            concat_ws(
                ' ', totals.department, totals.sex,
                coalesce(totals.age || coalesce('-' || totals.age_to, '+'), 'total')
            ) as row_key,
            totals.population as printed,
            sum(detail.population) as summed,
            sum(detail.parts) as parts
        from cells as totals
        inner join detail
            on
                totals.department is not distinct from detail.department
                and totals.sex is not distinct from detail.sex
                and coalesce(totals.age, 0) <= detail.age
                and totals.last_age >= detail.last_age
        where totals.is_sum
        group by totals.cell, totals._file, row_key, printed
        having sum(detail.parts) = sum(detail.readable_parts)
    )

    select
        _file,
        row_key,
        format('{:,.1f} printed, {:,.1f} summed', printed, summed) as value
    from compared
    where abs(printed - summed) > least((parts + 1) / 2, 1 + 2 * sqrt(parts))
{%- endmacro %}
