{# The smallest value whose cumulative weight reaches the probability. Woodruff's interval is that
   of the share of records at or below it, read back through the weighted distribution. #}
{% macro stored_quantile(records) -%}
{% call over_records(records, as_number('expression') ~ ' as _y', 'probability') -%}
with request as materialized (
    select case
        when argument > 0 and argument < 1
            then argument
        else error('The probability must lie between 0 and 1, both excluded: 0.5 is the median.')
    end as share
    from arguments
),

frequencies as (
    select _domain_value as domain_value, _y as value, sum(_weight) as weight, count(*) as records
    from record_values
    where _y is not null
    group by _domain_value, _y
),

distribution as materialized (
    select
        *,
        sum(weight) over (partition by domain_value order by value rows unbounded preceding)
        / sum(weight) over (partition by domain_value) as share_reached
    from frequencies
),

domains as materialized (
    select
        row_number() over () as variable,
        distribution.domain_value,
        sum(distribution.records) as records,
        sum(distribution.weight) as weighted_records,
        min(request.share) as share,
        {{ value_reaching('request.share') }} as quantile,
        min(distribution.share_reached)
        filter (where distribution.share_reached >= request.share - 1e-12) as share_reached
    from distribution
    cross join request
    group by distribution.domain_value
    {{ stop_where('not exists (select 1 from distribution)', no_records()) }}
),

household_values as materialized (
    select
        record_values._household_key as household_key,
        domains.variable,
        {{ linearised(
            'sum(cast(_y <= domains.quantile as double))', 'min(domains.share_reached)', 'count(*)'
        ) }} as y
    from record_values
    inner join domains on record_values._domain_value is not distinct from domains.domain_value
    where _y is not null
    group by record_values._household_key, domains.variable
),

{{ stored_variance_ctes() }},

points as materialized (
    select
        domains.*,
        domains.share_reached as estimate,
        domains.weighted_records as divisor,
        domains.weighted_records * domains.share_reached * (1 - domains.share_reached) as spread,
        contributions.households,
        cast(null as bigint) as denominator,
        cast(null as bigint) as base
    from domains
    inner join (
        select variable, count(*) as households from household_values group by variable
    ) as contributions on domains.variable = contributions.variable
),

{{ error_ctes(in_release=true) }},

-- R `survey` centres the design's interval on the share reached, which ties put above the
-- probability. The published one is centred on the probability, so that it can go below the tie.
limits as (
    select
        errors.variable,
        max(distribution.value) as largest,
        {% for name, centre, error in [
            ('published', 'errors.share', 'errors.se'), ('design', 'errors.estimate', 'errors.se_design'),
        ] -%}
        {{ value_reaching(centre ~ ' - options.critical_value * ' ~ error) }} as {{ name }}_low,
        coalesce({{ value_reaching(centre ~ ' + options.critical_value * ' ~ error) }}, largest)
            as {{ name }}_high,
        {% endfor -%}
        2 * min(options.critical_value) as width
    from distribution
    inner join errors on distribution.domain_value is not distinct from errors.domain_value
    cross join options
    group by errors.variable
),

intervals as (
    select
        errors.domain_value,
        errors.records,
        errors.households,
        errors.deff,
        errors.quantile as estimate,
        limits.published_low as ci_low,
        limits.published_high as ci_high,
        (limits.published_high - limits.published_low) / limits.width as se,
        (limits.design_high - limits.design_low) / limits.width as se_design
    from errors
    inner join limits on errors.variable = limits.variable
),

{{ stored_result() }}
{%- endcall %}
{%- endmacro %}

{# An aggregate of `distribution`. A share that only rounding error keeps out counts as reached. #}
{% macro value_reaching(share) -%}
    min(distribution.value) filter (where distribution.share_reached >= {{ share }} - 1e-12)
{%- endmacro %}
