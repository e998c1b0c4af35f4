-- Everything that the pages know of a release. Each query is headed by its name and, where the
-- release may lack it, the table or column that it needs. Of two queries with one name, the first
-- that the release can answer is run. No query returns a household's record: a group smaller than
-- min_households or min_persons is left out or has its figures nulled.
-- A list is cut at max_rows. It says in `total_rows` how long it was, and in `left_out` how many of
-- those rows were too small to name.

-- query: column_labels needs column_labels
select column_name, label from column_labels where label is not null;

-- query: value_labels needs value_labels
select column_name, value, label from value_labels where label is not null;

-- query: bands
select quality, cv_from, cv_below from cv_bands order by cv_from;

-- query: country
select
    sum(enumerated) as enumerated,
    sum(adjusted) as adjusted,
    sum(calibrated) as population,
    1 - sum(enumerated) / sum(calibrated) as omission,
    count(distinct department) as departments,
    count(*) as cells,
    count(*) filter (is_merged) as merged_cells,
    coalesce(sum(benchmark) filter (is_merged), 0) / sum(benchmark) as merged_share,
    count(*) filter (abs(rounded - benchmark) > 1 - 1e-6) as missed_cells
from calibration_cells;

-- query: households
select
    count(*) as households,
    sum(weight) as weighted,
    count(*) filter (weight < 1 - 1e-9) as under_one,
    count(*) filter (is_certainty) as certainty,
    count(*) filter (at_bound = 'lower') as at_lower,
    count(*) filter (at_bound = 'upper') as at_upper
from household_weights;

-- query: dwellings needs weighted_households.dwelling_type
select
    coalesce(dwelling_type, 'private') as dwelling_type,
    count(*) as households, sum(weight) as weighted,
    case when count(*) >= min_households() then sum(weight * household_size) end as persons
from weighted_households
group by 1
order by 1;

-- query: dwellings
select
    'private' as dwelling_type, count(*) as households, sum(weight) as weighted,
    case when count(*) >= min_households() then sum(weight * household_size) end as persons
from weighted_households;

-- query: cell_kinds
-- What the cells tell apart, which the settings, the benchmarks and merging all decide.
select kind, count(*) as departments
from (
    select case
        when count(*) > count(distinct sex) then 'sex_age'
        when bool_or(sex != 'all') then 'sex' else 'total'
    end as kind
    from calibration_cells
    group by department
)
group by kind
order by departments desc, kind desc;

-- query: margins needs benchmark_margins
select sum(given) as given, sum(reconciled) as reconciled
from benchmark_margins
where margin = 'sex_age';

-- query: imputed needs weighted_persons.age_is_imputed
select count(*) filter (age_is_imputed or sex_is_imputed) as persons from weighted_persons;

-- query: administrative needs age_profile
select coalesce(sum(administrative), 0) as persons from age_profile;

-- query: strata
select count(*) as strata, count(*) filter (households = 1) as lonely
from variance_strata
where not is_certainty;

-- query: segments
select
    count(*) as segments,
    count(*) filter (pool_level != 'segment') as pooled,
    count(*) filter (is_capped) as capped
from segment_propensities;

-- query: tests needs quality_checks.is_applicable
-- Only the messages of warnings are read: those of blocking tests can name households.
select * replace (case when status = 'warn' then message end as message) from quality_checks;

-- query: tests
select
    * replace (case when status = 'warn' then message end as message),
    test_applies(test) as is_applicable
from quality_checks;

-- query: stages
-- In a small census a percentile far from the middle is one household's weight.
select
    stage, count, sum, mean, sd, kish_deff,
    case when count >= 100 * min_households() then columns('^p01$|^p99$') end,
    case when count >= 4 * min_households() then columns('^p25$|^median$|^p75$') end
from weight_summary
where department = 'all' and count >= min_households();

-- query: departments
select
    department, summary.count as households, cells.enumerated, cells.benchmark,
    1 - cells.enumerated / cells.benchmark as omission, summary.mean, summary.kish_deff,
    at_lower_bound + at_upper_bound as at_bound, under_one, iterations, cells.merged_share,
    count(*) over () as total_rows,
    count(*) filter (summary.count < min_households()) over () as left_out
