{# A share, and what it would be if the omitted had other odds than the weights impute to them. #}
{% macro stored_sensitivity(records) -%}
{% call over_records(records, as_number('expression') ~ ' as _y', 'odds_ratio') -%}
with request as materialized (
    select case
        when argument > 0 and isfinite(argument)
            then greatest(argument, 1 / argument)
        else error('The odds ratio must be a number above 0, such as 1.5.')
    end as factor
    from arguments
),

domains as materialized (
    select
        row_number() over () as variable,
        _domain_value as domain_value,
        case
            when min(_y) >= 0 and max(_y) <= 1 then sum(_weight * _y) / sum(_weight)
            else error('The expression must be a condition, such as years_of_schooling < 12.')
        end as estimate,
        greatest(sum(_weight - 1), 0) / sum(_weight) as omitted,
        case when sum(_weight - 1) > 1e-9 then sum((_weight - 1) * _y) / sum(_weight - 1) end
            as omitted_share
    from record_values
    where _y is not null
    group by _domain_value
    {{ stop_where('not exists (select 1 from record_values where _y is not null)', no_records()) }}
),

-- Weights below 1 can impute a share outside 0 to 1, which has no odds. The estimate stands in.
imputed as (
    select
        domains.*,
        request.factor,
        case when omitted_share between 0 and 1 then omitted_share else estimate end as p
    from domains
    cross join request
    where domains.variable is not null
)

select
    cast(domain_value as varchar) as domain_value,
    estimate,
    estimate + omitted * (p / (p + (1 - p) * factor) - p) as low,
    estimate + omitted * (p * factor / (p * factor + 1 - p) - p) as high,
    omitted_share
from imputed
order by imputed.domain_value
{%- endcall %}
{%- endmacro %}
