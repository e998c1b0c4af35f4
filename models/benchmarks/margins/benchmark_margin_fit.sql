{{ config(materialized='ephemeral') }}

with recursive departments as (
    select department, reconciled as total
    from {{ ref('census_weights', 'benchmark_margins') }}
    where margin = 'department'
),

national as (
    select sex, age_from, age_to, population, se
    from {{ ref('census_weights', 'benchmark_ages') }}
    where department is null
),

profile as (
    select
        sex,
        age_from,
        age_to,
        se / nullif(population, 0) as cv,
        population / (select sum(n.population order by n.population) from national as n) as share
    from national
),

enumerated as (
    select counts.department, profile.sex, profile.age_from, sum(counts.persons) as persons
    from {{ ref('census_weights', 'benchmark_census_counts') }} as counts
    inner join profile
        on counts.sex = profile.sex
        and counts.age between profile.age_from and coalesce(profile.age_to, counts.age)
    group by counts.department, profile.sex, profile.age_from
),

-- A zero would stay zero and could put the margins out of reach, so a cell where nobody was
-- enumerated starts from its national share of one person.
seeds as materialized (
    select
        departments.department,
        profile.sex,
        profile.age_from,
        profile.age_to,
        profile.cv,
        departments.total as department_total,
        profile.share * (select sum(d.total order by d.total) from departments as d) as age_total,
        coalesce(enumerated.persons, profile.share) as seed
    from departments
    cross join profile
    left join enumerated
        on departments.department = enumerated.department
        and profile.sex = enumerated.sex
        and profile.age_from = enumerated.age_from
),

-- Iterative proportional fitting: scale to the ages, then to the departments, until both hold.
rounds as (
    select 0 as round, department, sex, age_from, age_to, department_total, age_total, seed as fit
    from seeds
    where department_total > 0 and age_total > 0
    union all
    (
        with age_factors as (
            select sex, age_from, max(age_total) / sum(fit order by department) as factor
            from rounds
            group by sex, age_from
        ),

        scaled as (
            select rounds.* replace (rounds.fit * age_factors.factor as fit)
            from rounds
            inner join age_factors using (sex, age_from)
            where rounds.round < 2000 and (
                rounds.round = 0
                or (select max(abs(f.factor - 1)) > 1e-13 from age_factors as f)
            )
        ),

        department_factors as (
            select department, max(department_total) / sum(fit order by sex, age_from) as factor
            from scaled
            group by department
        )

        select
            scaled.* replace (
                scaled.round + 1 as round, scaled.fit * department_factors.factor as fit
            )
        from scaled
        inner join department_factors using (department)
    )
),

last_round as (
    select department, sex, age_from, arg_max(fit, round) as fit
    from rounds
    group by department, sex, age_from
)

select
    seeds.department,
    seeds.sex,
    seeds.age_from,
    seeds.age_to,
    coalesce(last_round.fit, 0) as population,
    {{ se_of_part(
        'seeds.cv * seeds.age_total', 'coalesce(last_round.fit / seeds.age_total, 0)'
    ) }} as se
from seeds
left join last_round using (department, sex, age_from)