from (
    select
        department, sum(enumerated) as enumerated, sum(benchmark) as benchmark,
        coalesce(sum(benchmark) filter (is_merged), 0) / sum(benchmark) as merged_share
    from calibration_cells
    group by department
) as cells
inner join weight_summary as summary using (department)
inner join (
    select department, avg((weight < 1 - 1e-9)::int) as under_one
    from household_weights
    group by department
) using (department)
left join calibration_convergence using (department)
where stage = 'calibrated'
qualify summary.count >= min_households()
order by try_cast(department as double), department;

-- query: matching needs matching_summary
select * from matching_summary order by rowid;

-- query: coverage needs coverage_estimates
select
    *, net_undercount_ci_low as ci_low, net_undercount_ci_high as ci_high,
    count(*) over () as total_rows,
    count(*) filter (enumerated < min_persons()) over () as left_out
from (select *, rowid as position from coverage_estimates where domain not like '%/%/%')
qualify enumerated >= min_persons() or domain = 'all'
order by position;

-- query: shrunk_coverage needs coverage_coefficients
select count(*) as terms from coverage_coefficients
where model = 'matched' and note in ('absent', 'one_cluster', 'few_persons', 'separated');

-- query: age_indices needs demographic_checks
select
    source, department,
    min(value) filter (index = 'whipple') as whipple,
    min(value) filter (index = 'myers') as myers,
    min(value) filter (index = 'sex_ratio') as sex_ratio,
    min(value) filter (index = 'un_accuracy') as un_accuracy,
    list(value order by index) filter (index like 'digit%') as digits,
    list(
        {'age': try_cast(index[11:12] as integer), 'value': value} order by index
    ) filter (regexp_matches(index, '^sex_ratio_\d')) as sex_ratios
from demographic_checks
where department = 'all' and (select sum(enumerated) from calibration_cells) >= 50 * min_persons()
group by source, department
order by list_position(['enumerated', 'benchmarks', 'weighted'], source);

-- query: survey needs pes_comparison
select
    *, count(*) over () as total_rows,
    count(*) filter (coalesce(enumerated, 0) < min_persons()) over () as left_out
from (select *, rowid as position from pes_comparison)
qualify enumerated >= min_persons()
order by position;

-- query: survey_comparisons needs pes_comparison
-- These are judged and counted; only those that `survey` also holds are named.
select * from pes_comparison;

-- query: survey_tally needs pes_comparison
select
    count(final_agrees) as compared,
    count(*) filter (not final_agrees) as final
from pes_comparison;

-- query: segment_omission needs omission_distribution
select * from omission_distribution
where segments >= 5
order by department != 'all', p50 desc, department;

-- query: coefficients needs propensity_coefficients
-- Departments may differ in their reference categories, so the largest are shown and none is pooled.
with departments as (
    select department, row_number() over (order by count desc, department) as place
    from weight_summary
    where stage = 'calibrated' and department in (select department from propensity_coefficients)
)
select
    department, place, model, term, households, coefficient, se, note,
    households is not null and term != '(intercept)' as is_trait
from propensity_coefficients as coefficients
inner join departments using (department)
where place <= 3 and coalesce(households >= min_households(), true) and note is distinct from 'offset'
order by place, coefficients.rowid;

-- query: marks needs propensity_answers
-- One answer of each column, and one of those that the same households give.
with common as (
    select * from propensity_answers
    where contact_coefficient is not null and note is distinct from 'paradata'
    qualify households >= greatest(min_persons(), 0.02 * sum(households) over (partition by column_name))
),
by_column as (
    select * from common
    qualify row_number() over (
        partition by column_name order by round(omission_rate, 9) desc, answer_key
    ) = 1
)
select
    *, exp(contact_coefficient) as contact_odds, exp(web_coefficient) as web_odds
from by_column
qualify row_number() over (partition by households, round(omission_rate, 9) order by answer_key) = 1
order by round(omission_rate, 9) desc, answer_key
limit 10;

-- query: answer_columns needs propensity_columns
select reason, count(*) as columns, list(column_name order by column_name) as names
from propensity_columns
group by reason
order by reason nulls first;

-- query: simplified needs propensity_coefficients
select distinct covariate, note
from propensity_coefficients
where covariate not like '(%' and households > 0 and note != 'reference'
    and term != covariate || ' (missing)'
order by all;

