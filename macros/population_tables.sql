{# The rows of a population table, with `is_sum` true for its printed totals and for age groups
   that finer rows fill exactly, such as 5-9 above the ages 5 to 9. A row that is no sum and has
   no `age` holds the persons of unknown age. #}
{% macro population_rows(relation) -%}
    with cells as (
        select
            rowid as cell,
            _file,
            _is_total,
            _scale,
            department,
            sex,
            case when age_is_unknown is not true then age end as age,
            age_to,
            coalesce(age_to, 999) as last_age,
            population,
            se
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

{# The input `name`, a population table, without its totals and subtotals. Each age takes its share
   of the persons of unknown age, and of their variance, unless `unknown_age` is drop. #}
{% macro population_detail(name) -%}
    with detail as (
        select printed.*
        from ({{ population_rows(checked_input(name)) }}) as printed
        cross join {{ ref('census_weights', 'settings') }} as settings
        where not printed.is_sum and (
            printed.age is not null
            or json_extract_string(settings.settings_json, '$.inputs.{{ name }}.unknown_age')
            = 'spread'
        )
    ),

    series as (
        select
            department,
            sex,
            sum(population order by age) filter (where age is not null) as of_known_age,
            sum(population order by population) filter (where age is null) as of_unknown_age,
            sum(se * se order by se) filter (where age is null) as unknown_variance
        from detail
        group by department, sex
    ),

    shares as (
        select
            detail.*,
            series.of_unknown_age,
            series.unknown_variance,
            case when series.of_known_age > 0 then detail.population / series.of_known_age end
                as share
        from detail
        inner join series
            on detail.department is not distinct from series.department and detail.sex = series.sex
    )

    select
        department,
        sex,
        coalesce(age, 0) as age_from,
        age_to,
        population + coalesce(share * of_unknown_age, 0) as population,
        coalesce(sqrt(coalesce(se * se, 0) + share * unknown_variance), se) as se
    from shares
    -- With no known ages to follow they stay a row for all ages, so that nobody is lost.
    where age is not null or (share is null and population > 0)
{%- endmacro %}

{# The printed totals that differ from the rows they cover by more than rounding explains.
   `cells` is a query like population_rows; a total's empty department, sex or age means all.
   Figures are rounded to one person, or in a table of thousands to its last printed digit. #}
{% macro wrong_totals(cells) -%}
    with cells as ({{ cells }}),

    rounding as (
        select
            _file,
            _scale,
            case
                when _scale <= 1 or bool_and(population % _scale = 0) then _scale
                when bool_and(population % (_scale / 10) = 0) then _scale / 10
                when bool_and(population % (_scale / 100) = 0) then _scale / 100
                else _scale / 1000
            end as unit
        from cells
        group by _file, _scale
    ),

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
            max(rounding.unit) as unit,
            sum(detail.population) as summed,
            sum(detail.parts) as parts
        from cells as totals
        inner join rounding on totals._file = rounding._file and totals._scale = rounding._scale
        inner join detail
            on
                totals.department is not distinct from detail.department
                and totals.sex is not distinct from detail.sex
                and (totals.age is null or totals.age <= detail.age)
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
    where abs(printed - summed) > unit * least((parts + 1) / 2, 1 + 2 * sqrt(parts))
{%- endmacro %}
