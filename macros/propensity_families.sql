{# The folders of models/propensity, each with the tables that it gives. A family has rows only
   under a model that seeds/propensity_models.csv assigns to it.

     FAMILY_propensities  each household that is no certainty unit; see `family_columns`
     FAMILY_loadings      for each stratum and estimated rate, ∂ log (its weights' sum) / ∂ rate
     FAMILY_sources       for each of those rates, the independent sources of its error

   The last two are for a family whose rates are those of whole strata. #}
{% macro family_rows(table) %}
{%- set families = {
    'linkage': ['propensities', 'loadings', 'sources'],
    'external': ['propensities', 'loadings', 'sources'],
    'regressions': ['propensities'],
    'hot_deck': ['propensities'],
    'uniform': ['propensities'],
} %}
    {%- for family, tables in families.items() if table in tables %}
    select * from {{ ref('census_weights', family ~ '_' ~ table) }}
    {{ 'union all by name' if not loop.last }}
    {%- endfor %}
{%- endmacro %}

{# What FAMILY_propensities takes over from `household_frame`. It adds `propensity`,
   `nonresponse_weight` and `is_capped`, and may add `correct_probability` and the two slopes. #}
{% macro family_columns(frame) -%}
    {{ frame }}.household_key,
    {{ frame }}.department,
    {{ frame }}.segment_id,
    {{ frame }}.omission_class,
    {{ frame }}.omission_se,
    {{ frame }}.locality_id,
    {{ frame }}.household_size
{%- endmacro %}

{# The columns φ and d = min(1 / φ, cap). #}
{% macro capped_inverse(propensity, cap) -%}
    cast({{ propensity }} as double) as propensity,
    {{ held_within('1 / (' ~ propensity ~ ')', 'null', cap) }} as nonresponse_weight,
    coalesce(1 / ({{ propensity }}) > {{ cap }}, false) as is_capped
{%- endmacro %}

{# Aggregates of households: the harmonic mean of φ and the mean of d, exact where all are alike. #}
{% macro mean_propensity_and_weight() -%}
    case
        when min(propensity) = max(propensity) then min(propensity)
        else count(*) / {{ stable_sum('1 / propensity') }}
    end as propensity,
    case
        when min(nonresponse_weight) = max(nonresponse_weight) then min(nonresponse_weight)
        else {{ stable_sum('nonresponse_weight') }} / count(*)
    end as nonresponse_weight
{%- endmacro %}
