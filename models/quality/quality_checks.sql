{#- dbt runs a test before every model that descends from all that the test reads. So this model,
    which descends from everything, runs after every test and only if none has failed. -#}
{%- for name in [
    'age_profile',
    'benchmark_margins',
    'calibration_cells',
    'calibration_convergence',
    'estimator_comparison',
    'hot_deck_donations',
    'indicator_estimates',
    'indicator_impact',
    'input_files',
    'omission_covariates',
    'omission_distribution',
    'outlier_segments',
    'pes_comparison',
    'pool_members',
    'population_benchmarks',
    'poverty_model',
    'segment_poverty',
    'segment_propensities',
    'segment_shapes',
    'weight_summary',
] %}
-- depends_on: {{ ref('census_weights', name) }}
{%- endfor %}

with results as (
    select
        '' as test,
        '' as severity,
        '' as description,
        0 as findings,
        '' as message
    where false

    {% for test in own_nodes('test') if was_run(test) and test.config.store_failures %}
    union all

    select
        {{ text_literal(test.name) }} as test,
        {{ text_literal(test.config.severity | lower) }} as severity,
        {{ text_literal(test.description | trim) }} as description,
        count(*) as findings,
        array_to_string(min(message, 25), chr(10)) as message
    from {{ test.relation_name }}
    {% endfor %}
)

select
    test,
    severity,
    case when findings = 0 then 'pass' when severity = 'warn' then 'warn' else 'fail' end as status,
    cast(findings as bigint) as findings,
    message,
    description
from results
order by severity, test
