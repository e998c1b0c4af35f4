with traits as (select * from {{ ref('census_weights', 'trait_tests') }}),

answers as (select * from {{ ref('census_weights', 'answer_screening') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

benchmarks as (select * from {{ ref('census_weights', 'control_targets') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

-- Weights held at the cap leave a gap that is not dependence, so the uncapped ones are used.
uncapped as (
    select
        weights.department,
        weights.household_size as n,
        weights.propensity,
        weights.nonresponse_weight * (weights.locality_factor - 1) as locality_step,
        if(
            weights.nonresponse_weight = settings.propensity_weight_cap,
            1 / weights.propensity,
            weights.nonresponse_weight
        ) as d
    from weights
    cross join settings
),

counted as (
    select
        department,
        sum(n) as enumerated,
        sum(n * (d - 1)) as modelled,
        sum(n * locality_step) as located,
        sum(n ** 2 * (1 - propensity) / propensity ** 2) as variance
    from uncapped
    group by department
),

-- Estimating the rates multiplies that variance by households / linked households.
linkage as (
    select
        department,
        greatest(sum(households) / nullif(sum(linked_households), 0), 1) as inflation
    from segments
    group by department
),

expected as (
    select
        department,
        sum(total) as persons,
        coalesce(sum(se ** 2), 0) as variance
    from benchmarks
    where control = 'benchmarks'
    group by department
),

departments as (
    select
        expected.persons,
        counted.modelled,
        counted.located,
        expected.persons - counted.enumerated - counted.modelled as gap,
        counted.variance * linkage.inflation + expected.variance as variance
    from counted
    inner join linkage on counted.department = linkage.department
    inner join expected on counted.department = expected.department
),

-- Benchmarks that err by department show as gaps that scatter more than stage one's error allows.
country as (
    select
        sum(persons) as persons,
        sum(modelled) as modelled,
        sum(gap) as gap,
        -- What is left of the gap for calibration, once the localities have their targets.
        list_median([0, sum(gap), sum(gap - located)]) as open_gap,
        sqrt(greatest(sum(variance), var_samp(gap / persons) * sum(persons ** 2))) as se
    from departments
),

dependence as (
    select
        1 + {{ quotient('country.gap', 'country.modelled') }} as ratio,
        settings.variance_critical_value * {{ quotient('country.se', 'abs(country.modelled)') }}
            as margin,
        -{{ quotient('country.gap', 'country.persons') }} as bias,
        -{{ quotient('country.open_gap', 'country.persons') }} as open_bias,
        {{ quotient('country.open_gap', 'country.modelled') }} as open_share,
        settings.calibration_adjust = 'omitted' as is_corrected,
        settings.propensity_uses_web_links as is_assumed,
        -- One-sided at 0.5% each way, after allowing for the benchmarks' error and for pooling.
        abs(country.open_gap) - 2.576 * country.se
        > settings.diagnosis_bias_threshold * country.persons + country.modelled / 10
            as is_beyond_doubt
    from country
    cross join settings
),

-- Each trait's bias is scaled by how many more were missed, by the benchmarks, than the model says.
scaled as (
    select
        traits.*,
        answers.column_name,
        settings.diagnosis_bias_threshold as threshold,
        settings.propensity_has_two_captures as is_modelled,
        if(is_modelled, {{ held_within('coalesce(dependence.ratio, 1)', 1, 4) }}, 1) as scale,
        if(dependence.is_assumed, dependence.open_share * traits.omitted_residual, null)
            as dependence_error,
        -- A shortfall that rests on a handful of households can exceed all that was counted.
        greatest(1 + if(is_modelled, scale * traits.shortfall, 0), 0.5) as truth
    from traits
    left join answers on traits.answer_key = answers.answer_key
    cross join dependence
    cross join settings
),

listed as (
    select
        *,
        -scale * paper_shortfall / truth as implied_bias,
        if(is_modelled, -scale * shortfall / truth, null) as remaining_bias,
        -dependence_error / greatest(1 + dependence_error, 0.5) as dependence_bias,
        -- Where the model holds, an answer passes this test in 1% of builds at most, and another
        -- trait in 3%.
        coalesce(
            bias_p_value * count(bias_p_value) over (partition by kind = 'answer')
            < if(kind = 'answer', 0.01, 0.03) and abs(remaining_bias) >= threshold,
            false
        ) as is_flagged
    from scaled

    union all by name

    select
        'hidden reluctance' as trait,
        'dependence' as kind,
        'Dependence of web answer and contact' as label,
        ratio as odds_ratio,
        ratio - margin as ci_low,
        ratio + margin as ci_high,
        if(ratio is not null, bias, null) as implied_bias,
        if(is_assumed, if(is_corrected, 0, open_bias), null) as remaining_bias,
        coalesce(is_assumed and is_beyond_doubt and not is_corrected, false) as is_flagged
    from dependence
)

select
    trait,
    kind,
    label,
    web_households,
    odds_ratio,
    ci_low,
    ci_high,
    p_value,
    web_odds_ratio,
    implied_bias,
    remaining_bias,
    bias_p_value,
    dependence_bias,
    is_flagged,
    answer_key
from listed
-- A column is shown by its most telling answer.
qualify
    kind != 'answer' or row_number() over (
        partition by column_name order by is_flagged desc, bias_p_value asc, position asc
    ) = 1
order by position nulls last
