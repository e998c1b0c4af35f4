{# The statement that stores `explain_weight` in a release. #}
{% macro stored_explanation() -%}
{%- set missed_links = census_settings().get('propensity', {}).get('missed_links', {}).get('rate', 0) -%}
create macro explain_weight(wanted) as table
with household as materialized (
    select *
    from household_weights
    where household_id = cast(wanted as varchar)
),

weighted as materialized (
    select
        household.*,
        segments.households,
        segments.web_households,
        segments.linked_households,
        segments.field_households,
        segments.pool_id,
        segments.pool_level,
        segments.pool_web_households,
        segments.pool_linked_households,
        segments.linkage_rate
    from household
    inner join segment_propensities as segments
        on household.department = segments.department and household.segment_id = segments.segment_id
    where not household.is_certainty
),

-- Its terms in the regressions of `fitted`, which are a department's own, or of `survey`.
terms as materialized (
    select coefficients.*, own.value, coefficients.department is null as is_of_survey
    from weighted
    inner join household_terms as own on weighted.household_key = own.household_key
    inner join term_coefficients as coefficients on own.term_key = coefficients.term_key
    where coefficients.term != '(missed links)'
),

chances as (
    select
        bool_or(is_of_survey) as is_of_survey,
        1 / (1 + exp(-sum(value * first_coefficient))) as first_chance,
        1 / (1 + exp(-sum(value * second_coefficient))) as second_chance,
        -- The non-response weight times the propensity is the chance that the record is correct.
        coalesce(case when bool_or(is_of_survey) then second_chance end, 1) as numerator
    from terms
),

story as (
    select 1 as step, 'household' as stage, cast(household_size as double) as value,
        format(
            'Household {} has {} member(s), in segment {} of department {}.',
            household_id, household_size, segment_id, department
        ) as explanation
    from household
    union all
    select 1, 'household', null, error(format(
        'No household has the id {}. Take one from household_weights.household_id.', wanted
    ))
    where not exists (select 1 from household)
    union all
    select 2, 'certainty', 1, 'A certainty unit stands for itself alone: no stage adjusts it.'
    from household
    where is_certainty
    union all
    select 2, 'segment', households, case
        when pool_id is null then format('The segment has {} enumerated households.', households)
        else format(
            'The segment has {} enumerated households: {} web, {} of those linked, and {} field.',
            households, web_households, linked_households, field_households
        )
    end
    from weighted
    union all
    select 3, 'pool', count(*), case
        when pool_level = 'segment' then 'The segment has enough web households for a rate of its own.'
        else format(
            'Its own rate is not stable, so it uses pool {} ({}), of {} segments: {}.',
            pool_id, pool_level, count(*), {{ first_few('member') }}
        )
    end
    from (
        select weighted.pool_id, weighted.pool_level, pool_members.segment_id as member
        from weighted
        inner join pool_members on weighted.pool_id = pool_members.pool_id
    )
    group by pool_id, pool_level
    union all
    select 4, 'linkage_rate', linkage_rate, format(
        '{} linked of {} web households.', pool_linked_households, pool_web_households)
    from weighted
    where pool_id is not null
    union all
    select 4, 'missed_links', '{{ missed_links }}'::double, format(
        'Of the contacted web households {:g}% were not linked, so the chance of contact is {:.4f}{}.',
        100 * '{{ missed_links }}'::double,
        least(coalesce(linkage_rate, first_chance) / (1 - '{{ missed_links }}'::double), 1),
        case when pool_id is not null then '' else format(
            ', and that of a web answer {:.4f}',
            second_chance / (1 - '{{ missed_links }}'::double * (1 - second_chance))
        ) end)
    from weighted
    cross join chances
    where {{ missed_links > 0 }} and (pool_id is not null or not is_of_survey)
    union all
    {{ explained_answers() }}
    select 4, 'term', value, format(
        'The term {}{} adds {:+.3f} to the log-odds of {}', term,
        case when value = 1 then '' else format(', at {:g},', value) end, value * first_coefficient,
        case when is_of_survey then 'being enumerated' else 'contact' end
    ) || coalesce(format(
        ', and {:+.3f} to those of {}', value * second_coefficient,
        case when is_of_survey then 'a correct record' else 'a web answer' end
    ), '') || '.'
    from terms
    union all
    select 5, 'propensity', propensity, 'The estimated chance that it was enumerated' || case
        when is_of_survey then ', from its terms and the post-enumeration survey.'
        when not is_of_survey then format(
            ': its terms give {:.4f} for contact and {:.4f} for a web answer
            {{- ' before missed links' if missed_links }}, and either is enough.',
            first_chance, second_chance)
        else '.'
    end
    from weighted
    cross join chances
    union all
    select 6, 'nonresponse_weight', nonresponse_weight, case
        when numerator = 1 then '1'
        else format('{:.4f}, the chance that its record is correct,', numerator)
    end || case
        when nonresponse_weight < numerator / propensity * (1 - 1e-9)
            then format(' / propensity is {:.4f}, held at the cap.', numerator / propensity)
        else ' / propensity; the cap does not bind.'
    end
    from weighted
    cross join chances
    union all
    select 7, 'locality_factor', weighted.locality_factor, case
        when localities.target is null then 'No locality benchmark applies.'
        else format(
            'Locality {} has a target of {:.1f} households, against {:.1f} after stage one{}.',
            localities.locality_id, localities.target,
            localities.adjusted + localities.certainty_households,
            case
                when localities.is_bounded then '; the factor is held at its bound'
                else ''
            end
        )
    end
    from weighted
    left join locality_factors as localities
        on
            weighted.department = localities.department
            and weighted.locality_id = localities.locality_id
    union all
    select 8, 'cell', controls.members, format(
        '{} member(s) in the cell {}{}: {:.1f} before calibration, against a benchmark of {:.1f}.',
        controls.members, {{ cell_label('cells') }}, case when cells.is_merged then ' (merged)' else '' end,
        cells.adjusted, cells.benchmark)
    from weighted
    inner join household_controls as controls on weighted.household_key = controls.household_key
    inner join calibration_cells as cells on controls.cell_key = cells.cell_key
    union all
    select 8, 'control', own.value, format(
        'It adds {:g} to {} for {}: {:.1f} before calibration, against a total of {:.1f}{}.',
        own.value, totals.control, totals.group_label, totals.adjusted, totals.total, case
            when totals.tolerance = 0 then ''
            when totals.is_binding
                then format('. That ends on the edge of its tolerance, at {:.1f}', totals.calibrated)
            else format(
                '. That ends inside its tolerance, at {:.1f}, and moves no weight', totals.calibrated)
        end)
    from weighted
    inner join household_control_values as own on weighted.household_key = own.household_key
    inner join control_totals as totals on own.control_key = totals.control_key
    union all
    select 8, 'movable_weight', movable_weight, format(
        'Calibration moves only the omitted part of its starting weight: {:.4f} of {:.4f}, {}. '
        || 'That part ends at {:.4f}.',
        movable_weight, nonresponse_weight * locality_factor,
        case
            when movable_weight > nonresponse_weight * locality_factor / 999
                then 'which stands for missed households like it'
            else 'the floor for a household that stands for nobody else'
        end,
        movable_weight + weight / size_factor - nonresponse_weight * locality_factor)
    from weighted
    where movable_weight < nonresponse_weight * locality_factor
    union all
    select 8, 'size_factor', size_factor, format(
        'Calibration to the members that households report gives it {:.4f}. Weight then moves from '
        || 'smaller to larger households, to make up for the members who were left out.',
        weight / size_factor)
    from weighted
    where size_factor != 1
    union all
    select 9, 'g_factor', g_factor,
        'The calibration factor that its ' || case
            when exists (
                select 1 from household_control_values
                where household_key = (select household_key from weighted)
            ) then 'cells and controls'
            else 'cells'
        end || ' call for'
        || coalesce(', held at the ' || at_bound || ' bound', '') || '.'
    from weighted
    union all
    select 10, 'weight', weight, format(
        'nonresponse_weight {:.4f} x locality_factor {:.4f} x g_factor {:.4f}.',
        nonresponse_weight, locality_factor, g_factor)
    from household
    union all
    select 11, 'integer_weight', integer_weight, case
        when integer_weight > weight then 'Rounded up, in a seeded draw that keeps the cell totals.'
        when integer_weight < weight then 'Rounded down, in a seeded draw that keeps the cell totals.'
        else 'The weight is already whole.'
    end
    from household
)

select * from story order by step, stage, explanation
{%- endmacro %}

{# The lines of `explain_weight` for the household's answers, which add up to its two terms
   `(answers: ...)`; nothing unless a column is used. #}
{% macro explained_answers() -%}
{%- set coefficients = ref('census_weights', 'answer_coefficients') -%}
{%- set columns = answers_by_column(coefficients, 'household') + answers_by_column(coefficients, 'person') -%}
{%- if columns -%}
    select 4, 'answer', share, format(
        'The answer {} {}{} adds {:+.3f} to the log-odds of contact, and {:+.3f} to those of a web answer.',
        column_name, answer,
        case when share = 1 then '' else format(', of {:.0f}% of its members,', 100 * share) end,
        share * contact_coefficient, share * web_coefficient)
    from (
        select answer_key, count(*) / (select household_size from weighted) as share
        from (
            {{ given_answers('weighted_persons', columns) }}
            where household_key = (select household_key from weighted)
        )
        group by answer_key
    )
    inner join propensity_answers using (answer_key)
    where contact_coefficient != 0 and exists (select 1 from terms where term like '(answers: %')
    union all
{%- endif %}
{%- endmacro %}
