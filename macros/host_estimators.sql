{# The estimation macros for the models of a project that has this one as a package:

       select * from {{ census_weights.estimate_mean('works', domain='sex') }}

   Each is the body of the release's macro of that name, as a subquery. The arguments, which are SQL
   as text, take the place of its parameters. The body comes from `release_plan`, since the macros
   that write it cannot be called by their short names from another project. #}
{% macro estimate_in_project(name, arguments) -%}
    {%- set plan = ref('census_weights', 'release_plan') -%}
    {%- if not census_weights.is_built(plan) %}{{ return('(from ' ~ plan ~ ')') }}{% endif -%}
    {%- set steps = run_query('select name, source, kind from ' ~ plan).rows -%}
    {%- set statement = (steps | selectattr(0, 'eq', 'estimate_' ~ name) | first)[1] -%}
    {%- set of_user, separator, rest = statement.split('as table\n', 1)[1].partition('from query(') -%}
(
    with
    {%- for table, source, kind in steps
        if kind == 'table' and modules.re.search('\\b(from|join) ' ~ table ~ '\\b', statement) %}
    {{ table }} as not materialized (from {{ source }}){{ ',' if not loop.last }}
    {%- endfor %}

    from (
        {% for part in modules.re.split('\\b(' ~ arguments | join('|') ~ ')\\b', of_user) -%}
            {{ part if loop.index is odd else '(' ~ arguments[part] ~ '\n)' }}
        {%- endfor %}{{ separator }}{{ rest }}
    )
)
{%- endmacro %}

{% macro estimate_total(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('total', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_mean(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('mean', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_ratio(numerator_expression, denominator_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('ratio', {
        'numerator_expression': numerator_expression, 'denominator_expression': denominator_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_difference(expression, first_group, second_group, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('difference', {
        'expression': expression, 'first_group': first_group, 'second_group': second_group,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_quantile(expression, probability=0.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('quantile', {
        'expression': expression, 'probability': probability, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_table(row_expression, column_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('table', {
        'row_expression': row_expression, 'column_expression': column_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_sensitivity(expression, odds_ratio=1.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('sensitivity', {
        'expression': expression, 'odds_ratio': odds_ratio, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_total(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_total', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_mean(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_mean', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_ratio(numerator_expression, denominator_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_ratio', {
        'numerator_expression': numerator_expression, 'denominator_expression': denominator_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_difference(expression, first_group, second_group, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_difference', {
        'expression': expression, 'first_group': first_group, 'second_group': second_group,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_quantile(expression, probability=0.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_quantile', {
        'expression': expression, 'probability': probability, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_table(row_expression, column_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_table', {
        'row_expression': row_expression, 'column_expression': column_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_sensitivity(expression, odds_ratio=1.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('household_sensitivity', {
        'expression': expression, 'odds_ratio': odds_ratio, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}
