{%- set plan = planned_coverage() -%}
{%- set covariates = plan | selectattr('census_sql') | list -%}

with settings as (select * from {{ ref('census_weights', 'settings') }}),

classes as (
    {{ age_classes('settings') }}
),

given as (
    {% for name, columns in [
        ('pes_persons', 'matched, household_matched, mover'),
        ('pes_person_enumerations', 'correct, duplicate'),
    ] -%}
    select
        '{{ name }}' as input,
        stratum,
        cluster,
        department,
        sex,
        age,
        weight,
        {%- for covariate in covariates %}
        {{ covariate[name ~ '_sql'] or 'null' }} as {{ covariate.column }},
        {%- endfor %}
        {{ columns }}
    from {{ ref('census_weights', 'stg_' ~ name) }}
    where {{ 'true' if plan else 'false' }}
    {{ 'union all by name' if not loop.last }}
    {% endfor %}
),

persons as materialized (
    select
        cast(row_number() over (order by given) as integer) as record_key,  -- noqa: RF02
        given.*,
        classes.age_from,
        classes.age_group
    from given
    inner join classes on given.age = classes.age
),

-- In-movers and out-movers stand for the same people, so only one kind can count.
procedure as (
    select
        case
            when count(distinct mover) filter (where mover != 'none') < 2 then 'as_given'
            when bool_or(mover = 'in' and matched > 0) then 'in_movers'
            else 'scaled_out_movers'
        end as movers
    from persons
),

movers as (
    select
        persons.sex,
        persons.age_from,
        cast(row_number() over (order by persons.sex, persons.age_from) as integer) as mover_class,
        sum(if(persons.mover = 'in', persons.weight, 0) order by persons.record_key) as moved_in,
        sum(if(persons.mover = 'out', persons.weight, 0) order by persons.record_key) as moved_out
    from persons
    cross join procedure
    where procedure.movers = 'scaled_out_movers' and persons.mover != 'none'
    group by persons.sex, persons.age_from
),

-- Of the persons who were missed, the share whose household was counted. It stands in where that
-- is not known. A person who was counted elsewhere is taken to be in a counted household.
within as (
    select
        {{ quotient(
            'sum(weight * greatest(household_matched - matched, 0) order by record_key)',
            'sum(weight * (1 - matched) order by record_key)') }} as share
    from persons
    where household_matched is not null and matched < 1
),

weighted as (
    select
        persons.*,
        procedure.movers,
        coalesce(movers.mover_class, 0) as mover_class,
        case
            when coalesce(movers.moved_in * movers.moved_out, 0) = 0 then 0
            when persons.mover = 'in' then persons.weight / movers.moved_in
            when persons.mover = 'out' then -persons.weight / movers.moved_out
            else 0
        end as mover_share,
        case
            when persons.matched is null then 0
            when procedure.movers = 'as_given' or coalesce(persons.mover, 'none') = 'none' then 1
            when procedure.movers = 'in_movers' then if(persons.mover = 'in', 1, 0)
            else if(persons.mover = 'out', movers.moved_in / movers.moved_out, 0)
        end * persons.weight as matched_weight,
        case
            when within.share is null then 0
            when persons.household_matched is null
                then persons.matched + (1 - persons.matched) * within.share
            else greatest(persons.household_matched, persons.matched)
        end as in_counted_household
    from persons
    cross join procedure
    cross join within
    left join movers on persons.sex = movers.sex and persons.age_from = movers.age_from
)

-- An unresolved case has no weight. To give it the chance that the others imply would change no
-- coefficient.
select
    record_key,
    input,
    stratum,
    cluster,
    department,
    sex,
    age_from,
    age_group,
    {%- for covariate in covariates %}
    {{ covariate.column }},
    {%- endfor %}
    weight,
    movers,
    mover_class,
    mover_share,
    matched,
    matched_weight,
    {{ quotient('matched', 'in_counted_household') }} as reported,
    matched_weight * in_counted_household as reported_weight,
    correct,
    if(correct is null, 0, weight) as correct_weight,
    duplicate,
    if(count(duplicate) over () > 0, weight * (1 - correct), 0) as duplicate_weight
from weighted
order by record_key
