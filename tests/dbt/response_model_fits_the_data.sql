{{ config(severity='warn') }}

with diagnostics as (select * from {{ ref('census_weights', 'response_diagnostics') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

used as (
    select answer_key from {{ ref('census_weights', 'answer_screening') }}
    where is_fitted
),

-- `fitted` has household size and age built in, so only an indicator or an answer can be missing.
flagged as (
    select
        diagnostics.trait,
        diagnostics.remaining_bias,
        diagnostics.kind = 'answer' as is_answer,
        diagnostics.kind not in ('indicator', 'answer')
        or coalesce(diagnostics.answer_key in (select used.answer_key from used), false)
        or list_contains(
            json_keys(settings.settings_json, '$.propensity.covariates'), diagnostics.trait
        )
        or list_contains(
            json_extract_string(settings.settings_json, '$.propensity.covariates.*.sql'),
            json_extract_string(
                json_extract(json_extract(settings.settings_json, 'indicators'), diagnostics.trait),
                'sql'
            )
        ) is true as is_in_fitted
    from diagnostics
    cross join settings
    where diagnostics.is_flagged and diagnostics.kind != 'dependence'
    -- An answer may repeat an indicator, and the questions that it skips repeat it.
    qualify
        diagnostics.kind != 'answer' or row_number() over (
            partition by diagnostics.web_households, round(diagnostics.remaining_bias, 9)
            order by diagnostics.answer_key nulls first
        ) = 1
),

ranked as (
    select
        *,
        row_number() over (
            partition by is_answer order by round(abs(remaining_bias), 6) desc, trait asc
        ) as place,
        count(*) filter (where is_answer) over () as answers
    from flagged
),

traits as (
    select
        count(*) as flagged,
        max(answers) as answers,
        string_agg(
            format('{} {:+.1f}%', trait, 100 * remaining_bias), ', '
            order by is_answer, place
        ) as biases,
        string_agg(trait, ', ' order by trait) filter (where is_in_fitted) as modelled,
        string_agg(trait, ', ' order by trait) filter (where not is_in_fitted and not is_answer)
            as to_add
    from ranked
    where not is_answer or place <= 5
),

most_moved as (
    select
        arg_max(
            format(', and leaves {} off by {:+.1f}%', trait, 100 * dependence_bias),
            abs(dependence_bias)
        ) as example
    from diagnostics
    where dependence_bias is not null
)

select
    format(
        'Within a segment, some households are missed more or less often than the weights assume. '
        || 'The implied bias of their totals is: {}{}. {} See `response_diagnostics`.',
        traits.biases,
        if(traits.answers > 5, format(', and {} more answers', traits.answers - 5), ''),
        concat_ws(
            ' ',
            case
                when not settings.propensity_takes_covariates
                    then 'Set `propensity.model: fitted`, which allows for household size and age.'
            end,
            case
                when json_extract_string(settings.settings_json, '$.propensity.columns') != 'all'
                    then
                        'Set `propensity.columns: all`, which learns who is missed from every '
                        || 'answer.'
            end,
            'Add to `propensity.covariates`: ' || traits.to_add || '.',
            case
                when settings.propensity_takes_covariates
                    then
                        'The model already allows for ' || traits.modelled || ': look for another '
                        || 'trait that sets those households apart, or give their number as a '
                        || 'control.'
            end,
            case
                when settings.calibration_adjust != 'omitted'
                    then 'Set `calibration.adjust: omitted`.'
            end
        )
    ) as message
from traits
cross join settings
where traits.flagged > 0

union all

select
    format(
        'By the benchmarks, {:.2f} times as many persons were missed as stage one finds, so its '
        || 'population is off by {:+.1f}%: the web answer and contact seem to be dependent{}. '
        || 'Calibration spreads that gap over all households alike{}. If the benchmarks are right, '
        || 'set `calibration.adjust: omitted`, best with `propensity.model: fitted`. See '
        || '`response_diagnostics`.',
        diagnostics.odds_ratio,
        100 * diagnostics.implied_bias,
        if(diagnostics.odds_ratio < 1, ', or links were missed', ''),
        coalesce(most_moved.example, '')
    ) as message
from diagnostics
cross join most_moved
where diagnostics.is_flagged and diagnostics.kind = 'dependence'
