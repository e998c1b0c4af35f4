{%- set shown = 5 -%}

with findings as (
    {{ reading_entries('findings') }}
),

standard_columns as (
    {{ reading_entries('standard_columns') }}
),

offending_rows as (
    select * from {{ ref('census_weights', 'input_offending_rows') }}
),

settings as (
    select * from {{ ref('census_weights', 'settings') }}
),

counted as (
    select
        input,
        file,
        column_name,
        problem,
        sum(cases)::bigint as count,
        min(left(row_key, 80), {{ shown }}) as first_keys,
        min(left(row_key, 80) || coalesce(' (' || left(value, 80) || ')', ''), {{ shown }})
            as examples
    from offending_rows
    group by input, file, column_name, problem
),

-- In a complaint or a remedy, {0} is the input's settings, {1} the column, {2} what it should
-- hold and {3} the propensity model.
wordings (problem, complaint, remedy) as (
    values
    (
        'empty', 'is empty',
        'Fill in {2}. Rows that are no part of the data can be left out with `{0}.where`.'
    ),
    (
        'empty age or sex', 'is empty or has a missing code',
        'Fill it in, or set `{0}.unknown_age_or_sex: impute`.'
    ),
    (
        'unreadable', 'cannot be read',
        'Write {2}; list codes for "unknown" in `{0}.missing`.'
    ),
    (
        'unreadable age group', 'cannot be read',
        'Write {2}, or say what each label means in `{0}.codes.age`: an age, total or unknown.'
    ),
    (
        'unreadable word', 'cannot be read',
        'Write {2}, or say what your codes mean in `{0}.codes.{1}`.'
    ),
    (
        'repeated', 'repeats a key',
        'Keep one row for each, select one table with `{0}.rows` or `{0}.where`, or make the key '
        || 'of several columns in `{0}.columns`.'
    ),
    (
        'members_disagree', 'is shared by persons whose household columns differ',
        'Make them agree or, if these are different households, build the key from several '
        || 'columns: `{0}.columns.household_id: [A, B]`.'
    ),
    (
        'no_members', 'matches no person',
        'Add their persons, or leave vacant dwellings out with `{0}.where`.'
    ),
    (
        'no_household', 'matches no household',
        'Add those households, and check that both files write the key alike, zeros included.'
    ),
    (
        'no_department', 'is needed for administrative persons outside a household, and is empty',
        'Fill it in, or name its column in `{0}.columns.department`.'
    ),
    (
        'needed', 'is needed by `propensity.model: {3}`, and is absent or empty',
        'Give {2} (`{0}.columns.{1}` names the column), give `web_households` and '
        || '`linked_households` in `segments`, or choose another model, such as none.'
    ),
    (
        'needed visits', 'is needed by `propensity.model: {3}`, and is absent or empty',
        'Give {2} (`{0}.columns.{1}` names the column), or choose the model hot_deck.'
    ),
    (
        'needed of each', 'is needed by `propensity.model: {3}`, and is absent or empty',
        'Give {2} for every household (`{0}.columns.{1}` names the column), or choose the model '
        || 'dual_system, which can work from the counts in `segments`.'
    ),
    ('above_web', 'exceeds `web_households`', 'Count only web households as linked.'),
    (
        'no_rate', 'is missing for the class of a household',
        'Add a row for each class, with codes written as the households write them.'
    ),
    (
        'several_classes', 'is keyed by a column that differs within a household',
        'Key the rates by columns of the household, not of the person.'
    ),
    (
        'wrong_total', 'has a printed total that differs from the sum of its rows',
        'Check that `{0}.rows` and `{0}.where` keep all of those rows, and check `{0}.decimal`. '
        || 'Correct a figure that is misprinted. The total of another area can be left out with '
        || '`{0}.where`.'
    ),
    (
        'unlisted_persons', 'has a printed total a little above the sum of its rows',
        'If a row is missing or misprinted, mend it. If the total includes persons of unknown '
        || 'age, sex or place whom no row lists, set `{0}.unlisted: spread`.'
    )
),

described as (
    select
        counted.*,
        standard_columns.setting,
        standard_columns.expected,
        settings.propensity_model,
        '`' || counted.column_name || '`' || coalesce(
            ' (' || nullif(standard_columns.heading, counted.column_name) || ')', ''
        ) as label,
        case
            when
                counted.problem = 'empty' and counted.input = 'persons'
                and counted.column_name in ('age', 'sex') then 'empty age or sex'
            when counted.problem = 'unreadable' and standard_columns.family in ('word', 'chance')
                then 'unreadable word'
            when counted.problem = 'unreadable' and standard_columns.family = 'age_from'
                then 'unreadable age group'
            when counted.problem = 'needed' and counted.column_name = 'visits' then 'needed visits'
            when counted.problem = 'needed' and settings.propensity_paradata = 'links'
                then 'needed of each'
            else counted.problem
        end as wording
    from counted
    cross join settings
    left join standard_columns
        on
            counted.input = standard_columns.input
            and counted.column_name = standard_columns.column_name
),

row_problems as (
    select
        described.input,
        described.file,
        described.column_name,
        described.problem,
        described.count,
        described.first_keys,
        format(
            '{4}: column {5} ' || wordings.complaint || ' in {6:,} {7}: {8}. ' || wordings.remedy
            || ' To list them: census-weights query DIR --work "from input_offending_rows"',
            described.setting, described.column_name, described.expected,
            described.propensity_model, described.file, described.label, described.count,
            case when described.count = 1 then 'case' else 'cases' end,
            array_to_string(described.examples, '; ')
            || case when described.count > {{ shown }} then '; and others' else '' end
        ) as message
    from described
    left join wordings on described.wording = wordings.problem
)

select distinct
    input,
    file,
    column_name,
    'cannot_load' as problem,
    null::bigint as count,
    null::varchar[] as first_keys,
    message
from findings
where blocks
union all
select * from row_problems
order by input, file, column_name, problem
