{# The statements that store the estimation macros in a release.

   They keep to DuckDB 1.2's SQL. Aliases beside the user's expressions begin with `_`, which no
   column of a release does. #}
{% macro stored_estimators() %}
    {% set statements = [] %}
    {% for prefix, records in [('', 'weighted_persons'), ('household_', 'weighted_households')] %}
        {% for name, parameters, body in [
            ('total', 'expression', stored_ratio(records, 'total')),
            ('mean', 'expression', stored_ratio(records, 'mean')),
            ('ratio', 'numerator_expression, denominator_expression', stored_ratio(records, 'ratio')),
            ('difference', 'expression, first_group, second_group', stored_difference(records)),
            ('quantile', 'expression, probability := 0.5', stored_quantile(records)),
            ('table', 'row_expression, column_expression', stored_table(records)),
            ('sensitivity', 'expression, odds_ratio := 1.5', stored_sensitivity(records)),
        ] %}
            {% do statements.append('create macro estimate_' ~ prefix ~ name ~ '(' ~ parameters
                ~ ", domain := 'all', subset := true) as table\n" ~ body) %}
        {% endfor %}
    {% endfor %}
    {{ return(statements) }}
{% endmacro %}

{# A macro's body: the CTEs `record_values` and `arguments`, which hold all that the user wrote,
   and then the query of the `call` block. That is stored as text, because DuckDB 1.2 does not
   see `materialized` in a query that a later version stored, and would repeat every CTE. #}
{% macro over_records(records, columns, arguments='null') -%}
with record_values as not materialized (
    select
        household_key as _household_key,
        weight as _weight,
        domain as _domain_value,
        {{ columns }}
    from {{ records }}
    where subset
),

arguments as (select cast({{ arguments }} as double) as argument)

select * from query({{ text_literal(caller()) }})
{%- endmacro %}

{% macro as_number(expression) -%}
    nullif(cast({{ expression }} as double), 'nan')
{%- endmacro %}

{# Completes a CTE with a column `variable`, so that the query stops where `condition` holds. #}
{% macro stop_where(condition, sentence) -%}
    union all by name
    select cast(error({{ text_literal(sentence) }}) as bigint) as variable
    where {{ condition }}
{%- endmacro %}

{% macro no_records() -%}
    No record has a value. Check the expression, and widen `subset`.
{%- endmacro %}

{# From `household_values` (household_key, variable, y) to the sums of step 1, whose names begin
   with `prefix`. #}
{% macro stored_sum_ctes(prefix='') -%}
weighted as not materialized ({{ weighted_values('household_values', 'variance_households') }}),

x as not materialized ({{ control_values('household_controls', 'household_control_values') }}),

{{ prefix }}stratum_sums as materialized (
    select
        variable,
        stratum,
        locality_control_key,
        {{ stratum_aggregates() }},
        sum(design_weight * y * y) as design_square,
        sum(variance_weight * y * y) as square
    from weighted
    group by variable, stratum, locality_control_key
),

{{ prefix }}control_sums as materialized (
    {{ control_sums('(select * from weighted where y != 0)', 'x', 'variable') }}
),

{{ prefix }}term_sums as materialized ({{ term_sums('weighted', 'household_terms', 'variable') }})
{%- endmacro %}

{# From `household_values` to the `covariances` of each variable with itself. #}
{% macro stored_variance_ctes() -%}
{{ stored_sum_ctes() }},

pairs as materialized (
    select
        variable,
        variable as other,
        sum(design_square) as design_product,
        sum(square) as product,
        sum(variance_sum) as variance_sum
    from stratum_sums
    group by variable
),

{{ covariance_ctes(in_release=true) }}
{%- endmacro %}

{# From `intervals` to the result, a row per domain value. #}
{% macro stored_result() -%}
{{ quality_ctes(in_release=true) }}

select
    cast(estimates.domain_value as varchar) as domain_value,
    {{ estimate_columns() }}
from estimates
order by estimates.domain_value
{%- endmacro %}
