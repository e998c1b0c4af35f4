select message from {{ ref('census_weights', 'input_problems') }}
