{# What a release holds besides `quality_checks`. Each is marked `published` in its own YAML, which
   also says whether it is left out when empty. #}
{% macro published_tables() %}
    {% set relations = [] %}
    {% for name in [
        'age_profile',
        'benchmark_margins',
        'calibration_cells',
        'calibration_convergence',
        'coefficient_sources',
        'column_labels',
        'control_totals',
        'cv_bands',
        'estimator_comparison',
        'hot_deck_donations',
        'household_control_values',
        'household_controls',
        'household_terms',
        'household_weights',
        'indicator_estimates',
        'indicator_impact',
        'input_files',
        'locality_factors',
        'locality_totals',
        'omission_covariates',
        'omission_distribution',
        'outlier_segments',
        'pes_comparison',
        'pool_members',
        'population_benchmarks',
        'poverty_model',
        'propensity_coefficients',
        'response_diagnostics',
        'segment_poverty',
        'segment_propensities',
        'segment_shapes',
        'term_coefficients',
        'value_labels',
        'variance_households',
        'variance_loadings',
        'variance_matrices',
        'variance_rate_covariances',
        'variance_settings',
        'variance_sources',
        'variance_strata',
        'weight_summary',
        'weighted_households',
        'weighted_persons',
    ] %}
        {% do relations.append(ref('census_weights', name)) %}
    {% endfor %}
    {{ return(relations) }}
{% endmacro %}

{# dbt finds the refs of a Python model only where they are spelled out, in its code or its hooks.
   As a hook of `release`, this spells out those of the tables that it copies. #}
{% macro ref_published_tables() %}{% do published_tables() %}{% endmacro %}
