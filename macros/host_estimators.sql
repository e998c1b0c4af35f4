{# The estimation macros for the models of a project that has this one as a package:

       select * from {{ census_weights.estimate_mean('works', domain='sex') }}

   Each is the body of the release's macro of that name, as a subquery. The arguments, which are SQL
   as text, take the place of its parameters, and refs that of the release's tables. #}
{% macro estimate_in_project(name, unit, arguments) -%}
    {%- set body = census_weights.estimator_body(name, 'weighted_' ~ unit ~ 's') -%}
    {%- set of_user, separator, rest = body.partition('select * from query(') -%}
    {%- set tables = census_weights.published_tables() -%}
(
    with
    {%- for table in tables if modules.re.search('\\b(from|join) ' ~ table ~ '\\b', body) %}
    {{ table }} as not materialized (from {{ ref('census_weights', table) }}){{ ',' if not loop.last }}
    {%- endfor %}

    from (
        {% for part in modules.re.split('\\b(' ~ arguments | join('|') ~ ')\\b', of_user) -%}
            {{ part if loop.index is odd else '(' ~ arguments[part] ~ '\n)' }}
        {%- endfor %}{{ separator }}{{ rest }}
    )
)
{%- endmacro %}

{% macro estimate_total(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('total', 'person', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_mean(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('mean', 'person', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_ratio(numerator_expression, denominator_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('ratio', 'person', {
        'numerator_expression': numerator_expression, 'denominator_expression': denominator_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_difference(expression, first_group, second_group, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('difference', 'person', {
        'expression': expression, 'first_group': first_group, 'second_group': second_group,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_quantile(expression, probability=0.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('quantile', 'person', {
        'expression': expression, 'probability': probability, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_table(row_expression, column_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('table', 'person', {
        'row_expression': row_expression, 'column_expression': column_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_sensitivity(expression, odds_ratio=1.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('sensitivity', 'person', {
        'expression': expression, 'odds_ratio': odds_ratio, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_total(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('total', 'household', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_mean(expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('mean', 'household', {
        'expression': expression, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_ratio(numerator_expression, denominator_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('ratio', 'household', {
        'numerator_expression': numerator_expression, 'denominator_expression': denominator_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_difference(expression, first_group, second_group, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('difference', 'household', {
        'expression': expression, 'first_group': first_group, 'second_group': second_group,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_quantile(expression, probability=0.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('quantile', 'household', {
        'expression': expression, 'probability': probability, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_table(row_expression, column_expression, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('table', 'household', {
        'row_expression': row_expression, 'column_expression': column_expression,
        'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}

{% macro estimate_household_sensitivity(expression, odds_ratio=1.5, domain="'all'", subset='true') -%}
    {{ census_weights.estimate_in_project('sensitivity', 'household', {
        'expression': expression, 'odds_ratio': odds_ratio, 'domain': domain, 'subset': subset,
    }) }}
{%- endmacro %}
