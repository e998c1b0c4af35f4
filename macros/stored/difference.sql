{# The mean of the first group less that of the second. Both are linearised into one variable, so
   its variance holds their covariance, also where they overlap or share households. #}
{% macro stored_difference(records) -%}
{%- set of_persons = records == 'weighted_persons' -%}
{% call over_records(records, as_number('expression') ~ ' as _y, '
    ~ 'coalesce(cast(first_group as boolean), false) as _in_first, '
    ~ 'coalesce(cast(second_group as boolean), false) as _in_second') -%}
with means as materialized (
    select
        row_number() over () as variable,
        _domain_value as domain_value,
        {% for group in ('first', 'second') -%}
        sum(case when _in_{{ group }} and _y is not null then _weight end) as {{ group }}_size,
        sum(case when _in_{{ group }} then _weight * _y end) / {{ group }}_size as {{ group }}_mean,
        count(case when _in_{{ group }} then _y end) as {{ group }}_records,
        {% endfor -%}
        count(_y) as records,
        sum(case when _y is not null then _weight end) as weighted_records,
        stddev_pop(_y) as standard_deviation,
        bool_and(_y between 0 and 1) as is_fraction
    from record_values
    where _in_first or _in_second
    group by _domain_value
),

domains as materialized (
    select * from means
    {% for group in ('first', 'second') -%}
    {{ stop_where(
        'not exists (select 1 from means where ' ~ group ~ '_size > 0)',
        'The ' ~ group ~ ' group has no record with a value. Check its condition, and `subset`; '
        ~ "text is compared exactly, as in sex = 'male'."
    ) }}
    {% endfor %}
),

record_deviations as (
    select
        record_values.*,
        domains.variable,
        {% for group in ('first', 'second') -%}
        {{ '-' if group == 'second' }} case
            when _in_{{ group }}
                then {{ linearised('_y', 'domains.' ~ group ~ '_mean', '1') }} / domains.{{ group }}_size
            else 0
        end
        {% endfor %} as deviation
    from record_values
    inner join domains on record_values._domain_value is not distinct from domains.domain_value
    where _y is not null and (_in_first or _in_second)
),

household_values as materialized (
    select
        _household_key as household_key,
        variable,
        {{ net_sum('deviation') }} as y,
        sum(_weight * deviation * deviation) as squared_deviations,
        bool_or(_in_first) as has_first,
        bool_or(_in_second) as has_second,
        bool_or(_y != 0) as has_y
    from record_deviations
    group by _household_key, variable
),

{{ stored_variance_ctes() }},

contributions as (
    select
        variable,
        sum(squared_deviations) as squared_deviations,
        least(
            count(*) filter (where has_first),
            count(*) filter (where has_second),
            count(*) filter (where has_y)
        ) as households
    from household_values
    group by variable
),

points as materialized (
    select
        domains.*,
        contributions.squared_deviations,
        contributions.households,
        domains.first_mean - domains.second_mean as estimate,
        case when estimate is not null then 1 end as divisor,
        cast(null as bigint) as denominator,
        cast(null as bigint) as base,
        bool_and(domains.is_fraction) over () as is_of_shares
    from domains
    left join contributions on domains.variable = contributions.variable
),

{{ error_ctes(in_release=true) }},

allowances as (
    select
        errors.*,
        errors.squared_deviations = 0 as has_no_spread,
        {% for group in ('first', 'second') -%}
        {%- set own = 'errors.' ~ group -%}
        {{ unseen_share(own ~ '_records', own ~ '_size', of_persons) }} as {{ group }}_unseen_share,
        {{ unseen_moves(group ~ '_', own ~ '_mean', 'errors.is_of_shares', own ~ '_records', of_persons) }},
        {% endfor -%}
        greatest(first_unseen_share, second_unseen_share) as unseen_share,
        errors.estimate - {{ margin('errors.se', 'sqrt(power(first_fall, 2) + power(second_rise, 2))') }}
            as low,
        errors.estimate + {{ margin('errors.se', 'sqrt(power(first_rise, 2) + power(second_fall, 2))') }}
            as high
    from errors
    cross join options
),

intervals as (
    select
        *,
        true as is_mean,
        case when is_of_shares and low < -1 then -1 else low end as ci_low,
        case when is_of_shares and high > 1 then 1 else high end as ci_high
    from allowances
),

{{ stored_result() }}
{%- endcall %}
{%- endmacro %}
