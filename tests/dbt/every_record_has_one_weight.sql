-- Each published household must be an input household, once, and have as many persons as it had.
with households as (select * from {{ ref('census_weights', 'stg_households') }}),

persons as (select * from {{ ref('census_weights', 'stg_persons') }}),

weights as (select * from {{ ref('census_weights', 'household_weights') }}),

weighted_households as (select * from {{ ref('census_weights', 'weighted_households') }}),

weighted_persons as (select * from {{ ref('census_weights', 'weighted_persons') }}),

-- The sum of the keys' hashes changes if one record is lost and another doubled.
tallies as (
    {% for name, unit in [
        ('households', 'households'), ('weights', 'households'),
        ('weighted_households', 'households'), ('persons', 'persons'),
        ('weighted_persons', 'persons'),
    ] %}
    select
        '{{ 'household_weights' if name == 'weights' else name }}' as relation,
        '{{ unit }}' as unit,
        count(*) as records,
        sum(hash(cast(household_key as bigint))) as fingerprint
    from {{ name }}
    {% if not loop.last %}union all{% endif %}
    {% endfor %}
)

select
    format(
        '{} does not hold each of the {} enumerated {} exactly once: it has {} rows.',
        published.relation,
        inputs.records,
        inputs.unit,
        published.records
    ) || {{ rebuild_advice() }} as message
from tallies as published
inner join tallies as inputs on published.unit = inputs.relation
where
    published.records != inputs.records
    or published.fingerprint is distinct from inputs.fingerprint
