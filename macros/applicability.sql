{# Whether the test named in `test` has anything to check in this census. One that has not still
   passes. A test that is not listed always applies. The report runs this same text on releases
   that do not record the answer, so it calls no other macro. `settings` is a row of that model. #}
{% macro test_applies(test, settings, input_files, household_weights) %}
    {%- set settings_json = settings ~ '.settings_json' -%}
    {%- set setting = "json_extract_string(" ~ settings_json ~ ", '$.{}')" -%}
    {%- set has = "len(json_keys(" ~ settings_json ~ ", '$.{}')) > 0" -%}
    {%- set model = settings ~ '.propensity_' -%}
    {%- set inputs = "(select list(given.input) from " ~ input_files ~ " as given)" -%}
    {%- set has_localities = "list_contains(" ~ inputs ~ ", 'locality_benchmarks')" -%}
    {%- set has_persons = "list_contains(" ~ inputs ~ ", 'pes_persons')" -%}
    {%- set adds_members = setting.format('calibration.missed_members') ~ " is not null" -%}
    {%- set has_certainty_units = "exists (select 1 from " ~ household_weights
        ~ " as units where units.is_certainty)" -%}
    {%- set has_linkage = model ~ 'uses_web_links' -%}
    {%- set has_regressions = model ~ 'takes_covariates' -%}
    {%- set has_columns = "coalesce(" ~ setting.format('propensity.columns') ~ ", '[]') != '[]'" -%}
    {%- set conditions = {
        'answers_can_be_computed': has_columns ~ " or "
            ~ setting.format('propensity.exclude_columns') ~ " != '[]'",
        'benchmark_margins_agree': settings ~ '.benchmarks_is_national',
        'certainty_units_fit_their_totals': has_certainty_units,
        'certainty_units_have_weight_one': has_certainty_units,
        'controls_can_be_computed': has.format('controls'),
        'controls_name_their_places': has.format('controls'),
        'covariates_are_used': has.format('propensity.covariates') ~ " or " ~ has_columns ~ " or "
            ~ "coalesce(cast(" ~ setting.format('propensity.missed_links.rate') ~ " as double), 0) > 0",
        'covariates_can_be_computed': has_regressions,
        'coverage_can_be_computed': has_persons,
        'coverage_model_is_supported':
            "list_has_any(" ~ inputs ~ ", ['pes_persons', 'pes_person_enumerations', 'sex_ratios'])",
        'department_rules_apply': has.format('calibration.by_department'),
        'diagnosis_uses_all_its_inputs':
            "list_has_any(" ~ inputs ~ ", ['pes', 'direct_estimates', 'segments'])",
        'doubly_robust_equals_calibrated': has.format('indicators')
            ~ " and " ~ setting.format('calibration.distance') ~ " = 'linear'"
            ~ " and not " ~ adds_members
            ~ " and " ~ setting.format('diagnosis.compare_estimators') ~ " = 'true'",
        'hot_deck_keeps_its_rules':
            model ~ "family = 'hot_deck' or list_contains(" ~ inputs ~ ", 'segments')",
        'indicators_can_be_computed': has.format('indicators'),
        'indicators_have_values': has.format('indicators'),
        'labels_name_columns': has.format('labels'),
        'linkage_rates_can_be_estimated': has_linkage,
        'localities_meet_their_targets': has_localities,
        'localities_stay_near_their_targets': has_localities,
        'lonely_segments_are_allowed': setting.format('variance.lonely_segment') ~ " = 'fail'",
        'matching_is_settled': "list_contains(" ~ inputs ~ ", 'matching')",
        'missed_members_are_allowed_for': has_persons,
        'missed_members_can_be_added': adds_members,
        'no_calibration_bound_binds': setting.format('calibration.g_bounds') ~ " is not null or "
            ~ setting.format('calibration.weight_bounds') ~ " is not null or "
            ~ has.format('calibration.by_department'),
        'no_segment_is_capped': setting.format('propensity.weight_cap') ~ " is not null and "
            ~ model ~ 'has_stage_one and ' ~ model ~ 'obeys_cap',
        'omission_agrees_with_survey':
            "list_has_any(" ~ inputs ~ ", ['pes', 'pes_persons', 'pes_households'])",
        'personal_columns_can_be_withheld':
            "coalesce(json_array_length(" ~ settings_json ~ ", '$.personal_columns'), 0) > 0",
        'projection_components_are_complete': settings ~ '.benchmarks_moves_cohorts',
        'regressions_keep_their_terms': has_regressions,
        'response_model_fits_the_data': has_linkage,
        'stage_one_weights_are_within_bounds': model ~ 'has_stage_one or ' ~ has_localities,
        'tables_can_be_computed': has.format('tables'),
        'weights_meet_their_controls': has.format('controls') ~ ' or ' ~ adds_members,
    } -%}
    coalesce(case {{ test }}
        {%- for name, condition in conditions.items() %}
        when '{{ name }}' then {{ condition }}
        {%- endfor %}
    end, true)
{%- endmacro %}
