{# The smallest value whose cumulative weight reaches the probability. Woodruff's interval is that
   of the share of records at or below it, read back through the weighted distribution. #}
{% macro stored_quantile(records) -%}
{%- set of_persons = records == 'weighted_persons' -%}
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
        domains.weighted_records * domains.share_reached * (1 - domains.share_reached) as squared_deviations,
        contributions.households,
        cast(null as bigint) as denominator,
        cast(null as bigint) as base
    from domains
    inner join (
        select variable, count(*) as households from household_values group by variable
    ) as contributions on domains.variable = contributions.variable
),

{{ error_ctes(in_release=true) }},

-- The share at or below the largest value is 1 and has no error. That of a share as large as the
-- probability, in whole households, stands in.
shares as (
    select
        errors.*,
        errors.share_reached > 1 - 1e-12 as is_largest,
        case
            when is_largest then sqrt(
                errors.share * (1 - errors.share) * {{ household_size(of_persons) }}
                * greatest(1 / errors.records - 1 / errors.weighted_records, 0)
            )
            else errors.se
        end as share_se,
        {{ unseen_share('errors.records', 'errors.weighted_records', of_persons) }} as unseen_share,
        case
            when (errors.se > 0 or is_largest)
                and {{ is_few('2 * errors.records * least(errors.share, 1 - errors.share)', of_persons) }}
                then unseen_share / (1 - unseen_share)
            else 0
        end as unseen_odds,
        errors.share - {{ margin('share_se', '(1 - errors.share) * unseen_odds') }} as published_low,
        errors.share + {{ margin('share_se', 'errors.share * unseen_odds') }} as published_high,
        -- R `survey` centres its interval on the share reached, which ties put above the probability.
        errors.estimate - options.critical_value * errors.se_design as design_low,
        errors.estimate + options.critical_value * errors.se_design as design_high,
        2 * options.critical_value as width
    from errors
    cross join options
),

limits as (
    select
        shares.variable,
        min(distribution.value) as smallest,
        max(distribution.value) as largest,
        {% for end in ('published_low', 'published_high', 'design_low', 'design_high') -%}
        coalesce({{ value_reaching('shares.' ~ end) }}, largest) as {{ end }},
        {% endfor -%}
        -- The missed may lie beyond every record. The distribution is mirrored at its ends, and
        -- reaches at least a standard deviation of its values beyond them.
        stddev_pop(distribution.value) as step,
        smallest - greatest({{ value_reaching('-shares.published_low') }} - smallest, step) as below,
        largest + greatest(largest - {{ value_reaching('2 - shares.published_high') }}, step) as above
    from distribution
    inner join shares on distribution.domain_value is not distinct from shares.domain_value
    group by shares.variable
),

intervals as (
    select
        shares.domain_value,
        shares.records,
        shares.households,
        shares.deff,
        shares.unseen_share,
        shares.quantile as estimate,
        case
            when shares.published_low > 0 then limits.published_low
            when limits.smallest >= 0 then greatest(limits.below, 0)
            else limits.below
        end as ci_low,
        case when shares.published_high > 1 then limits.above else limits.published_high end as ci_high,
        (ci_high - ci_low) / shares.width as se,
        (limits.design_high - limits.design_low) / shares.width as se_design,
        false as is_mean,
        -- Benchmarks or certainty units can fix a quantile, as they do the median age. Ties cannot.
        ci_low = ci_high and (shares.se > 0 or shares.is_largest) as has_no_spread
    from shares
    inner join limits on shares.variable = limits.variable
),

{{ stored_result() }}
{%- endcall %}
{%- endmacro %}

{# An aggregate of `distribution`. A share that only rounding error keeps out counts as reached. #}
{% macro value_reaching(share) -%}
    min(distribution.value) filter (where distribution.share_reached >= {{ share }} - 1e-12)
{%- endmacro %}
