{#- What the variance's tables must hold. The first statements prepare. Each `expected` query is
    compared with the table that it names, or with its `stored` query, on the columns of both. -#}
{% set is_linkage = model.family == 'linkage' %}
{% set is_regression = model.family == 'regressions' %}
{% set is_hot_deck = model.family == 'hot_deck' %}

create temporary view _chances as
{% if is_regression %}
with chances as (
    select
        household_key,
        greatest(1 / (1 + exp(-sum(value * first_coefficient))), 1e-6) as link,
        least(link / {{ made }}, 1) as r,
        greatest(coalesce(1 / (1 + exp(-sum(value * second_coefficient) + ln({{ made }}))), 1), 1e-6)
            as q
    from household_terms join term_coefficients using (term_key)
    group by household_key
)
select
    household_key, link, r, q,
    {% if model.has_two_captures %}
    q + r - q * r as counted, 1 as correct,
    if(r < 1, -(1 - q) * r * (1 - link) / counted, 0) as first_slope,
    -(1 - r) * q * (1 - q) / counted as second_slope
    {% else %}
    r as counted, q as correct, r - 1 as first_slope, 1 - q as second_slope
    {% endif %}
from chances;
{% else %}
select 0 as household_key, 1 as counted, 1 as correct, 0 as first_slope, 0 as second_slope,
    1 as link, 1 as r, 1 as q
limit 0;
{% endif %}

create temporary view _responses as
with households as (
    select
        household_weights.*,
        counted,
        {{ 'size_factor' if has_column('household_weights', 'size_factor') else 1 }} as of_size,
        link,
        r as own_contact,
        q,
        coalesce(correct, 1)::double as c,
        nonresponse_weight * locality_factor as start,
        {% if is_regression %}
        nonresponse_weight = {{ cap }} and not is_certainty
        {% else %}
        {{ not is_hot_deck }} and 1 / propensity > {{ cap }}
        {% endif %} as is_capped,
        if(is_capped, 0, coalesce(first_slope, 0))::double as first_slope,
        if(is_capped, 0, coalesce(second_slope, 0))::double as second_slope,
        case
            when is_certainty then 0
            when {{ moves_omitted and model.has_stage_one }}
                then greatest((nonresponse_weight - c) * locality_factor, start / 1000)
            else start
        end as movable
    from household_weights left join _chances using (household_key)
)
select
    *,
    case
        when at_bound is not null and {{ is_at_weight_bound }} then 0
        when at_bound is not null or is_certainty then 1
        else greatest(1 + (weight / of_size - start) / movable, 0) / g_factor * of_size
    end as response
from households;

create temporary view _counted as
{% if is_linkage and has_column('weighted_households', 'mode') %}
select
    own.department,
    own.segment_id,
    count(*) filter (mode = 'CAWI') as web_households,
    count(*) filter (mode = 'CAWI' and {{ 'linked' if not has_segments else 'null' }})
        as linked_households
from household_weights as own join weighted_households using (household_key)
where not own.is_certainty
group by all;
{% else %}
select department, segment_id, null::bigint as web_households, null::bigint as linked_households
from segment_propensities;
{% endif %}

create temporary table _strata as
with totals as (
    select
        stratum,
        min(department) as department,
        min(segment_id) as segment_id,
        bool_or(is_certainty) as is_certainty,
        count(*) as m,
        bool_or(is_capped) as is_capped,
        avg(weight) as mean_weight,
        avg(weight / locality_factor) as implied_weight,
        avg(nonresponse_weight) as d,
        1 / avg(1 / propensity) as propensity,
        avg(response) as response
    from _responses
    group by stratum
),
strata as (
    select
        totals.*,
        segments.segment_key,
        segments.pool_id,
        segments.pool_web_households,
        segments.field_households,
        segments.linkage_rate as link_rate,
        if(link_rate > {{ made }}, 1, link_rate / {{ made }}) as r,
        if(link_rate < 1, (1 - r) / (1 - link_rate), 1) as uncontacted,
        if(totals.is_capped, 0, response) as s,
        segments.linked_households,
        -- Where the input `segments` gave the same counts as the records, only a loading tells.
        {{ is_linkage and not model.has_two_captures and has_segments }} and (
            segments.web_households is distinct from counted.web_households
            or stratum in (select stratum from variance_loadings where loading > 0)
        ) as has_given_counts,
        {{ moves_omitted }} and not totals.is_capped as is_rescaled
    from totals
    left join segment_propensities as segments using (department, segment_id)
    left join _counted as counted using (department, segment_id)
)
select
    *,
    case
        when {{ not model.has_stage_one }} then least(1, 1 / mean_weight)
        when {{ is_hot_deck }} then 1 / d
        when is_rescaled and {{ model.is_revised }} then least(1, 1 / implied_weight)
        else propensity
    end as phi,
    case
        when m > 1 then (1 - phi) * m / (m - 1)
        when {{ lonely == 'certainty' }} then 0
        else 1 - phi
    end as square_factor,
    if(m > 1, (1 - phi) / (m - 1), 0) as centring_factor
from strata;

{% if adds_members %}
create temporary view _sizes as
with classes as (
    select control_key, department, try_cast(group_values[2] as integer) as own_size
    from control_totals
    where control = {{ literal(sizes_control) }}
)
select household_key, homes.department, weight, own.own_size,
    coalesce(own.control_key, rest.control_key) as control_key
from household_weights as homes
left join classes as own on (homes.department, household_size) = (own.department, own.own_size)
left join (from classes where own_size is null) as rest on homes.department = rest.department
where not is_certainty;
{% endif %}

-- The key of a rate that is not a pool's is only a name, and is taken as stored.
create temporary table _own_rates as
select stratum, min(rate_key) as rate_key from variance_loadings where loading > 0 group by stratum;

-- expected: variance_strata by stratum
with strata as (
    select
        *,
        if(has_given_counts, greatest(m - linked_households * uncontacted, 0), field_households) as p,
        s / (r * d) + 1 - s as field_response
    from _strata
)
select
    stratum,
    department,
    is_certainty,
    m as households,
    phi as sampling_fraction,
    s::double as responsive_share,
    square_factor,
    centring_factor,
    case
        when is_certainty or {{ is_hot_deck }} then 0
        when {{ is_regression }} then centring_factor
        when {{ not is_linkage }} then if(m > 1, (1 - phi) / m, 0)
        else p * (1 - if(is_rescaled, 1 / greatest(implied_weight * field_response, 1), r))
            * (field_response / m) ** 2
    end as count_factor
from strata

-- expected: household_weights by household_key
select
    household_key,
    _strata.department,
    _strata.segment_id,
    _strata.is_certainty,
    -- Only external rates split a segment.
    if({{ model.family == 'external' }}, stratum, first_stratum) as stratum,
    movable as movable_weight,
    case
        when _strata.is_certainty then 1
        when {{ is_regression }} then counted
        when {{ is_linkage and model.has_two_captures }} then m / (m - field_households + field_households / r)
        when {{ is_linkage and not model.has_two_captures }} then r
        when {{ is_hot_deck }} then 1 / nonresponse_weight
        when {{ model.family == 'uniform' }} then 1
        else _strata.propensity
    end as propensity,
    if({{ is_hot_deck }}, nonresponse_weight, least(c / _responses.propensity, {{ cap }}))
        as nonresponse_weight
from _responses left join (
    select *, min(stratum) over (partition by department, segment_id, is_certainty) as first_stratum
    from _strata
) as _strata using (stratum)

-- expected: variance_households by household_key
with localities as (
    select department, locality_id, locality_key + (select max(control_key) from _totals) as key
    from locality_factors
    where not is_bounded
)
select
    household_key,
    if(own.is_certainty, null, localities.key) as locality_control_key,
    square_factor,
    if(at_bound is null, movable / household_size, 0) as regression_weight,
    {% if is_regression %}
    greatest(weight, c) * (greatest(weight, c) + 1 - 2 * c) / weight ** 2
    {% if fits_answers %}
    * if(own.is_capped or own.is_certainty, 1, 1 / q + 1 / own_contact - 1)
    + if(own.is_capped or own.is_certainty, 0, counted * (1 - q) ** 2 / q * (1 / link - 1 / own_contact))
    {% endif %}
    {% else %}
    square_factor
    {% endif %} as residual_factor,
    own.response * first_slope as first_slope,
    own.response * second_slope as second_slope
from _responses as own
left join localities using (department, locality_id)
join _strata using (stratum)
-- stored:
from _households

-- expected: locality_factors by locality_key
select
    locality_key,
    coalesce(any_value(locality_factors.locality_factor != unbounded_factor), false) as is_bounded,
    (any_value(target) - count(*) filter (is_certainty))
        / sum(nonresponse_weight) filter (not is_certainty) as unbounded_factor
from locality_factors left join household_weights using (department, locality_id)
group by locality_key

-- expected: variance_loadings by stratum, rate_key
with pooled as (
    select
        *,
        if(r = 1 and {{ made }} < 1, 0, -s) * {{ 'field_households' if model.has_two_captures else 'm' }}
            / (link_rate * m * d) as per_missed_link
    from _strata
    where {{ is_linkage }} and not is_certainty
)
select stratum, pool_id as rate_key, per_missed_link / (r * pool_web_households) as loading from pooled
union all
select stratum, 0, per_missed_link from pooled where {{ links_se }} > 0
union all
select stratum, rate_key, if(has_given_counts, uncontacted / m, s / propensity)
from _strata left join _own_rates using (stratum)
where not is_certainty and (has_given_counts and uncontacted > 0 or {{ model.family == 'external' }} and rate_key is not null)

-- expected: variance_sources by rate_key, source_key
{% if model.family == 'external' %}
select rate_key, rate_key as source_key, true as deviation, true as is_shared
from _own_rates
group by rate_key
-- stored:
select rate_key, source_key, deviation > 0 and isfinite(deviation) as deviation,
    is_shared or coalesce(departments, 1) = 1 as is_shared
from variance_sources left join (
    select rate_key, count(distinct department) as departments
    from _own_rates join _strata using (stratum)
    group by rate_key
) using (rate_key)
{% else %}
with members as (
    select pool_id as rate_key, segment_key as source_key, web_households
    from pool_members
    where pool_id in (select rate_key from variance_loadings)
    union all
    select rate_key, segment_key, web_households
    from _own_rates join _strata using (stratum) join segment_propensities using (segment_key)
)
select
    rate_key,
    source_key,
    -- A segment without a household in the file has no rate in the release, only an upper limit.
    coalesce(
        sqrt(members.web_households * linkage_rate * (1 - linkage_rate)),
        least(coalesce(deviation, 0), sqrt(members.web_households) / 2)
    ) as deviation
from members
left join segment_propensities on source_key = segment_key
left join variance_sources using (rate_key, source_key)
union all
select 0, 0, {{ links_se }} where 0 in (select rate_key from variance_loadings)
-- stored:
select
    rate_key,
    source_key,
    if(is_shared = (rate_key = 0 and (
        select count(distinct department) > 1 from variance_loadings where rate_key = 0
    )), deviation, null) as deviation
from variance_sources
{% endif %}

{% if is_linkage %}
-- expected: segment_propensities by segment_key
with pools as (
    select pool_id, sum(web_households) as web, sum(linked_households) as linked
    from pool_members
    group by pool_id
),
members as (
    select segment_key, min(web_households) as least_web, max(web_households) as most_web
    from pool_members
    group by segment_key
)
select
    segment_key,
    web as pool_web_households,
    linked as pool_linked_households,
    linked / web as linkage_rate,
    {% if not has_segments %}
    counted.linked_households,
    own.households - counted.web_households as field_households,
    {% endif %}
    if(least_web = most_web, most_web, null) as web_households
from segment_propensities as own
left join pools using (pool_id)
left join members using (segment_key)
left join _counted as counted using (department, segment_id)
{% endif %}

{% if is_regression %}
-- expected: coefficient_sources by term_key
select term_key, sqrt(coalesce(sum(se ** 2), 0)) as deviation
from propensity_coefficients
where term_key is not null and not {{ fits_answers }}
group by term_key
union all
select term_key, {{ links_se }} from term_coefficients where term = '(missed links)'
-- stored:
select term_key, sqrt(sum(deviation::double ** 2)) as deviation
from coefficient_sources
where
    term_key in (select term_key from propensity_coefficients) or {{ fits_answers }}
    or source_key = 0 and is_shared and regression = 1
group by term_key
{% endif %}

{% if is_regression and model.uses_web_links %}
-- expected: household_terms by household_key
select household_key, -(1 - q) / {{ made }} / first_slope as value
from _responses
where {{ links_se }} > 0 and first_slope != 0
-- stored:
select household_key, value
from household_terms join term_coefficients using (term_key)
where term = '(missed links)'
{% endif %}

{% if fits_answers %}
-- expected: household_terms by household_key, term
with scores as (
    {{ answer_scores }}
)
select
    household_key,
    unnest(['(answers: contact)', '(answers: web)']) as term,
    unnest([contact, web]) as value
from scores
join household_weights using (household_key)
-- A department that is too thin to fit has no such terms.
where not is_certainty and department not in (
    select department from propensity_coefficients where note = 'thin_department'
)
-- stored:
select
    household_key,
    term,
    if([first_coefficient, second_coefficient] = if(term like '%web)', [0, 1], [1, 0]), value, null)
        as value
from household_terms join term_coefficients using (term_key)
where term like '(answers: %'
{% endif %}

-- A sum in which each household has a factor of its own stands for a control's many rows.
-- expected: household_controls by cell_key
with ages as (
    select department, cell_key, sexes.sex,
        unnest(generate_series(age_from, coalesce(age_to, 150))) as age
    from calibration_cells as cells
    join (values ('female'), ('male')) as sexes (sex) on cells.sex::varchar in (sexes.sex, 'all')
)
select cell_key, sum(hash(household_key)) as members
from (select household_key, department, sex::varchar as sex, age from weighted_persons)
join ages using (department, sex, age)
anti join (from household_weights where is_certainty) using (household_key)
group by cell_key
-- stored:
select cell_key, sum(hash(household_key)::hugeint * members) as members
from household_controls
group by cell_key

{% set factor = '((hash(household_key) % 1000)::double - 499.5) / 1000' %}
-- expected: household_control_values by control_key
select null::integer as control_key, 0::double as value where false
{% for name, control in controls.items() %}
union all
select control_key, coalesce(fsum(_y * {{ factor }}), 0)
from (
    select
        household_key,
        department as _department,
        [{% for column in control.by %}{{ identifier(column) }}::varchar, {% endfor %}]::varchar[]
            as _group,
        {{ as_double(control.sql) }} as _y
    from {{ identifier('weighted_' ~ control.unit ~ 's') }}
)
anti join (from household_weights where is_certainty) using (household_key)
join control_totals on control = {{ literal(name) }} and group_values = _group
where _department = coalesce(department, _department)
group by control_key
{% endfor %}
{% if adds_members %}
union all
select control_key, fsum({{ factor }}) from _sizes group by control_key
{% endif %}
-- stored:
select control_key, fsum(value * {{ factor }}) as value
from household_control_values left join _totals using (control_key)
where not coalesce(control in (null{% for name in left_out %}, {{ literal(name) }}{% endfor %}), false)
group by control_key

{% if has_table('control_totals') %}
-- expected: control_totals by control_key
with totals as (
    select * replace (
        case
            {% for name, tolerance in tolerances.items() %}
            when control = {{ literal(name) }} then {{ number(tolerance) }}
            {% endfor %}
            when control = 'benchmarks' or {{ adds_members }} then 0::double
        end as tolerance),
        {{ adds_members }} and control = {{ literal(sizes_control) }} as is_size
    from control_totals left join (
        select control_key, sqrt(sum(deviation ** 2)) as surveyed_se
        from total_sources
        where moves = 'total'
        group by control_key
    ) using (control_key)
)
select
    control_key,
    tolerance,
    not is_size and (tolerance * total = 0 or multiplier != 0
        and abs(calibrated - total) >= (0.99 * tolerance - 1e-8) * abs(total)) as is_binding,
    if({{ is_estimated }} and control = 'benchmarks', surveyed_se, se) as se,
    case when is_binding then sqrt(
        if(surveyed_se is null, coalesce(se, 0), 0) ** 2 + 4 / 3 * (tolerance * total) ** 2
    ) end as calibrated_se
from totals
{% endif %}

{% if adds_members %}
-- expected: control_totals by control_key, unit
-- The totals are met, and thinning them gives the households as they were reported.
with reported as (
    select department, household_size as size, sum(weight / size_factor) as households
    from household_weights
    where not is_certainty
    group by all
),
kept as (
    select department,
        sum(weight * household_size - weight / size_factor)
        / nullif(sum(weight / size_factor * (household_size - 1)), 0) as inverse
    from household_weights
    where not is_certainty
    group by department
),
classes as (
    select control_key, department, sum(weight) as reached, min(own_size) as own_size
    from _sizes
    group by all
),
own as (
    select control_key, sum(
        households * exp(lgamma(size) - lgamma(own_size) - lgamma(size - own_size + 1))
        * inverse ** (own_size - 1) * (1 - inverse) ** (size - own_size)
    ) as households
    from classes join reported using (department) join kept using (department)
    where size >= own_size
    group by control_key
)
select control_key, 'household' as unit, reached as calibrated, coalesce(
    own.households,
    (select sum(households) from reported where reported.department = classes.department)
    - coalesce(sum(own.households) over (partition by department), 0)
) as total
from classes left join own using (control_key)
-- stored:
from control_totals where control = {{ literal(sizes_control) }}
{% endif %}

{% if rules.skews_small_counts %}
-- expected: variance_settings by only_row
select
    true as only_row,
    {{ number(rules.z) }} as critical_value,
    {{ number(rules.min_households) }} as min_households,
    {{ rules.centres_lonely }} as centres_lonely_strata,
    min(c) < 1
        {% if is_estimated %}or exists (from coverage_estimates where erroneous > 0){% endif %}
        as has_erroneous_records,
    coalesce(avg(household_size) filter (not is_certainty), 1) as mean_household_size
from _responses
-- stored:
select true as only_row, * from variance_settings
{% endif %}

-- expected: cv_bands by quality
select quality, lag(cv_below, 1, 0) over (order by cv_below nulls last) as cv_from, cv_below
from (values
    {% for quality, cv in cv_bands.items() %}({{ literal(quality) }}, {{ cv }}), {% endfor %}
    ('do_not_publish', null)
) as bands (quality, cv_below)
-- stored:
select * replace (nullif(cv_below, 'inf') as cv_below) from cv_bands
