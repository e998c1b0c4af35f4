{{ config(severity='warn') }}

with diagnostics as (select * from {{ ref('census_weights', 'response_diagnostics') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

traits as (
    select
        count(*) as flagged,
        string_agg(
            format('{} {:+.1f}%', trait, 100 * remaining_bias), ', '
            order by round(abs(remaining_bias), 6) desc, trait asc
        ) as biases
    from diagnostics
    where is_flagged and kind != 'dependence'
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
        || 'The implied bias of their totals is: {}. {}{}. See `response_diagnostics`.',
        traits.biases,
        if(
            settings.propensity_model = 'fitted',
            'Add what describes them to `propensity.covariates` of the `fitted` model',
            'Set `propensity.model: fitted`, which allows for household size and age and for the '
            || 'indicators that you list in `propensity.covariates`'
        ),
        if(settings.calibration_adjust = 'omitted', '', ', and set `calibration.adjust: omitted`')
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
