{# The second half of every estimate: from the sums of `moment_ctes` to both standard errors.
   docs/standard-errors.md derives the formulas.

   Expects those sums as `sums_strata` and `sums_controls`, keyed by `domain_value`, and a CTE
   `statistics` (statistic_key, numerator, base, is_ratio, is_proportion), where base is the
   variable that counts the records and, in a ratio, divides. Gives the CTE `estimates`. #}
{% macro estimate_ctes(tables, critical_value) -%}
variable_totals as materialized (
    select
        variable,
        domain_value,
        sum(total) as total,
        sum(records) as records,
        sum(households) as households
    from sums_strata
    group by variable, domain_value
),

points as materialized (
    select
        row_number() over () as estimate_key,
        statistics.*,
        bases.domain_value,
        bases.records,
        bases.households,
        case when statistics.is_ratio then nullif(bases.total, 0) else 1 end as divisor,
        coalesce(numerators.total, 0) / divisor as estimate
    from statistics
    inner join variable_totals as bases on statistics.base = bases.variable
    left join variable_totals as numerators
        on
            statistics.numerator = numerators.variable
            and bases.domain_value is not distinct from numerators.domain_value
),

-- A total varies as y does, and a ratio R = Y / X as (y - R x) / X.
terms as materialized (
    select
        estimate_key,
        domain_value,
        numerator as variable,
        1 / divisor as coefficient,
        case when is_ratio then -estimate / divisor else 0 end as other_coefficient
    from points

    union all

    select
        estimate_key,
        domain_value,
        base as variable,
        -estimate / divisor as coefficient,
        0 as other_coefficient
    from points
    where is_ratio
),

by_stratum as materialized (
    select
        terms.estimate_key,
        sums.stratum,
        sum(terms.coefficient * sums.total) as total,
        sum(terms.coefficient * terms.coefficient * sums.squares) as squares,
        sum(2 * terms.coefficient * terms.other_coefficient * sums.products) as products
    from terms
    inner join sums_strata as sums
        on terms.variable = sums.variable and terms.domain_value is not distinct from sums.domain_value
    where sums.total != 0 or sums.squares != 0
    group by terms.estimate_key, sums.stratum
),

regressors as materialized (
    select
        department,
        row_key
    from {{ tables.variance_matrices }}
    where kind = 'control'
),

by_control as materialized (
    select
        terms.estimate_key,
        regressors.department,
        sums.control_key,
        sum(terms.coefficient * sums.regressed) as regressed,
        sum(terms.coefficient * sums.levered) as levered
    from terms
    inner join sums_controls as sums
        on terms.variable = sums.variable and terms.domain_value is not distinct from sums.domain_value
    inner join regressors on sums.control_key = regressors.row_key
    where sums.regressed != 0 or sums.levered != 0
    group by terms.estimate_key, regressors.department, sums.control_key
),

vectors as materialized (
    select
        touched.estimate_key,
        touched.department,
        list(coalesce(by_control.regressed, 0) order by regressors.row_key) as t
    from (select distinct estimate_key, department from by_control) as touched
    inner join regressors on touched.department = regressors.department
    left join by_control
        on
            touched.estimate_key = by_control.estimate_key
            and regressors.row_key = by_control.control_key
    group by touched.estimate_key, touched.department
),

by_rate as (
    select
        by_stratum.estimate_key,
        loadings.rate_key,
        sum(loadings.loading * by_stratum.total) as effect
    from by_stratum
    inner join {{ tables.variance_loadings }} as loadings on by_stratum.stratum = loadings.stratum
    group by by_stratum.estimate_key, loadings.rate_key
),

-- The fitted part of a source within one department is in the matrices of that department.
source_effects as (
    select
        by_rate.estimate_key,
        sources.source_key,
        sources.deviation * by_rate.effect as effect
    from by_rate
    inner join {{ tables.variance_sources }} as sources on by_rate.rate_key = sources.rate_key

    union all

    select
        vectors.estimate_key,
        shared.row_key as source_key,
        -list_inner_product(shared.linear, vectors.t) as effect
    from vectors
    inner join {{ tables.variance_matrices }} as shared
        on vectors.department = shared.department and shared.kind = 'shared'
),

components as (
    select
        by_stratum.estimate_key,
        by_stratum.squares + by_stratum.products
        - strata.centring_factor * by_stratum.total * by_stratum.total as design,
        strata.count_factor * by_stratum.total * by_stratum.total
        - 2 * by_stratum.total * coalesce(list_inner_product(matrices.linear, vectors.t), 0)
            as correction,
        by_stratum.squares as magnitude
    from by_stratum
    inner join {{ tables.variance_strata }} as strata on by_stratum.stratum = strata.stratum
    inner join {{ tables.variance_matrices }} as matrices
        on by_stratum.stratum = matrices.row_key and matrices.kind = 'stratum'
    left join vectors
        on by_stratum.estimate_key = vectors.estimate_key and strata.department = vectors.department

    union all

    select
        estimate_key,
        0 as design,
        power(sum(effect), 2) as correction,
        power(sum(abs(effect)), 2) as magnitude
    from source_effects
    group by estimate_key, source_key

    union all

    select
        by_control.estimate_key,
        0 as design,
        by_control.regressed * list_inner_product(matrices.quadratic, vectors.t)
        - 2 * by_control.levered * list_inner_product(matrices.linear, vectors.t) as correction,
        0 as magnitude
    from by_control
    inner join {{ tables.variance_matrices }} as matrices
        on by_control.control_key = matrices.row_key and matrices.kind = 'control'
    inner join vectors
        on
            by_control.estimate_key = vectors.estimate_key
            and by_control.department = vectors.department
),

-- Expanded squares cancel only to rounding error, so what is left below that is zero.
errors as (
    select
        estimate_key,
        1e-13 * sum(magnitude + abs(correction)) as noise,
        sqrt(case when sum(design) < noise then 0 else sum(design) end) as se_design,
        sqrt(case
            when sum(design + correction) < noise then 0
            else sum(design + correction)
        end) as se
    from components
    group by estimate_key
),

intervals as (
    select
        points.*,
        case
            when points.estimate is null then null
            else coalesce(errors.se, 0)
        end as standard_error,
        case
            when points.estimate is null then null
            else coalesce(errors.se_design, 0)
        end as se_design,
        points.estimate - {{ critical_value }} * standard_error as low,
        points.estimate + {{ critical_value }} * standard_error as high,
        100 * standard_error / nullif(abs(points.estimate), 0) as cv
    from points
    left join errors on points.estimate_key = errors.estimate_key
),

estimates as (
    select
        intervals.statistic_key,
        intervals.domain_value,
        cast(intervals.records as bigint) as records,
        intervals.estimate,
        intervals.standard_error as se,
        intervals.se_design,
        case
            when intervals.is_proportion and intervals.low < 0 then 0
            else intervals.low
        end as ci_low,
        case
            when intervals.is_proportion and intervals.high > 1 then 1
            else intervals.high
        end as ci_high,
        intervals.cv,
        case
            when intervals.households > 1 then coalesce(bands.quality, 'do_not_publish')
            else 'do_not_publish'
        end
            as quality
    from intervals
    left join {{ tables.cv_bands }} as bands
        on intervals.cv >= bands.cv_from and intervals.cv < bands.cv_below
)
{%- endmacro %}

{# The tables that estimates rest on: dbt's relations, or their bare names inside a release. #}
{% macro estimation_tables(in_release=false) %}
    {% set tables = {} %}
    {% for name in [
        'cv_bands', 'household_controls', 'variance_households', 'variance_loadings',
        'variance_matrices', 'variance_sources', 'variance_strata',
    ] %}
        {% do tables.update({name: name if in_release else ref('census_weights', name)}) %}
    {% endfor %}
    {{ return(tables) }}
{% endmacro %}

{% macro estimate_columns(relation) -%}
    {%- for column in [
        'records', 'estimate', 'se', 'se_design', 'ci_low', 'ci_high', 'cv', 'quality',
    ] %}
    {{ relation }}.{{ column }}{{ ',' if not loop.last }}
    {%- endfor %}
{%- endmacro %}
