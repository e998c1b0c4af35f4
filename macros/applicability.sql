{# Whether the test named in `test` has anything to check in this census. One that has not still
   passes. A test that is not listed always applies. The report runs this same text on releases
   that do not record the answer, so it calls no other macro. #}
{% macro test_applies(test, settings_json, input_files, household_weights) %}
    {%- set model = "json_extract_string(" ~ settings_json ~ ", '$.propensity.model')" -%}
    {%- set source = "json_extract_string(" ~ settings_json ~ ", '$.benchmarks.source')" -%}
    {%- set calibration = "json_extract(" ~ settings_json ~ ", '$.calibration')" -%}
    {%- set inputs = "(select list(given.input) from " ~ input_files ~ " as given)" -%}
    {%- set has_indicators = "len(json_keys(" ~ settings_json ~ ", '$.indicators')) > 0" -%}
    coalesce(case {{ test }}
        when 'benchmark_margins_agree' then {{ source }} = 'margins'
        when 'projection_components_are_complete' then {{ source }} = 'projection'
        when 'linkage_rates_can_be_estimated' then {{ model }} in ('dual_system', 'linkage_rate')
        when 'no_segment_is_capped'
            then {{ model }} not in ('none', 'hot_deck', 'localized_hot_deck')
        when 'hot_deck_keeps_its_rules'
            then {{ model }} like '%hot_deck' or list_contains({{ inputs }}, 'segments')
        when 'localities_meet_their_targets' then list_contains({{ inputs }}, 'locality_benchmarks')
        when 'stage_one_weights_are_within_bounds'
            then {{ model }} != 'none' or list_contains({{ inputs }}, 'locality_benchmarks')
        when 'certainty_units_have_weight_one'
            then exists (select 1 from {{ household_weights }} as units where units.is_certainty)
        when 'lonely_segments_are_allowed'
            then json_extract_string({{ settings_json }}, '$.variance.lonely_segment') = 'fail'
        when 'indicators_can_be_computed' then {{ has_indicators }}
        when 'doubly_robust_equals_calibrated'
            then {{ has_indicators }} and json_extract_string({{ calibration }}, 'distance') = 'linear'
        when 'omission_agrees_with_survey' then list_contains({{ inputs }}, 'pes')
        when 'diagnosis_uses_all_its_inputs'
            then list_has_any({{ inputs }}, ['pes', 'direct_estimates', 'segments'])
    end, true)
{%- endmacro %}
