{%- set regressions = ['contact', 'web'] %}

with answers as (select * from {{ ref('census_weights', 'answer_screening') }}),

of_sample as (select * from {{ ref('census_weights', 'answer_fit') }}),

gradients as (select * from {{ ref('census_weights', 'answer_gradients') }}),

vectors as (
    select
        {%- for name in regressions %}
        list(coalesce(gradients.{{ name }}_gradient, 0) / 1073741824 order by of_sample.answer_key)
            as {{ name }}_gradient{{ ',' if not loop.last }}
        {%- endfor %}
    from of_sample
    left join gradients on of_sample.answer_key = gradients.answer_key
),

-- A sample's coefficients would leave a sample's error in the country's totals. One step of
-- Newton's method on all households removes it.
of_everybody as (
    select
        of_sample.answer_key
        {%- for name in regressions %},
        of_sample.{{ name }}_coefficient + coalesce(
            list_dot_product(of_sample.{{ name }}_steps, vectors.{{ name }}_gradient)
            - of_sample.{{ name }}_shrinkage,
            0
        ) as {{ name }}_coefficient
        {%- endfor %}
    from of_sample
    cross join vectors
)

{{ with_coefficients('answers', 'of_everybody') }}
