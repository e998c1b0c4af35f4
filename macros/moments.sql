{# The first half of every estimate: sums over the rows that a domain has.

   Expects a CTE `household_values` (variable, domain_value, household_key, y, x, records), where y
   is the household's total of the variable and x that of its denominator. Rows with y = 0 may be
   left out unless they count records. Gives the CTEs `stratum_sums` and `control_sums`.
   `tables` maps each supporting table to its name here. #}
{% macro moment_ctes(tables) -%}
weighted_values as not materialized (
    select
        household_values.*,
        households.stratum,
        households.locality_control_key,
        households.weight,
        households.regression_weight * household_values.y as regressed,
        households.square_factor * households.weight * households.weight * household_values.y
            as levered
    from household_values
    inner join {{ tables.variance_households }} as households
        on household_values.household_key = households.household_key
),

stratum_sums as materialized (
    select
        variable,
        domain_value,
        stratum,
        locality_control_key,
        sum(weight * y) as total,
        sum(y) as unweighted,
        sum(levered) as levered,
        sum(levered * y) as squares,
        sum(levered * x) as products,
        sum(records) as records,
        count(nullif(records, 0)) as households
    from weighted_values
    group by variable, domain_value, stratum, locality_control_key
),

control_sums as materialized (
    select
        weighted_values.variable,
        weighted_values.domain_value,
        controls.cell_key as control_key,
        sum(weighted_values.regressed * controls.members) as regressed,
        sum(weighted_values.levered * controls.members) as levered
    from weighted_values
    inner join {{ tables.household_controls }} as controls
        on weighted_values.household_key = controls.household_key
    where weighted_values.y != 0
    group by weighted_values.variable, weighted_values.domain_value, controls.cell_key

    union all

    select
        variable,
        domain_value,
        locality_control_key as control_key,
        sum(total) as regressed,
        sum(levered) as levered
    from stratum_sums
    where locality_control_key is not null
    group by variable, domain_value, locality_control_key
)
{%- endmacro %}
