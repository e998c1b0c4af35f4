{%- set keys = 'household_id, person_id, source, department, sex, age' -%}

with known as (select * from {{ ref('census_weights', 'imputation_counts') }}),

-- A draw is one of 1,000 lots. It depends on the person's keys alone, and not on the rows' order.
unknown_persons as (
    select
        *,
        concat_ws(
            '|', {{ keys }}, row_number() over (partition by {{ keys }} order by _file, _row)
        ) as _seed
    from {{ ref('census_weights', 'input_persons') }}
    where {{ lacks_sex_or_age() }} and exists (select 1 from known)
),

-- By age, and last of everybody, with a null age.
female_lots as (
    select
        age as _age,
        round(1e6 * sum(if(sex = 'female', persons, 0)) / sum(persons)) / 1000 as _lots
    from known
    group by rollup (age)
),

-- A sex of which nobody is known takes the ages of the other.
age_edges as (
    select
        sexes.sex,
        known.age,
        cast(round_even(
            1000 * sum(known.persons) over (partition by sexes.sex order by known.age)
            / sum(known.persons) over (partition by sexes.sex),
            0
        ) as integer) as edge
    from (values ('female'), ('male')) as sexes (sex)
    inner join known
        on sexes.sex = known.sex or (select count(distinct seen.sex) from known as seen) = 1
),

age_lots as (
    select
        sex as _sex,
        age as _age,
        unnest(range(lag(edge, 1, 0) over (partition by sex order by age), edge)) as _lot
    from age_edges
),

with_sex as (
    select
        unknown_persons.* replace (
            case
                when unknown_persons._given_sex is not null then unknown_persons.sex
                when
                    md5_number_lower('sex' || unknown_persons._seed) % 1000
                    < coalesce(female_lots._lots, overall._lots) then 'female'
                else 'male'
            end as sex
        )
    from unknown_persons
    left join female_lots on unknown_persons.age = female_lots._age
    inner join female_lots as overall on overall._age is null
)

select
    with_sex.* exclude (_seed) replace (  -- noqa: RF02
        if(with_sex._given_age is null, age_lots._age, with_sex.age) as age
    ),
    {{ imputation_flags() }}
from with_sex
left join age_lots
    on
        with_sex.sex = age_lots._sex
        and cast(md5_number_lower('age' || with_sex._seed) % 1000 as integer) = age_lots._lot
