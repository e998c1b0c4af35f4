{# Step 2: the covariance of the weighted totals of two variables, under the design and as published.

   With residuals e = y − Zθ and θ = At, the published covariance e'Ωe is expanded into the part of
   y alone, y'Ωy, less a fitted part, whose matrices are in `variance_matrices`.

   Expects the CTEs
     stratum_sums (variable, stratum, locality_control_key, total, variance_sum)
     control_sums (variable, control_key, regression_sum, variance_sum)
     term_sums    (variable, term_key, first_sum, second_sum)
     pairs        (variable, other, design_product, product), with Σ h w² y y' for both h.
   Gives `stratum_totals`, and `covariances` (variable, other, design, published, magnitude). #}
{% macro covariance_ctes(in_release=false) -%}
{%- set matrices = estimation_table('variance_matrices', in_release) -%}
stratum_totals as materialized (
    select variable, stratum, sum(total) as total
    from stratum_sums
    group by variable, stratum
),

both_ways as materialized (
    select
        variable,
        other,
        variable as summed,
        other as regressed,
        case when variable = other then 2 else 1 end as times
    from pairs
    union all
    select variable, other, other, variable, 1 from pairs where variable != other
),

{{ zone_ctes(matrices) }},

{{ regression_ctes(matrices) }},

{{ source_ctes(matrices, in_release) }},

{{ fitted_part_ctes(matrices) }},

components as (
    -- U: the squares of the households, ...
    select variable, other, design_product as design, product as published, abs(product) as magnitude
    from pairs

    union all

    select variable, other, 0 as design, product as published, abs(product) as magnitude
    from zone_products

    union all

    -- ... less their centring on the stratum's mean. Then Σ k E², for the number reached.
    select
        pairs.variable,
        pairs.other,
        -strata.centring_factor * one.gross_total * two.gross_total as design,
        (strata.count_factor - strata.centring_factor) * one.total * two.total as published,
        abs(strata.count_factor * one.gross_total * two.gross_total) as magnitude
    from pairs
    inner join net_stratum_totals as one on pairs.variable = one.variable
    inner join net_stratum_totals as two on pairs.other = two.variable and one.stratum = two.stratum
    inner join {{ estimation_table('variance_strata', in_release) }} as strata
        on one.stratum = strata.stratum

    union all

    -- The errors of the rates that one department has to itself.
    select
        both_ways.variable,
        both_ways.other,
        0 as design,
        both_ways.times * one.effect * two.effect as published,
        abs(both_ways.times * one.effect * two.effect) as magnitude
    from both_ways
    inner join covarying_effects as one on both_ways.summed = one.variable
    inner join rate_effects as two on both_ways.regressed = two.variable and one.rate_key = two.rate_key

    union all

    -- The squared effect of each source of error in the shared rates and in the coefficients.
    select
        pairs.variable,
        pairs.other,
        0 as design,
        one.effect * two.effect as published,
        one.magnitude * two.magnitude as magnitude
    from pairs
    inner join source_effects as one on pairs.variable = one.variable
    inner join source_effects as two
        on pairs.other = two.variable and one.source_key = two.source_key

    union all

    select variable, other, 0 as design, -fitted as published, abs(fitted) as magnitude
    from fitted_parts
),

covariances as materialized (
    select
        variable,
        other,
        sum(design) as design,
        sum(published) as published,
        sum(magnitude) as magnitude
    from components
    group by variable, other
)
{%- endmacro %}

{# `vectors`: t, per variable and department that it has households in. The controls that span
   departments have one more, with a null department. #}
{% macro regression_ctes(matrices) -%}
regressors as materialized (
    select department, row_key as control_key
    from {{ matrices }}
    where kind = 'control' and department is not null
),

department_vectors as materialized (
    select
        touched.variable,
        touched.department,
        list(coalesce(sums.regression_sum, 0) order by regressors.control_key) as t
    from (
        select distinct regressor_sums.variable, regressors.department
        from regressor_sums
        inner join regressors on regressor_sums.control_key = regressors.control_key
    ) as touched
    inner join regressors on touched.department = regressors.department
    left join regressor_sums as sums
        on touched.variable = sums.variable and regressors.control_key = sums.control_key
    group by touched.variable, touched.department
),

-- What the departments' own controls explain of the sums of the spanning controls.
explained as (
    select
        department_vectors.variable,
        spanning.row_key as control_key,
        sum(list_inner_product(spanning.linear, department_vectors.t)) as regression_sum
    from department_vectors
    inner join {{ matrices }} as spanning
        on department_vectors.department = spanning.department and spanning.kind = 'spanning'
    group by department_vectors.variable, spanning.row_key
),

vectors as materialized (
    select variable, department, t from department_vectors

    union all

    select
        explained.variable,
        null as department,
        list(
            coalesce(sums.regression_sum, 0) - explained.regression_sum
            order by explained.control_key
        ) as t
    from explained
    left join regressor_sums as sums
        on explained.variable = sums.variable and explained.control_key = sums.control_key
    group by explained.variable
)
{%- endmacro %}

{# `rate_effects`: how far a unit of each estimated rate moves a total. `source_effects`: how far one
   standard deviation of a shared rate, or of a source of the coefficients' error, does. #}
{% macro source_ctes(matrices, in_release) -%}
rate_effects as materialized (
    select
        net_stratum_totals.variable,
        loadings.rate_key,
        sum(loadings.loading * net_stratum_totals.total) as effect
    from net_stratum_totals
    inner join {{ estimation_table('variance_loadings', in_release) }} as loadings
        on net_stratum_totals.stratum = loadings.stratum
    group by net_stratum_totals.variable, loadings.rate_key
),

-- Half of Cov(rates) × effects: a pair of rates is listed once, and `both_ways` counts it twice.
covarying_effects as (
    select
        rate_effects.variable,
        rates.other_key as rate_key,
        sum(
            rates.covariance * rate_effects.effect
            / case when rates.rate_key = rates.other_key then 2 else 1 end
        ) as effect
    from rate_effects
    inner join {{ estimation_table('variance_rate_covariances', in_release) }} as rates
        on rate_effects.rate_key = rates.rate_key
    group by rate_effects.variable, rates.other_key
),

source_terms as (
    select rate_effects.variable, sources.source_key, sources.deviation * rate_effects.effect as effect
    from rate_effects
    inner join {{ estimation_table('variance_sources', in_release) }} as sources
        on rate_effects.rate_key = sources.rate_key and sources.is_shared

    union all

    select
        net_term_sums.variable,
        sources.source_key,
        sources.deviation
        * case when sources.regression = 1 then net_term_sums.first_sum else net_term_sums.second_sum end
    from net_term_sums
    inner join {{ estimation_table('coefficient_sources', in_release) }} as sources
        on net_term_sums.term_key = sources.term_key

    union all

    -- A source that departments share loses its fitted part here; the others in `fitted_parts`.
    select vectors.variable, shared.row_key, -list_inner_product(shared.linear, vectors.t)
    from vectors
    inner join {{ matrices }} as shared
        on vectors.department is not distinct from shared.department and shared.kind = 'shared'
),

source_effects as materialized (
    select variable, source_key, sum(effect) as effect, sum(abs(effect)) as magnitude
    from source_terms
    group by variable, source_key
)
{%- endmacro %}

{# `fitted_parts`: (Z'Ωy)' A t' − t' (A'Z'ΩZA) t' / 2, in each of a pair's two directions. #}
{% macro fitted_part_ctes(matrices) -%}
all_sums as (
    select variable, 'control' as kind, control_key as row_key, variance_sum as value, regression_sum
    from regressor_sums
    union all
    select variable, 'stratum', stratum, total, 0 from net_stratum_totals
    union all
    select variable, 'first_term', term_key, first_sum, 0 from net_term_sums
    union all
    select variable, 'second_term', term_key, second_sum, 0 from net_term_sums
),

-- The lists are long, and a join copies those of its right side. Left joins keep this order.
fitted_parts as (
    select
        both_ways.variable,
        both_ways.other,
        both_ways.times * (
            sums.value * list_inner_product(matrices.linear, vectors.t)
            - sums.regression_sum * coalesce(list_inner_product(matrices.quadratic, vectors.t), 0) / 2
        ) as fitted
    from all_sums as sums
    left join {{ matrices }} as matrices on sums.kind = matrices.kind and sums.row_key = matrices.row_key
    left join both_ways on sums.variable = both_ways.summed
    left join vectors
        on
            both_ways.regressed = vectors.variable
            and matrices.department is not distinct from vectors.department
)
{%- endmacro %}
