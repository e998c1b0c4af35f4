{# Step 3: from covariances to standard errors, intervals and quality. #}

{# Expects `covariances`, `stratum_totals` and a CTE `points`, a row per estimate, with
     variable, estimate, divisor   the estimate varies as the variable's total over the divisor
     denominator                   in a ratio that is not linearised yet, the variable that divides
     base                          of a total, the variable whose strata are those of the domain
     records, weighted_records     n and N
     squared_deviations            Σ w (z − mean z)² over the records, for the design effect.
   Gives `errors`: those columns, with se, se_design and deff. #}
{% macro error_ctes(in_release=false) -%}
options as materialized (select * from {{ estimation_table('variance_settings', in_release) }}),

lonely_strata as materialized (
    select
        stratum_totals.variable,
        sum(strata.households) as households,
        sum(case when strata.households = 1 then strata.square_factor else 0 end) as factor,
        sum(case when strata.households = 1 then strata.square_factor * stratum_totals.total else 0 end)
            as total
    from stratum_totals
    inner join {{ estimation_table('variance_strata', in_release) }} as strata
        on stratum_totals.stratum = strata.stratum
    inner join options on options.centres_lonely_strata
    group by stratum_totals.variable
),

-- A ratio R = Y / X varies as (y − R x) / X.
variances as (
    select
        points.*,
        {% for part, sign in [('design', '-'), ('published', '-'), ('magnitude', '+')] -%}
        coalesce(yy.{{ part }}, 0)
        {{ sign }} 2 * coalesce({{ 'abs' if sign == '+' }}(points.estimate) * yx.{{ part }}, 0)
        + coalesce(power(points.estimate, 2) * xx.{{ part }}, 0) as {{ part }},
        {% endfor -%}
        -- What centring lone households on the grand mean of w y adds to their squares.
        coalesce(
            power(points.estimate / domain_strata.households, 2) * domain_strata.factor
            - 2 * points.estimate / domain_strata.households * own_strata.total,
            0
        ) as recentring
    from points
    left join covariances as yy on points.variable = yy.variable and points.variable = yy.other
    left join covariances as yx on points.variable = yx.variable and points.denominator = yx.other
    left join covariances as xx
        on points.denominator = xx.variable and points.denominator = xx.other
    left join lonely_strata as domain_strata on points.base = domain_strata.variable
    left join lonely_strata as own_strata on points.variable = own_strata.variable
),

-- Expanded squares cancel only to rounding error, so what is left below that is zero.
errors as materialized (
    select
        * exclude (design, published, magnitude, recentring),
        sqrt(case when published > 1e-13 * magnitude then published else 0 end) / abs(divisor) as se,
        sqrt(case when design + recentring > 1e-13 * magnitude then design + recentring else 0 end)
        / abs(divisor) as se_design,
        case
            when squared_deviations > 0 and records > 1 and weighted_records > records * (1 + 1e-9)
                then power(se_design * divisor, 2) * (records - 1) / (weighted_records - records) / squared_deviations
        end as deff
    from variances
)
{%- endmacro %}

{# Expects `errors`, with is_mean, is_proportion and, for a count, `enumerated` and
   `typical_household`, what one household adds to it; both are null otherwise. Gives `intervals`,
   with ci_low and ci_high. `records` and `weighted` are those that a share is taken of. #}
{% macro interval_ctes(of_persons, records='errors.records', weighted='errors.weighted_records') -%}
allowances as (
    select
        errors.*,
        errors.is_mean and errors.squared_deviations = 0 as has_no_spread,
        {{ unseen_share(records, weighted, of_persons) }} as unseen_share,
        sqrt(greatest(errors.squared_deviations, 0) * errors.weighted_records) / abs(errors.divisor) as standard_deviation,
        {{ unseen_moves(
            '', 'errors.estimate', 'errors.is_proportion', records, of_persons, 'errors.is_mean'
        ) }}
    from errors
    cross join options
),

normal_intervals as (
    select
        errors.*,
        options.critical_value as z,
        options.has_erroneous_records,
        errors.estimate - {{ margin('errors.se', 'errors.fall') }} as low,
        errors.estimate + {{ margin('errors.se', 'errors.rise') }} as high,
        errors.enumerated <= {{ small_count_households() }} * errors.typical_household + 1e-6
        and (errors.se > 0 or errors.enumerated = 0) as is_small_count,
        greatest(errors.estimate - errors.enumerated, 0) + errors.typical_household / 2 as missed,
        power(errors.se, 2) + power(errors.typical_household, 2) / 2 as missed_variance
    from allowances as errors
    cross join options
),

-- A small count is what was enumerated, which is known, plus a missed part, which is skewed.
intervals as (
    select
        *,
        case
            when is_small_count and has_erroneous_records
                then greatest(floor(estimate - z * sqrt(missed_variance)), 0)
            when is_small_count
                then least(
                    floor(enumerated + greatest(
                        {{ gamma_quantile('missed', 'missed_variance', '-z') }} - typical_household / 2, 0
                    )),
                    estimate
                )
            when is_proportion and low < 0 then 0
            else low
        end as ci_low,
        case
            when is_small_count
                then ceil(greatest(enumerated + {{ gamma_quantile('missed', 'missed_variance', 'z') }}, high))
            when is_proportion and high > 1 then 1
            else high
        end as ci_high
    from normal_intervals
)
{%- endmacro %}

{# A count of up to this many typical households is small. #}
{% macro small_count_households() %}100{% endmacro %}

{% macro is_few(records, of_persons) -%}
    {{ records }} <= {{ small_count_households() }} * {{ household_size(of_persons) }}
{%- endmacro %}

{% macro household_size(of_persons) -%}
    case when {{ of_persons | string | lower }} then options.mean_household_size else 1 end
{%- endmacro %}

{# The part of a domain that the missed could be, all giving an answer that none of the enumerated
   gave. Their number is the upper limit of a count of 0, and more where most were missed. #}
{% macro unseen_share(records, weighted, of_persons) -%}
    1 / (1 + {{ weighted }} / (
        {{ gamma_quantile('0.5', '0.5', 'options.critical_value') }} * {{ household_size(of_persons) }}
        * greatest({{ weighted }} / nullif({{ records }}, 0) - 1, 1)
    ))
{%- endmacro %}

{# The columns `fall` and `rise`, after `prefix`: how far the `unseen_share` could move a mean of few
   records. A share moves towards 0 or 1, and any other mean towards a value two standard deviations
   away. What benchmarks or certainty units fix does not move. #}
{% macro unseen_moves(prefix, mean, is_share, records, of_persons, applies='true') -%}
    {%- set rarer = 'case when %s then least(%s, 1 - %s) else 1 end' % (is_share, mean, mean) -%}
    {% for name, room in [('fall', mean), ('rise', '1 - ' ~ mean)] -%}
    case
        when {{ applies }} and (errors.se > 0 or has_no_spread)
            and {{ is_few(records ~ ' * ' ~ rarer, of_persons) }}
            then {{ prefix }}unseen_share
            * case when {{ is_share }} then {{ room }} else 2 * standard_deviation end
        else 0
    end as {{ prefix }}{{ name }}{{ ',' if loop.first }}
    {% endfor -%}
{%- endmacro %}

{# One side of an interval: z × se, widened by how far the unseen would move the estimate. #}
{% macro margin(se, move) -%}
    sqrt(power(options.critical_value * {{ se }}, 2) + power({{ move }}, 2))
{%- endmacro %}

{# Wilson and Hilferty's quantile of a gamma distribution, at the normal deviate `z`. #}
{% macro gamma_quantile(mean, variance, z) -%}
    {{ mean }} * power(
        1 - {{ variance }} / power(3 * {{ mean }}, 2) + {{ z }} * sqrt({{ variance }}) / (3 * {{ mean }}), 3
    )
{%- endmacro %}

{# Expects `intervals`, with the `households` that contribute, is_mean, has_no_spread and
   unseen_share. Gives `estimates`, with cv and quality. #}
{% macro quality_ctes(in_release=false) -%}
{%- set bands = estimation_table('cv_bands', in_release) -%}
-- A mean is rated by its interval, which may be wider than its `se`. No spread is not certainty.
rated as (
    select
        intervals.*,
        options.min_households,
        100 * intervals.se / nullif(abs(intervals.estimate), 0) as cv,
        case when cv is not null then greatest(
            cv,
            case
                when intervals.is_mean
                    then 50 * (intervals.ci_high - intervals.ci_low) / abs(intervals.estimate)
            end / options.critical_value,
            case
                when intervals.has_no_spread then greatest(
                    50 * intervals.unseen_share / options.critical_value,
                    (select min(cv_below) from {{ bands }})
                )
            end
        ) end as rated_cv
    from intervals
    cross join options
),

estimates as (
    select
        rated.*,
        case
            when rated.households >= rated.min_households
                then coalesce(bands.quality, 'do_not_publish')
            else 'do_not_publish'
        end as quality
    from rated
    left join {{ bands }} as bands
        on rated.rated_cv >= bands.cv_from and rated.rated_cv < bands.cv_below
)
{%- endmacro %}

{% macro estimate_columns(records='estimates.records') -%}
    cast({{ records }} as bigint) as records
    {%- for column in [
        'estimate', 'se', 'se_design', 'ci_low', 'ci_high', 'cv', 'quality', 'deff',
    ] %},
    estimates.{{ column }}
    {%- endfor %}
{%- endmacro %}

{# What a missed household would add to a count: Σ h w² y² / Σ h w² y, in which certainty units have
   no say. Where none of the others adds anything, it is a whole household of the mean size. #}
{% macro typical_household(square, variance_sum, is_of_persons, in_release=false) -%}
    coalesce({{ square }} / nullif({{ variance_sum }}, 0), case
        when {{ is_of_persons }}
            then (select mean_household_size from {{ estimation_table('variance_settings', in_release) }})
        else 1
    end)
{%- endmacro %}
