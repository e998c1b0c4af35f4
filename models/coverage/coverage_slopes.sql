{{ config(materialized='ephemeral') }}

{#- ∂ measure / ∂ log-odds of each regression, and ∂ / ∂ log of the factor for the sex ratio. -#}
{%- set slopes = {
    'population': {
        'matched': '-population * (1 - p_matched)',
        'correct': 'population * (1 - p_correct)',
        'sex_ratio': 'population',
    },
    'erroneous': {'correct': '-erroneous * p_correct'},
    'duplicates': {
        'correct': '-duplicates * p_correct',
        'duplicate': 'duplicates * (1 - p_duplicate)',
    },
    'omitted': {
        'matched': '-population * (1 - p_matched)',
        'correct': 'omitted * (1 - p_correct)',
        'sex_ratio': 'population',
    },
    'omitted_within_households': {
        'correct': 'omitted_within_households * (1 - p_correct)',
        'reported': '-omitted_within_households',
    },
    'reported': {
        'matched': '-reported * (1 - p_matched)',
        'correct': 'reported * (1 - p_correct)',
        'reported': 'reported * (1 - p_reported)',
        'sex_ratio': 'reported',
    },
} %}

with cells as (
    select * from {{ ref('census_weights', 'coverage_predictions') }}
    where not is_certainty
),

terms as (
    select cell_key, false as is_ratio, term_key, value
    from {{ ref('census_weights', 'coverage_terms') }}
    where cell_key is not null
    union all
    select cell_key, true as is_ratio, -ratio_age - 1 as term_key, 1 as value from cells
    where sex_ratio_factor > 1
),

by_model as (
    select
        cell_key,
        unnest([  -- noqa: AL03
            {%- for measure, models in slopes.items() %}{% for model, slope in models.items() %}
            struct_pack(measure := '{{ measure }}', model := '{{ model }}', slope := {{ slope }}),
            {%- endfor %}{% endfor %}
        ], recursive := true)
    from cells
)

select
    by_model.cell_key,
    by_model.measure,
    by_model.model,
    terms.term_key,
    by_model.slope * terms.value as slope
from by_model
inner join terms
    on by_model.cell_key = terms.cell_key and (by_model.model = 'sex_ratio') = terms.is_ratio
where by_model.slope != 0
