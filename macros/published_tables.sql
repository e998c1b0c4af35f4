{# The one list of what a release holds, besides `quality_checks`, which is made after it. #}
{% macro published_names() %}
    {{ return({
        'of_households': [
            'household_control_values',
            'household_controls',
            'household_terms',
            'household_weights',
            'variance_households',
            'weighted_households',
            'weighted_persons',
        ],
        'summaries': [
            'age_profile',
            'calibration_cells',
            'calibration_convergence',
            'coefficient_sources',
            'column_labels',
            'control_totals',
            'cv_bands',
            'demographic_checks',
            'indicator_estimates',
            'indicator_impact',
            'input_files',
            'locality_factors',
            'outlier_segments',
            'pool_members',
            'population_benchmarks',
            'response_diagnostics',
            'segment_propensities',
            'term_coefficients',
            'value_labels',
            'variance_loadings',
            'variance_matrices',
            'variance_rate_covariances',
            'variance_settings',
            'variance_sources',
            'variance_strata',
            'weight_summary',
        ],
        'if_not_empty': [
            'benchmark_margins',
            'coverage_coefficients',
            'coverage_estimates',
            'coverage_sources',
            'estimator_comparison',
            'hot_deck_donations',
            'locality_totals',
            'matching_summary',
            'omission_covariates',
            'omission_distribution',
            'pes_comparison',
            'poverty_model',
            'propensity_answers',
            'propensity_coefficients',
            'propensity_columns',
            'segment_poverty',
            'segment_shapes',
            'total_sources',
        ],
    }) }}
{% endmacro %}

{# The names in the given groups of `published_names`, or in all. #}
{% macro published_tables() %}
    {% set names, groups = [], varargs %}
    {% for group, members in published_names().items() if group in groups or not groups %}
        {% do names.extend(members) %}
    {% endfor %}
    {{ return(names | sort) }}
{% endmacro %}

{# dbt finds the refs of a Python model only where they are spelled out, in its code or its hooks.
   As a hook of `release`, this spells out those of the tables that it copies. #}
{% macro ref_published_tables() %}
    {% for name in published_tables() %}{% do ref('census_weights', name) %}{% endfor %}
{% endmacro %}
