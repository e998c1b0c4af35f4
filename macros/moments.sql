{# The first half of every estimate: sums over the rows that a domain has.

   `values` has one row per household and value of the columns `keys`, and a column per variable
   with the household's total of it. Each of `variables` gives its `key`, its column `y`, the
   column `x` of its denominator and, if it counts an estimate's records, the column `records`.
   Gives the CTEs `<name>_strata` and `<name>_controls`, with a row per variable. #}
{% macro moment_ctes(name, values, keys, variables, tables) -%}
{%- set keys = keys | join(', ') -%}
{{ name }}_weighted as not materialized (
    select
        household_values.*,
        households.stratum,
        households.locality_control_key,
        households.weight,
        households.regression_weight,
        households.square_factor * households.weight * households.weight as lever
    from {{ values }} as household_values
    inner join {{ tables.variance_households }} as households
        on household_values.household_key = households.household_key
),

{{ name }}_strata as materialized (
    select {{ keys }}, stratum, locality_control_key, unnest(sums, recursive := true)
    from (
        select {{ keys }}, stratum, locality_control_key, [
            {%- for variable in variables %}
            struct_pack(
                variable := {{ variable.key }},
                total := sum(weight * {{ variable.y }}),
                levered := sum(lever * {{ variable.y }}),
                squares := sum(lever * {{ variable.y }} * {{ variable.y }}),
                products := sum(lever * {{ variable.y }} * {{ variable.x }}),
                {% if variable.records -%}
                records := cast(sum({{ variable.records }}) as bigint),
                households := count(nullif({{ variable.records }}, 0))
                {%- else -%}
                records := cast(0 as bigint),
                households := cast(0 as bigint)
                {%- endif %}
            ){{ ',' if not loop.last }}
            {%- endfor %}
        ] as sums
        from {{ name }}_weighted
        group by {{ keys }}, stratum, locality_control_key
    )
),

{{ name }}_controls as materialized (
    select {{ keys }}, cell_key as control_key, unnest(sums, recursive := true)
    from (
        select {{ keys }}, cell_key, [
            {%- for variable in variables %}
            struct_pack(
                variable := {{ variable.key }},
                regressed := sum(regression_weight * members * {{ variable.y }}),
                levered := sum(lever * members * {{ variable.y }})
            ){{ ',' if not loop.last }}
            {%- endfor %}
        ] as sums
        from {{ name }}_weighted as weighted
        inner join {{ tables.household_controls }} as controls
            on weighted.household_key = controls.household_key
        group by {{ keys }}, cell_key
    )

    union all

    select {{ keys }}, locality_control_key, variable, sum(total), sum(levered)
    from {{ name }}_strata
    where locality_control_key is not null
    group by {{ keys }}, locality_control_key, variable
)
{%- endmacro %}
