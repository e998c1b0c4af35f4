{# A total, a mean or a ratio. The records are read twice: for the estimate, then for its error. #}
{% macro stored_ratio(records, statistic) -%}
{%- set is_total = statistic == 'total' -%}
{% call over_records(records,
    as_number('numerator_expression') ~ ' as _y, ' ~ as_number('denominator_expression') ~ ' as _x'
    if statistic == 'ratio' else as_number('expression') ~ ' as _y, 1 as _x') -%}
with domains as materialized (
    select
        row_number() over () as variable,
        _domain_value as domain_value,
        count(counted_weight) as records,
        sum(counted_weight) as weighted_records,
        coalesce(sum(counted_weight * _y), 0) as total,
        nullif(sum(counted_weight * _x), 0) as divisor,
        total / divisor as ratio,
        {% if statistic == 'ratio' -%}
        count(case when _x != 0 then counted_weight end) as base_records,
        sum(case when _x != 0 then counted_weight end) as base_weight,
        {% endif -%}
        bool_and(
            counted_weight is null or {{ '_y = 0 or _y = 1' if is_total else '_y between 0 and _x' }}
        ) as is_fraction
    from (select *, case when _y + _x is not null then _weight end as counted_weight from record_values)
    group by _domain_value
),

record_deviations as (
    select
        record_values.*,
        domains.variable,
        {{ linearised('_y', 'domains.ratio', '_x') }} as deviation
    from record_values
    inner join domains on record_values._domain_value is not distinct from domains.domain_value
    where _y + _x is not null
),

household_values as materialized (
    select
        _household_key as household_key,
        variable,
        {{ 'sum(_y)' if is_total else net_sum('deviation') }} as y,
        sum(_weight * deviation * deviation) as squared_deviations,
        {% if statistic == 'ratio' -%}
        bool_or(_x != 0) as has_x,
        {% endif -%}
        bool_or(_y != 0) as has_y
    from record_deviations
    group by _household_key, variable
),

{{ stored_variance_ctes() }},

contributions as (
    select
        variable,
        sum(squared_deviations) as squared_deviations,
        {% if is_total -%}
        sum(y) as enumerated,
        {% endif -%}
        least(
            count(*) filter (where has_y)
            {%- if statistic == 'ratio' %}, count(*) filter (where has_x){% endif %}
        ) as households
    from household_values
    group by variable
),

points as materialized (
    select
        domains.variable,
        domains.domain_value,
        domains.records,
        domains.weighted_records,
        {% if statistic == 'ratio' -%}
        domains.base_records,
        domains.base_weight,
        {% endif -%}
        {{ 'false' if is_total else 'true' }} as is_mean,
        contributions.squared_deviations,
        contributions.households,
        cast(null as bigint) as denominator,
        {% if is_total -%}
        domains.variable as base,
        domains.total as estimate,
        1 as divisor,
        false as is_proportion,
        case when bool_and(domains.is_fraction) over () then contributions.enumerated end as enumerated,
        {{ typical_household(
            'pairs.product', 'pairs.variance_sum', records == 'weighted_persons', in_release=true
        ) }} as typical_household
        {%- else -%}
        cast(null as bigint) as base,
        domains.ratio as estimate,
        domains.divisor,
        bool_and(domains.is_fraction) over () as is_proportion,
        cast(null as double) as enumerated,
        cast(null as double) as typical_household
        {%- endif %}
    from domains
    left join contributions on domains.variable = contributions.variable
    left join pairs on domains.variable = pairs.variable
),

{{ error_ctes(in_release=true) }},

{% if statistic == 'ratio' -%}
-- A share is one of the records in its denominator.
{{ interval_ctes(
    records == 'weighted_persons',
    '(case when errors.is_proportion then errors.base_records else errors.records end)',
    '(case when errors.is_proportion then errors.base_weight else errors.weighted_records end)'
) }},
{% else -%}
{{ interval_ctes(records == 'weighted_persons') }},
{% endif %}

{{ stored_result() }}
{%- endcall %}
{%- endmacro %}
