{%- set sums = ['households', 'successes'] -%}
{%- for response in ['link', 'web'] -%}
{%- do sums.extend([response ~ '_trials', response ~ '_expected']) -%}
{%- endfor %}

with sampled as (select * from {{ ref('census_weights', 'household_sample') }}),

answers as (select * from {{ ref('census_weights', 'answer_plan') }}),

given as (select * from {{ ref('census_weights', 'sampled_answers') }}),

-- The two regressions: a link among web households, and a web answer among contacted ones.
-- A linked household is the success of both.
responses as (
    select
        household_key,
        segment_key,
        1 as households,
        cast(segment_has_links and is_web as integer) as link_trials,
        cast(segment_has_links and (is_linked or not is_web) as integer) as web_trials,
        cast(is_linked as integer) as successes
    from sampled
),

-- A household is expected to respond as its segment does, which leans on the country by ten.
expectations as materialized (
    select
        *
        {%- for response in ['link', 'web'] %},
        {{ response }}_trials * (
            sum(successes) over segment
            + 10 * sum(successes) over () / greatest(sum({{ response }}_trials) over (), 1)
        ) / (sum({{ response }}_trials) over segment + 10) as {{ response }}_expected
        {%- endfor %}
    from responses
    window segment as (partition by segment_key)
),

totals as (
    {{ answer_totals('answers', 'given', 'expectations', sums) }}
),

-- `explained` is Pearson's chi-squared over the trials, less what chance alone would give. It is 1
-- for a copy of the response. An answer `gives_away` a response if it all but fixes it.
strengths as (
    select
        answers.*,
        totals.households
        {%- for response, times in [('link', 10), ('web', 25)] %},
        {%- set n = 'totals.%s_trials' % response %}
        {%- set y = 'totals.successes' %}
        {%- set e = 'totals.%s_expected' % response %}
        sum(case
            when {{ e }} > 1e-6 and {{ n }} - {{ e }} > 1e-6
                then power({{ y }} - {{ e }}, 2) * {{ n }} / ({{ e }} * ({{ n }} - {{ e }})) - 3
            else 0
        end) over own_column
        / greatest(sum({{ n }}) over own_column, 1) as {{ response }}_explained,
        {{ e }} >= 20 and {{ times }} * {{ y }} < {{ e }}
        or {{ n }} - {{ e }} >= 20 and {{ times }} * ({{ n }} - {{ y }}) < {{ n }} - {{ e }}
            as gives_away_{{ response }}
        {%- endfor %}
    from answers
    inner join totals on answers.answer_key = totals.answer_key
    window own_column as (partition by answers.column_name)
),

-- An answer that is left out joins the reference, so a reference that must go takes its column.
screened as (
    select
        *,
        gives_away_link or gives_away_web or link_explained > 0.1 or web_explained > 0.4
        or bool_or(is_reference and (gives_away_link or gives_away_web))
            over (partition by column_name) as is_paradata
    from strengths
)

select
    * exclude (gives_away_link, gives_away_web, reason, problem),
    not is_paradata and not is_reference and is_listed and households > 0 as is_fitted,
    not is_paradata and not is_reference
    and round(households, 6) >= greatest(100, 0.01 * (select count(*) from sampled)) as is_tested
from screened
order by answer_key
