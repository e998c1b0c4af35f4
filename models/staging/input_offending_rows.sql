with settings as (
    select * from {{ ref('census_weights', 'settings') }}
),

cell_faults as (
    select * from {{ ref('census_weights', 'input_cell_faults') }}
),

households as not materialized (
    select * from {{ ref('census_weights', 'input_households') }}
),

household_rows as (
    select * from {{ ref('census_weights', 'input_household_rows') }}
),

persons as (
    select * from {{ ref('census_weights', 'input_persons') }}
),

segments as (
    select * from {{ table_rows('segments') }}
),

rates as (
    select * from {{ table_rows('omission_rates') }}
),

classes as (
    {{ household_classes() }}
),

standard_columns as (
    {{ reading_entries('standard_columns') }}
),

-- A check across inputs is silent when it would only repeat that one of them cannot be read.
facts as (
    select
        count(*) filter (where column_name = 'household_id' and heading is not null) = 2
            as can_join,
        bool_or(input = 'households' and setting = 'inputs.persons') as is_flat,
        bool_or(column_name = 'source' and is_refused) as lacks_source
    from standard_columns
    where input in ('persons', 'households')
),

repeated_keys as (
    select household_id from households
    group by household_id
    having count(*) > 1
),

repeated_households as (
    select
        'households' as input,
        min(household_rows._file) as file,
        'household_id' as column_name,
        case when bool_or(facts.is_flat) then 'members_disagree' else 'repeated' end as problem,
        household_rows.household_id as row_key,
        concat_ws(
            ', ',
            case when not bool_or(facts.is_flat) then count(*) || ' rows' end
            {%- for name in ('department', 'segment_id', 'section_id', 'segment_type',
                'locality_id', 'dwelling_type', 'is_certainty', 'mode', 'linked', 'visits') %},
                case when count(distinct [household_rows.{{ name }}]) > 1
                    then 'different {{ name }}' end
            {%- endfor %}
        ) as value
    from household_rows
    inner join repeated_keys on household_rows.household_id = repeated_keys.household_id
    cross join facts
    group by household_rows.household_id
    -- Members who differ only in a further column or an unreadable cell are reported as that.
    having value != ''
),

empty_households as (
    select
        'households' as input,
        households.file,
        'household_id' as column_name,
        'no_members' as problem,
        households.household_id as row_key,
        null as value
    from households
    cross join facts
    where
        facts.can_join
        and households.household_size is null
        and households.household_id is not null
),

unlisted_households as (
    select household_id from households
    where file is null
),

unplaced_persons as (
    select
        'persons' as input,
        persons._file as file,
        case when persons.source = 'administrative' then 'department' else 'household_id' end
            as column_name,
        case
            when persons.source = 'administrative' then 'no_department'
            when persons.household_id is null then 'empty'
            else 'no_household'
        end as problem,
        coalesce(
            persons.household_id || coalesce(' ' || persons.person_id, ''),
            'data row ' || persons._row,
            'a row with no key'
        ) as row_key,
        null as value
    from persons
    cross join facts
    left join unlisted_households on persons.household_id = unlisted_households.household_id
    where
        facts.can_join and not facts.lacks_source
        and (persons.household_id is null or unlisted_households.household_id is not null)
        and (persons.source is distinct from 'administrative' or persons.department is null)
        and (persons.source is not null or persons._given_source is null)
),

weighted as not materialized (
    select
        households.*,
        settings.propensity_paradata as paradata
    from households
    cross join settings
    where
        households.file is not null and households.household_size > 0
        and not {{ is_certainty_unit('households', 'settings') }}
),

-- What the propensity model needs of each household, unless `segments` has the counts instead.
gaps as (
    select
        weighted.file,
        weighted.household_id,
        case
            when
                weighted.paradata = 'visits' and weighted.visits is null
                and coalesce(weighted.mode, '') != 'CAWI'
                then 'visits'
            when weighted.paradata = 'links' and weighted.mode is null then 'mode'
            when
                weighted.paradata = 'links' and weighted.mode = 'CAWI'
                and weighted.linked is null
                then 'linked'
            when coalesce(weighted.paradata, '') != 'links_or_counts' then null
            when
                weighted.mode is null
                and (segments.web_households is null or segments.linked_households is null)
                then 'mode'
            when
                weighted.mode = 'CAWI' and weighted.linked is null
                and segments.linked_households is null
                then 'linked'
        end as column_name
    from weighted
    left join segments
        on weighted.department = segments.department and weighted.segment_id = segments.segment_id
),

missing_paradata as (
    select
        'households' as input,
        gaps.file,
        gaps.column_name,
        'needed' as problem,
        gaps.household_id as row_key,
        null as value
    from gaps
    inner join standard_columns
        on standard_columns.input = 'households' and gaps.column_name = standard_columns.column_name
    where
        not standard_columns.is_refused
        and not exists (
            select 1 from cell_faults
            where
                cell_faults.input = 'households'
                and cell_faults.column_name = gaps.column_name
                and cell_faults.row_key = gaps.household_id
        )
),

impossible_counts as (
    select
        'segments' as input,
        _file as file,
        'linked_households' as column_name,
        'above_web' as problem,
        concat_ws(' ', department, segment_id) as row_key,
        linked_households || ' of ' || web_households as value
    from segments
    where linked_households > web_households
),

classified as (
    select
        household_id,
        class,
        count(*) over (partition by household_id) as classes
    from classes
),

unrated_households as (
    select
        'omission_rates' as input,
        standard_columns.file,
        standard_columns.column_name,
        case when classified.classes > 1 then 'several_classes' else 'no_rate' end as problem,
        weighted.household_id as row_key,
        classified.class as value
    from weighted
    inner join classified on weighted.household_id = classified.household_id
    inner join standard_columns
        on
            standard_columns.input = 'omission_rates'
            and standard_columns.column_name = 'omission_rate'
    where classified.classes > 1 or classified.class not in (select rates._class from rates)
),

faults_across_inputs as (
    select * from repeated_households
    union all
    select * from empty_households
    union all
    select * from unplaced_persons
    union all
    select * from missing_paradata
    union all
    select * from impossible_counts
    union all
    select * from unrated_households
)

select * from cell_faults
union all
select
    *,
    count(*) as cases
from faults_across_inputs
group by all
