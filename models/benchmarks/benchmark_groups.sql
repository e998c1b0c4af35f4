with given as (
    {% for source in ['table', 'combined_census', 'projection', 'margins', 'survey'] -%}
    select * from {{ ref('census_weights', source ~ '_groups') }}
    {{ 'union all by name' if not loop.last }}
    {% endfor %}
)

select
    given.department::varchar as department,
    given.sex::varchar as sex,
    given.age_from::integer as age_from,
    case when given.age_from < max(given.age_from) over series then given.age_to end::integer
        as age_to,
    given.population::double as population,
    given.se::double as se
from given
window series as (partition by given.department, given.sex)
