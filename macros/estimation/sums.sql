{# Step 1 of every standard error: sums over the households that a variable has.

   A variable is a value y per household: a count, an amount or a linearised ratio, in one domain.
   `values` has a row per household and variable, and may leave out the zeros. `keys` are the
   columns that name the variable. docs/reference/standard-errors.md has the notation. #}

{# A table that estimates rest on: dbt's relation, or its bare name inside a release. #}
{% macro estimation_table(name, in_release) -%}
    {{ name if in_release else ref('census_weights', name) }}
{%- endmacro %}

{# `values` with each household's weights. #}
{% macro weighted_values(values, households) -%}
    select
        household_values.*,
        households.stratum,
        households.locality_control_key,
        households.weight,
        households.regression_weight,
        households.square_factor * households.weight * households.weight as design_weight,
        households.residual_factor * households.weight * households.weight as variance_weight,
        households.first_slope,
        households.second_slope
    from {{ values }} as household_values
    inner join {{ households }} as households
        on household_values.household_key = households.household_key
{%- endmacro %}

{# The matrix x, a row per entry. #}
{% macro control_values(cells, further) -%}
    select household_key, cell_key as control_key, cast(members as double) as value from {{ cells }}
    union all
    select household_key, control_key, value from {{ further }}
{%- endmacro %}

{# Aggregates of weighted values by stratum and locality: E = Σ w y, and Σ h w² y. #}
{% macro stratum_aggregates() -%}
    sum(weight * y) as total,
    sum(variance_weight * y) as variance_sum
{%- endmacro %}

{# By control: t = Σ q x y, and Σ h w² x y. #}
{% macro control_sums(weighted, controls, keys) -%}
    select
        {{ keys }},
        controls.control_key,
        sum(weighted.regression_y * controls.value) as regression_sum,
        sum(weighted.variance_y * controls.value) as variance_sum
    from (
        select *, regression_weight * y as regression_y, variance_weight * y as variance_y
        from {{ weighted }}
    ) as weighted
    inner join {{ controls }} as controls on weighted.household_key = controls.household_key
    group by {{ keys }}, controls.control_key
{%- endmacro %}

{# By term of the fitted propensity: G = Σ slope z w y, for each of its two regressions. #}
{% macro term_sums(weighted, terms, keys) -%}
    select
        {{ keys }},
        terms.term_key,
        sum(weighted.first_slope * weighted.weight * weighted.y * terms.value) as first_sum,
        sum(weighted.second_slope * weighted.weight * weighted.y * terms.value) as second_sum
    from {{ weighted }} as weighted
    inner join {{ terms }} as terms on weighted.household_key = terms.household_key
    where weighted.y != 0
    group by {{ keys }}, terms.term_key
{%- endmacro %}

{# y − R x, which is zero where rounding error alone would tell the two apart. #}
{% macro linearised(y, ratio, x) -%}
    case
        when abs({{ y }} - {{ ratio }} * {{ x }}) > 1e-11 * abs({{ y }})
            then {{ y }} - {{ ratio }} * {{ x }}
        else 0
    end
{%- endmacro %}

{# An aggregate: the sum of deviations, which is zero where they cancel but for rounding error. #}
{% macro net_sum(deviation) -%}
    case
        when abs(sum({{ deviation }})) > 1e-11 * sum(abs({{ deviation }})) then sum({{ deviation }})
        else 0
    end
{%- endmacro %}