-- query: traits needs propensity_answers
-- Of the answers, which are as many as the columns, only those that leave a bias, and one of those
-- that the same households give.
select
    traits.*, column_name, answers.kind as answer_kind, value, above, up_to, contact_coefficient,
    count(*) over () as total_rows,
    count(*) filter (web_households < min_households()) over () as left_out
from (
    select *, rowid as position from response_diagnostics
    qualify answer_key is null or row_number() over (
        partition by web_households, round(remaining_bias, 9), is_flagged order by answer_key nulls first
    ) = 1
) as traits
left join propensity_answers as answers using (answer_key)
where traits.kind != 'dependence' and odds_ratio is not null and (answer_key is null or is_flagged)
qualify web_households >= min_households()
order by not is_flagged, if(answer_key is null, null, abs(remaining_bias)) desc nulls first, position;

-- query: traits needs response_diagnostics
select
    *, count(*) over () as total_rows,
    count(*) filter (web_households < min_households()) over () as left_out
from (select *, rowid as position from response_diagnostics)
where kind != 'dependence' and odds_ratio is not null
qualify web_households >= min_households()
order by not is_flagged, position;

-- query: dependence needs response_diagnostics
select * from response_diagnostics where kind = 'dependence' and odds_ratio is not null;

-- query: segment_values
select department, segment_id, undercoverage
from segment_propensities
where households >= min_households();

-- query: poverty needs segment_poverty
select department, segment_id, source, poverty, segment_poverty.undercoverage
from segment_poverty
inner join segment_propensities using (department, segment_id)
where households >= min_households() and isfinite(poverty)
order by department, segment_id;

-- query: shapes needs segment_shapes
select department, segment_id, geometry from segment_shapes order by all;

-- query: covariates needs omission_covariates
select * from omission_covariates order by abs(correlation) desc, covariate;

-- query: poverty_model needs poverty_model
select * from poverty_model;

-- query: ages needs age_profile
select * from age_profile where enumerated >= min_persons() order by sex, age_from;

-- query: controls needs control_totals
select
    control, any_value(unit) as unit, count(*) as totals, max(tolerance) as tolerance,
    count(*) filter (not is_binding and tolerance > 0) as slack,
    count(*) filter (se > 0) as with_se,
    case when coalesce(sum(households) >= min_households(), control = 'benchmarks')
        then nullif(sum(abs(total)), 0)
    end as size,
    sum(abs(adjusted - total)) / size as adjusted_gap,
    round(sum(abs(calibrated - total)) / size, 8) as calibrated_gap,
    round(sum(abs(rounded - total)) / size, 8) as rounded_gap
from control_totals
left join (
    select control_key, count(*) as households from household_control_values group by control_key
) using (control_key)
group by control
order by min(control_key);

-- query: control_groups needs control_totals
select
    totals.*, calibrated / nullif(total, 0) - 1 as gap, rounded - calibrated as rounding_miss,
    count(*) over () as total_rows,
    count(*) filter (coalesce(households, 0) < min_households()) over () as left_out
from control_totals as totals
left join (
    select control_key, count(*) as households from household_control_values group by control_key
) using (control_key)
where control != 'benchmarks'
qualify households >= min_households()
order by abs(adjusted / nullif(total, 0) - 1) desc, control_key
limit max_rows();

-- query: pulled_cells
-- By the rule of the test cells_keep_their_count, in which a whole sex stands for its cells.
with counts as (
    select
        department, sex, grouping(cell_key) = 1 as is_whole_sex, min(age_from) as age_from,
        if(count(age_to) = count(*), max(age_to), null) as age_to,
        sum(certainty_members) as certainty_members,
        sum(enumerated - certainty_members) as counted,
        sum(calibrated - certainty_members) as weighted
    from calibration_cells
    group by department, sex, rollup (cell_key)
),
pulled as (
    from counts
    where counted - weighted > greatest(
        (settings_json()::json ->> '$.warnings.below_count_share')::double * counted,
        4 * sqrt(counted)
    )
    qualify is_whole_sex = bool_or(is_whole_sex) over (partition by department, sex)
)
select
    *, 2 * certainty_members >= counted - weighted as is_by_certainty_units,
    count(*) over () as total_rows, count(*) filter (counted < min_persons()) over () as left_out
from pulled
qualify counted >= min_persons()
order by counted - weighted desc, department, sex, age_from
limit max_rows();

