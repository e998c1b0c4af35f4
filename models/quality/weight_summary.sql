{%- set percentiles = {
    'p01': 0.01, 'p05': 0.05, 'p25': 0.25, 'median': 0.5, 'p75': 0.75, 'p95': 0.95, 'p99': 0.99,
} -%}
{%- set stages = "enum('nonresponse', 'locality', 'calibrated', 'integer')" -%}

with households as (select * from {{ ref('census_weights', 'stage_one_weights') }}),

final as (select * from {{ ref('census_weights', 'household_weights') }}),

segments as (select * from {{ ref('census_weights', 'segment_linkage') }}),

classes as (select * from {{ ref('census_weights', 'response_classes') }}),

-- Before calibration few weights are distinct, so each row stands for `n` households.
stage_one as (
    select
        segment_key,
        nonresponse_weight,
        start_weight,
        count(*) as n
    from households
    group by segment_key, nonresponse_weight, start_weight
),

weights as not materialized (
    select
        cast('nonresponse' as {{ stages }}) as stage,
        segment_key,
        nonresponse_weight as weight,
        n
    from stage_one
    union all
    select cast('locality' as {{ stages }}) as stage, segment_key, start_weight as weight, n
    from stage_one
    {% for stage, column in [('calibrated', 'weight'), ('integer', 'integer_weight')] %}
    union all
    select
        cast('{{ stage }}' as {{ stages }}) as stage,
        classes.segment_key,
        final.{{ column }},
        1 as n
    from final
    inner join classes on final.stratum = classes.stratum
    {% endfor %}
),

by_segment as (
    select
        stage,
        segment_key,
        sum(n) as n,
        sum(n * weight) as total,
        sum(n * weight * weight) as squares,
        min(weight) as smallest,
        max(weight) as largest
    from weights
    group by stage, segment_key
),

moments as (
    select
        by_segment.stage,
        segments.department,
        sum(by_segment.n) as n,
        sum(by_segment.total) as total,
        sum(by_segment.squares) as squares,
        sum(if(
            by_segment.smallest = by_segment.largest,
            0,
            by_segment.squares - by_segment.total * by_segment.total / by_segment.n
        )) as within_squares,
        min(by_segment.smallest) as smallest,
        max(by_segment.largest) as largest
    from by_segment
    inner join segments on by_segment.segment_key = segments.segment_key
    group by by_segment.stage, rollup (segments.department)
),

-- Percentiles come from a histogram with four decimals, which stays small for any country.
bins as (
    select
        weights.stage,
        segments.department,
        round(weights.weight, 4) as weight,
        sum(weights.n) as n
    from weights
    inner join segments on weights.segment_key = segments.segment_key
    group by all
),

cumulated as (
    select
        stage,
        department,
        weight,
        sum(sum(n)) over (partition by stage, department order by weight)
        / sum(sum(n)) over (partition by stage, department) as share_below
    from bins
    group by stage, weight, rollup (department)
),

percentiles as (
    select
        stage,
        department,
        {% for name, share in percentiles.items() -%}
        min(weight) filter (where share_below >= {{ share }})
            as {{ name }}{{ ',' if not loop.last }}
        {% endfor %}
    from cumulated
    group by stage, department
)

select
    cast(moments.stage as varchar) as stage,
    coalesce(moments.department, 'all') as department,
    cast(moments.n as bigint) as count,
    moments.total as sum,
    moments.total / moments.n as mean,
    sqrt({{ quotient(
        'greatest(moments.squares - moments.total * moments.total / moments.n, 0)', 'moments.n - 1'
    ) }}) as sd,
    moments.smallest as min,
    {% for name in percentiles -%}
    percentiles.{{ name }},
    {% endfor -%}
    moments.largest as max,
    moments.n * moments.squares / power(moments.total, 2) as kish_deff,
    moments.within_squares / moments.n as within_segment_variance
from moments
inner join percentiles
    on
        moments.stage = percentiles.stage
        and moments.department is not distinct from percentiles.department
order by moments.stage, moments.department nulls first
