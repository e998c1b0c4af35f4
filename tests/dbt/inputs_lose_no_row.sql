with readings as (
    select
        sum(row_count) filter (where input = 'persons') as persons,
        sum(row_count) filter (where input = 'households') as households
    from {{ ref('census_weights', 'input_readings') }}
),

enumerated as (
    select
        coalesce(sum(household_size), 0) as enumerated_persons,
        count(*) as enumerated_households
    from {{ ref('census_weights', 'stg_households') }}
),

expected as (select readings.*, enumerated.* from readings cross join enumerated),

counts as (
    {% for name, counted, rows in [
        ('input_persons', '*', 'persons'),
        ('input_household_rows', '*', 'households'),
        ('input_households', 'file', 'households'),
        ('stg_persons', '*', 'enumerated_persons'),
        ('stg_person_records', '*', 'enumerated_persons'),
        ('stg_household_records', '*', 'enumerated_households'),
    ] -%}
    select
        '{{ name }}' as model,
        count({{ counted }}) as found,
        (select expected.{{ rows }} from expected) as wanted
    from {{ ref('census_weights', name) }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
)

select
    format(
        '`{}` has lost or repeated rows: it has {} and not {}, so nothing was published. If an '
        || 'input changed during the build, build again; if none did, this is a fault of '
        || 'census-weights.',
        model,
        found,
        wanted
    ) as message
from counts
where found is distinct from wanted
