with ages as (select * from {{ ref('census_weights', 'weighted_ages') }}),

-- An open age that holds hardly anybody is taken for a single year.
benchmarks as (
    select * replace (
        case
            when age_to is not null then age_to
            when population < 0.005 * sum(population) over (partition by department, sex)
                then age_from
            else {{ oldest_age() }}
        end as age_to
    )
    from {{ ref('census_weights', 'population_benchmarks') }}
),

given as (
    select 'enumerated' as source, department, sex, age, age as age_to, enumerated as persons
    from ages
    union all
    select 'weighted' as source, department, sex, age, age as age_to, final as persons from ages
    union all
    select 'benchmarks' as source, department, sex, age_from as age, age_to, population as persons
    from benchmarks
),

counts as materialized (
    select
        source,
        if(grouping(department) = 1, 'all', department) as department,
        sex,
        age,
        max(age_to) as age_to,
        sum(persons) as persons
    from given
    group by source, sex, age, rollup (department)
),

-- Myers blends the ages from each start between 10 and 19, so that no digit is favoured.
digits as (
    select
        counts.source,
        counts.department,
        digits.digit,
        sum(if(counts.age % 10 = digits.digit, counts.persons, 0) * (
            if(counts.age between 10 and 79, digits.digit + 1, 0)
            + if(counts.age between 20 and 89, 9 - digits.digit, 0)
        )) as blended,
        {{ quotient(
            '100 * blended', 'sum(blended) over (partition by counts.source, counts.department)') }}
            as share
    from counts
    cross join range(10) as digits (digit)
    group by counts.source, counts.department, digits.digit
    having not bool_or(counts.age_to > counts.age and counts.age <= 89 and counts.age_to >= 10)
),

groups as (
    select
        counts.source,
        counts.department,
        groups.age_from,
        sum(counts.persons)
            filter (where counts.age // 5 * 5 = groups.age_from and counts.sex = 'male') as males,
        sum(counts.persons)
            filter (where counts.age // 5 * 5 = groups.age_from and counts.sex = 'female')
            as females
    from counts
    cross join range(0, 75, 5) as groups (age_from)
    group by counts.source, counts.department, groups.age_from
    having not bool_or(counts.age < 75 and counts.age // 5 != counts.age_to // 5)
),

ratios as (
    select
        source,
        department,
        age_from,
        {% for sex in ('male', 'female') -%}
        {{ quotient(
            '200 * %ss' % sex, 'lag(%ss) over by_age + lead(%ss) over by_age' % (sex, sex)) }}
            as age_ratio_{{ sex }},
        {% endfor -%}
        {{ quotient('100 * males', 'females') }} as sex_ratio
    from groups
    window by_age as (partition by source, department order by age_from)
),

-- Each is a mean over the 13 groups from 5-9 to 65-69, and is null if one is missing.
scores as (
    select
        source,
        department,
        {% for sex in ('male', 'female') -%}
        if(count(age_ratio_{{ sex }}) = 13, avg(abs(age_ratio_{{ sex }} - 100)), null)
            as age_ratio_score_{{ sex }},
        {% endfor -%}
        if(count(step) = 13, avg(abs(step)), null) as sex_ratio_score,
        3 * sex_ratio_score + age_ratio_score_male + age_ratio_score_female as un_accuracy
    from (
        select
            *,
            sex_ratio - lag(sex_ratio) over (partition by source, department order by age_from)
                as step
        from ratios
    ) as steps
    where age_from between 5 and 65
    group by source, department
),

indices as (
    select
        source,
        department,
        'whipple' as index,
        {{ quotient('500 * sum(if(age % 5 = 0, persons, 0))', 'sum(persons)') }} as value
    from counts
    where age <= 62 and age_to >= 23
    group by source, department
    having bool_and(age_to = age)

    union all
    select source, department, 'myers' as index, sum(abs(share - 10)) / 2 as value from digits
    group by source, department

    union all
    select source, department, 'digit_' || digit as index, share as value from digits

    union all
    select
        source,
        department,
        'sex_ratio' as index,
        {{ quotient(
            "100 * sum(if(sex = 'male', persons, 0))", "sum(if(sex = 'female', persons, 0))") }}
            as value
    from counts
    group by source, department
    {% for name in ('sex_ratio', 'age_ratio_male', 'age_ratio_female') %}
    union all
    select
        source,
        department,
        format('{{ name }}_{:02d}_{:02d}', age_from, age_from + 4) as index,
        {{ name }} as value
    from ratios
    {% endfor -%}
    {% for name in (
        'sex_ratio_score', 'age_ratio_score_male', 'age_ratio_score_female', 'un_accuracy'
    ) %}
    union all
    select source, department, '{{ name }}' as index, {{ name }} as value from scores
    {% endfor %}
)

select * from indices
where value is not null
order by source, department != 'all', department, index
