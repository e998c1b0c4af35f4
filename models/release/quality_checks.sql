{#- dbt runs a test before every model that descends from all that the test reads. The plan descends
    from every model, so this runs after every test, and only if none has failed. -#}
with plan as (select * from {{ ref('census_weights', 'release_plan') }}),

settings as (select * from {{ ref('census_weights', 'settings') }}),

results as (
    select
        'build_is_whole' as test,
        'error' as severity,
        'One `dbt build` made every table and ran every test, on all the rows.' as description,
        count(*) as findings,
        array_to_string(min(name, 25), chr(10)) as message
    from plan
    where kind = 'untested'

    {% for test in own_nodes('test') if was_run(test) %}
    union all

    select
        {{ text_literal(test.name) }} as test,
        {{ text_literal(test.config.severity | lower) }} as severity,
        {{ text_literal(test.description | trim) }} as description,
        count(*) as findings,
        array_to_string(min(message, 1000), chr(10)) as message
    from {{ test.relation_name }}
    {% endfor %}
)

select
    results.test,
    results.severity,
    case
        when results.findings = 0 then 'pass'
        when results.severity = 'warn' then 'warn'
        else 'fail'
    end as status,
    cast(results.findings as bigint) as findings,
    results.message,
    results.description,
    {{ test_applies(
        'results.test',
        'settings',
        ref('census_weights', 'input_files'),
        ref('census_weights', 'household_weights')) }} as is_applicable
from results
cross join settings
order by results.severity, results.test
