{%- set coefficients = ref('census_weights', 'answer_coefficients') %}
{%- set of_households = answers_by_column(coefficients, 'household') %}
{%- set of_persons = answers_by_column(coefficients, 'person') %}

{{ scores_of_households(of_households, of_persons, in_slice()) }}
