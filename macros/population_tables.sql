{# The rows of a population table, with `is_sum` true for its printed totals and for age groups
   that finer rows fill exactly, such as 5-9 above the ages 5 to 9. A row that is no sum and has
   no `age` holds the persons of unknown age. #}
{% macro population_rows(relation) -%}
    with cells as (
        select
            rowid as cell,
            _file,
            _row,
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

{# `department_totals` in the form of population_rows. #}
{% macro department_rows(relation) -%}
    select
        rowid as cell, _file, _row, _is_total, _scale, department, null::varchar as sex,
        case when not _is_total then 0 end as age, null::integer as age_to, 999 as last_age,
        population, _is_total as is_sum
    from {{ relation }}
{%- endmacro %}

{# The largest share of a printed total that `unlisted: spread` takes for persons whom no row lists.
   A wider gap is a missing row, or the total of a larger area. #}
{% macro most_unlisted() -%}
    0.1
{%- endmacro %}

{# The setting `key` of the input `name`. #}
{% macro table_setting(name, key) -%}
    (
        select json_extract_string(settings.settings_json, '$.inputs.{{ name }}.{{ key }}')
        from {{ ref('census_weights', 'settings') }} as settings
    )
{%- endmacro %}

{# The rows of `cells`, a query like population_rows, that are no sums. Under `unlisted: spread`
   they are raised in proportion to each printed total that exceeds them, the narrowest first.
   `levels` lists the columns that such totals may be given by. #}
{% macro raised_to_totals(cells, name, levels) -%}
    with cells as ({{ cells }}),

    totals as (
        select department, sex, age, last_age, max(population) as population
        from cells
        where _is_total and {{ table_setting(name, 'unlisted') }} = 'spread'
        group by department, sex, age, last_age
    ),

    raised_0 as materialized (select * from cells where not is_sum)

    {%- for level in levels %},
    {%- set covers -%}
        totals.last_age = {{ 'parts.last_age' if 'age' in level else 999 }}
        {%- for column in ('department', 'sex', 'age') %}
            and totals.{{ column }} {{ '= parts.' ~ column if column in level else 'is null' }}
        {%- endfor %}
    {%- endset %}

    raised_{{ loop.index }} as materialized (
        select parts.* replace (parts.population * greatest(1, totals.factor) as population)
        from raised_{{ loop.index0 }} as parts
        left join (
            select
                totals.* exclude (population),
                max(totals.population) / nullif(sum(parts.population order by parts.population), 0)
                    as factor
            from totals
            inner join raised_{{ loop.index0 }} as parts on {{ covers }}
            group by all
        ) as totals on {{ covers }}
    )
    {%- endfor %}

    select * from raised_{{ levels | length }}
{%- endmacro %}

{# The input `name`, a population table, without its totals and subtotals. Each age takes its share
   of the persons of unknown age, and of their variance, unless `unknown_age` is drop. #}
{% macro population_detail(name) -%}
    {%- set levels = [
        ['department', 'age'], ['sex', 'age'], ['age'],
        ['department', 'sex'], ['department'], ['sex'], []
    ] -%}
    with detail as (
        select *
        from ({{ raised_to_totals(population_rows(checked_input(name)), name, levels) }})
        where age is not null or {{ table_setting(name, 'unknown_age') }} = 'spread'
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
   Figures are rounded to one person, or in a table of thousands to its last printed digit.
   A total below its rows may be a subtotal: one of several, or that of the rows beside it. #}
{% macro wrong_totals(cells, name) -%}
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
            case when grouping(one_sex) = 0 then one_sex end as sex,
            age,
            last_age,
            count(*) as parts,
            count(population) as readable_parts,
            sum(population) as population
        from (
            select *, coalesce(department, '') as place, coalesce(sex, '') as one_sex
            from cells
            where not is_sum
        )
        group by cube (place, one_sex), age, last_age
    ),

    compared as (
        select
            totals.cell,
            totals._file,
            totals._row,
            totals._is_total,
            totals.department,
            totals.sex,
            totals.age,
            totals.age_to,
            totals.last_age,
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
        group by all
        having sum(detail.parts) = sum(detail.readable_parts)
    ),

    differing as (
        select * from compared
        window alike as (partition by _is_total, department, sex, age, last_age)
        qualify
            abs(printed - summed) > {{ rounding_margin('unit', 'parts') }}
            and not (
                _is_total and printed < summed and (
                    printed < max(printed) over alike
                    or abs(sum(printed) over alike - summed)
                    <= {{ rounding_margin('unit', 'parts') }}
                )
            )
    ),

    runs as (
        select
            totals.cell,
            totals.printed,
            totals.unit,
            sum(parts.population) over outwards as summed,
            count(*) over outwards as parts
        from differing as totals
        inner join cells as parts
            on
                totals._file = parts._file and totals._row != parts._row
                and coalesce(totals.department = parts.department, true)
                and coalesce(totals.sex = parts.sex, true)
                and (totals.age is null or totals.age <= parts.age)
                and totals.last_age >= parts.last_age
        where totals._is_total and totals.printed < totals.summed and not parts.is_sum
        window outwards as (
            partition by totals.cell, parts._row > totals._row
            order by abs(parts._row - totals._row)
        )
    )

    select
        _file,
        concat_ws(
            ' ', department, sex, coalesce(age || coalesce('-' || age_to, '+'), 'total')
        ) as row_key,
        format('{:,.1f} printed, {:,.1f} summed', printed, summed) as value,
        _is_total and printed - summed between 0 and printed * {{ most_unlisted() }} as has_unlisted
    from differing
    where
        not (has_unlisted and {{ table_setting(name, 'unlisted') }} = 'spread')
        and cell not in (
            select runs.cell from runs
            where
                abs(runs.printed - runs.summed) <= {{ rounding_margin('runs.unit', 'runs.parts') }}
        )
{%- endmacro %}

{# How far rounding each of `parts` figures to `unit` can take their sum from its rounded total. #}
{% macro rounding_margin(unit, parts) -%}
    {{ unit }} * least(({{ parts }} + 1) / 2, 1 + 2 * sqrt({{ parts }}))
{%- endmacro %}
