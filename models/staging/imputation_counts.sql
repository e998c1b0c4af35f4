select
    sex,
    age,
    count(*) as persons
from {{ ref('census_weights', 'input_persons') }}
where
    {{ 'true' if input_reading('persons').is_imputed else 'false' }}
    and sex is not null and age is not null and {{ all_inputs_are_valid() }}
group by sex, age