-- query: rounding_misses
select
    department, count(*) filter (abs(rounded - benchmark) > 1 - 1e-6) as missed_cells,
    max(abs(rounded - benchmark)) as largest_miss, sum(rounded - benchmark) as total_miss
from calibration_cells
group by department
having missed_cells > 0 or abs(total_miss) > 0.5 + 1e-6
order by largest_miss desc, department;

-- query: g_factors
select round(g_factor * 100) / 100 as g_factor, count(*) as households
from household_weights
where not is_certainty
group by 1
having count(*) >= min_households()
order by 1;

-- query: g_by_age
-- Quantiles of a histogram, which stays small for any country.
with bins as (
    select least(age // 5 * 5, 85) as age_from, round(g_factor, 3) as g, count(*) as n
    from weighted_persons
    inner join household_weights using (household_key)
    where not household_weights.is_certainty
    group by all
),
cumulated as (
    select *, sum(n) over (partition by age_from order by g)
        / sum(n) over (partition by age_from) as share
    from bins
)
select
    age_from, if(age_from = 85, null, age_from + 4) as age_to,
    min(g) filter (share >= 0.05) as p05, min(g) filter (share >= 0.25) as p25,
    min(g) filter (share >= 0.5) as p50, min(g) filter (share >= 0.75) as p75,
    min(g) filter (share >= 0.95) as p95
from cumulated
group by age_from
having sum(n) >= 20 * min_persons()
order by age_from;

-- query: weight_density
with grid as (select if(count(*) > 200000, 0.02, 0.04)::double as step from household_weights)
select
    floor(nonresponse_weight / step + 1e-9)::bigint as x, floor(weight / step + 1e-9)::bigint as y,
    step, count(*) as households
from household_weights, grid
where not is_certainty
group by all
having count(*) >= min_households()
order by x, y;

-- query: impact
select
    indicator, label, unit, is_share as is_proportion,
    case when is_shown then columns('_count$|_share$|^difference$|_mean$') end,
    count(*) over (partition by is_share) as total_rows
from (
    select
        impact.*, impact.rowid as position, is_share(is_proportion, enumerated_count) as is_share,
        weighted_count / nullif(weighted_share, 0) - enumerated_count / nullif(enumerated_share, 0)
            as added,
        case when not is_small(impact.unit, added) then difference / added end as omitted_mean,
        coalesce(not is_small(impact.unit, records) and not (
            is_proportion and enumerated_count > 0 and is_small(impact.unit, enumerated_count)
        ), false) as is_shown
    from indicator_impact as impact
    left join indicator_estimates as estimates
        on impact.indicator = estimates.indicator and domain = 'all' and statistic = 'mean'
)
order by position;

-- query: idle_indicators
select indicator, enumerated_share is null as is_null
from indicator_impact
where enumerated_share is null or (enumerated_count = 0 and weighted_count = 0)
order by rowid;

-- query: domains
select
    domain, count(*) as estimates,
    count(*) filter (quality = 'excellent') as excellent,
    count(*) filter (quality = 'very_good') as very_good,
    count(*) filter (quality = 'good') as good,
    count(*) filter (quality = 'acceptable') as acceptable,
    count(*) filter (quality = 'use_with_caution') as use_with_caution,
    count(*) filter (quality = 'do_not_publish') as do_not_publish
from estimates_by_place
where statistic = 'mean'
group by domain
order by domain != 'all', domain;

-- query: weak_estimates
select
    indicator, label, domain, count(*) as estimates,
    count(*) filter (quality = 'do_not_publish') as do_not_publish
from estimates_by_place
where statistic = 'mean'
group by indicator, label, domain
having do_not_publish > 0
order by domain != 'all', do_not_publish desc, indicator, domain;

-- query: estimates
-- An estimate that is withheld keeps its row, unless its whole domain value is too small to name.
with judged as (
    select
        means.*, impact.rowid as position, totals.estimate as total,
        is_share(impact.is_proportion, enumerated_count) as is_share,
        coalesce(is_small(means.unit, means.records), true) as is_left_out,
        means.quality != 'do_not_publish'
        and not (impact.is_proportion and is_small(means.unit, totals.estimate)) as is_shown
    from estimates_by_place as means
    inner join estimates_by_place as totals
        on means.indicator = totals.indicator and means.domain = totals.domain
        and means.department is not distinct from totals.department
        and means.domain_value is not distinct from totals.domain_value
    inner join indicator_impact as impact on means.indicator = impact.indicator
    where
        means.statistic = 'mean' and totals.statistic = 'total'
        and means.domain not in ('household_id', 'person_id', 'household_key')
),
domains as (
    select
        domain, count(*) as total_rows, count(*) filter (is_left_out) as left_out,
        count(distinct (department, domain_value)) as domain_values
    from judged
    group by domain
)
select
    indicator, label, domain, department, domain_value, is_share as is_proportion, is_shown,
    case when is_shown or quality = 'do_not_publish' then quality else 'withheld' end as quality,
    case when is_shown then columns('^(estimate|se|se_design|ci_low|ci_high|cv|total)$') end,
    total_rows, left_out, domain_values, position,
    row_number() over (
        partition by domain
        order by
            try_cast(department as double), department,
            try_cast(domain_value as double), domain_value, position
    ) as place
from judged
inner join domains using (domain)
where not is_left_out
qualify place <= max_rows()
order by domain, place;

-- query: estimators needs estimator_comparison
select indicator, estimator, mean from estimator_comparison where domain = 'all';

-- query: merged_cells
select
    department, sex, age_from, age_to, households, count(*) over () as total_rows,
    case when households >= min_households() then columns('^(enumerated|adjusted|benchmark)$') end
from calibration_cells as cells
where is_merged
order by households < min_households(), cells.benchmark desc, cell_key
limit max_rows();

-- query: pools
select
    pool_level, count(*) as segments, sum(households) as households,
    count(*) / sum(count(*)) over () as share,
    case when sum(households) >= min_households() then avg(linkage_rate) end as linkage_rate,
    count(*) filter (is_capped) as capped
from segment_propensities
where pool_level is not null
group by pool_level
order by
    list_position(['segment', 'ring', 'section', 'segment_type', 'department'],
        regexp_replace(pool_level, '_\d+$', '')),
    length(pool_level), pool_level;

-- query: pooled
select
    department, segment_id, pool_level, households, count(*) over () as total_rows,
    case when households >= min_households()
        then columns('^(web_households|linked_households|linkage_rate|propensity)$')
    end
from segment_propensities
where pool_level != 'segment'
order by segment_key
limit max_rows();

-- query: outliers
-- The capped and the others are two lists.
select
    department, segment_id, reason, households, pool_level,
    case when households >= min_households()
        then columns('^(web_households|linked_households|linkage_rate|propensity|mean_weight)$')
    end,
    count(*) over (partition by reason = 'capped') as total_rows,
    row_number() over (
        partition by reason = 'capped'
        order by households < min_households(), segments.mean_weight desc, department, segment_id
    ) as place
from outlier_segments as segments
qualify place <= max_rows()
order by reason != 'capped', place;

-- query: localities
-- The gaps are ranked without their last bits, which depend on the order of the sums.
with compared as (
    select
        factors.* replace (adjusted + certainty_households as adjusted), calibrated,
        enumerated - certainty_households >= min_households() as is_shown,
        calibrated / nullif(target, 0) - 1 as gap,
        is_bounded or (enumerated = 0 and benchmark > 0) as is_missed,
        enumerated > 0 and not is_bounded
        and abs(calibrated - target) > greatest(0.05 * target, 10) as has_drifted
    from locality_factors as factors
    left join (
        select department, locality_id, sum(weight) as calibrated
        from household_weights
        group by all
    ) using (department, locality_id)
)
select
    department, locality_id, enumerated, is_bounded, is_missed, has_drifted,
    case when is_shown
        then columns('^(adjusted|target|unbounded_factor|locality_factor|calibrated|gap)$')
    end,
    count(*) filter (has_drifted) over () as drifted,
    median(abs(compared.gap)) filter (is_shown) over () as median_gap,
    max(abs(compared.gap)) filter (is_shown) over () as largest_gap,
    count(*) over () as total_rows
from compared
order by
    not is_missed, not has_drifted, not is_shown,
    round(abs(compared.gap), 9) desc, locality_key
limit max_rows();

-- query: locality_tally
select
    count(*) as localities, count(*) filter (is_bounded) as bounded,
    count(*) filter (enumerated = 0 and benchmark > 0) as empty
from locality_factors;
