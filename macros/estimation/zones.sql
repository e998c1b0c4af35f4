{# Before step 2: the totals of small zones are regressed out of a variable's sums.

   They may be too many for the lists of `variance_matrices`, which therefore leave them out. Each
   changes only the sums that its own zone's households are in, by its rows' `shares`. Without such
   totals the sums stay as they are.

   Expects the CTEs of `covariance_ctes`, and `stratum_totals`. Gives `net_stratum_totals`,
   `net_term_sums`, `regressor_sums`, and `zone_products`, which add to `pairs.product`. #}
{% macro zone_ctes(matrices) -%}
zone_parts as materialized (
    select
        control_sums.variable,
        shares.kind,
        shares.share.sum_key,
        sum(
            shares.share.of_regression_sum * control_sums.regression_sum
            + shares.share.of_variance_sum * control_sums.variance_sum
        ) as part
    from control_sums
    inner join (
        select kind, row_key, unnest(shares) as share from {{ matrices }}
        where kind like 'zone%'
    ) as shares on control_sums.control_key = shares.row_key
    group by control_sums.variable, shares.kind, shares.share.sum_key
),

-- `se_design` takes no residuals, so it uses the totals as they were before that regression.
net_stratum_totals as materialized (
    select variable, stratum, sum(gross_total) as gross_total, sum(gross_total + part) as total
    from (
        select variable, stratum, total as gross_total, 0 as part from stratum_totals
        union all
        select variable, sum_key, 0, part from zone_parts where kind = 'zone_stratum'
    )
    group by variable, stratum
),

net_term_sums as materialized (
    {{ with_zone_parts(
        'term_sums', 'term_key', {'first_sum': 'zone_first_term', 'second_sum': 'zone_second_term'}
    ) }}
),

-- A locality that met its target is a regressor too.
gross_regressor_sums as (
    select variable, control_key, regression_sum, variance_sum from control_sums

    union all

    select variable, locality_control_key, total, variance_sum
    from stratum_sums
    where locality_control_key is not null
),

regressor_sums as materialized (
    {{ with_zone_parts(
        'gross_regressor_sums',
        'control_key',
        {'regression_sum': 'zone_regression_sum', 'variance_sum': 'zone_variance_sum'}
    ) }}
),

zone_products as (
    select
        both_ways.variable,
        both_ways.other,
        both_ways.times * control_sums.regression_sum * zone_parts.part as product
    from both_ways
    inner join zone_parts
        on both_ways.summed = zone_parts.variable and zone_parts.kind = 'zone_product'
    inner join control_sums
        on both_ways.regressed = control_sums.variable and zone_parts.sum_key = control_sums.control_key
)
{%- endmacro %}

{# `sums` by variable and `key`, with the `zone_parts` of each column's kind added. #}
{% macro with_zone_parts(sums, key, kinds) -%}
    select variable, {{ key }}{% for column in kinds %}, sum({{ column }}) as {{ column }}{% endfor %}
    from (
        select variable, {{ key }}, {{ kinds | join(', ') }} from {{ sums }}

        union all

        select
            variable,
            sum_key
            {%- for kind in kinds.values() %},
            case when kind = '{{ kind }}' then part else 0 end
            {%- endfor %}
        from zone_parts
        where kind in ('{{ kinds.values() | join("', '") }}')
    )
    group by variable, {{ key }}
{%- endmacro %}
