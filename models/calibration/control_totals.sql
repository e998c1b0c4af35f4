with targets as (select * from {{ ref('census_weights', 'control_targets') }}),

cells as (select * from {{ ref('census_weights', 'calibration_cells') }}),

contributions as (select * from {{ ref('census_weights', 'control_contributions') }}),

weights as (
    select
        *,
        nonresponse_weight * locality_factor as start_weight
    from {{ ref('census_weights', 'household_weights') }}
),

-- Every department repeats the multipliers of the totals that span departments.
multipliers as (
    select distinct
        unnest(control_keys) as control_key,
        unnest(multipliers) as multiplier
    from {{ ref('census_weights', 'calibration_fits') }}
),

surveyed as (
    select control_key, sqrt(sum(deviation * deviation)) as se
    from {{ ref('census_weights', 'total_sources') }}
    where moves = 'total'
    group by control_key
),

reached as (
    select
        cell_key as control_key,
        enumerated,
        adjusted,
        calibrated,
        rounded
    from cells

    union all

    select
        targets.control_key,
        {{ scaled_sum('contributions.value', 'targets.magnitude') }} as enumerated,
        {{ scaled_sum('weights.start_weight * contributions.value', 'targets.magnitude') }}
            as adjusted,
        {{ scaled_sum('weights.weight * contributions.value', 'targets.magnitude') }} as calibrated,
        {{ scaled_sum('weights.integer_weight * contributions.value', 'targets.magnitude') }}
            as rounded
    from contributions
    inner join targets on contributions.group_key = targets.group_key
    inner join weights on contributions.household_key = weights.household_key
    group by targets.control_key, targets.magnitude
)

select
    targets.control_key,
    targets.control,
    targets.department,
    targets.group_values,
    targets.group_label,
    targets.unit,
    targets.total,
    coalesce(surveyed.se, targets.se) as se,
    targets.tolerance,
    targets.certainty_part,
    coalesce(reached.enumerated, 0) as enumerated,
    coalesce(reached.adjusted, 0) as adjusted,
    coalesce(reached.calibrated, 0) as calibrated,
    coalesce(reached.rounded, 0) as rounded,
    (targets.tolerance * targets.total = 0 or multipliers.multiplier != 0)
    and not (settings.calibration_adds_members and targets.control = {{ sizes_control() }})
        as is_binding,
    multipliers.multiplier,
    -- A truth that is anywhere within ± m is 2 m / √3 from an edge, as a root mean square.
    case
        when is_binding
            then sqrt(
                coalesce(targets.se, 0) ** 2 + (2 * targets.tolerance * targets.total) ** 2 / 3
            )
    end as calibrated_se,
    targets.is_small_zone
from targets
cross join {{ ref('census_weights', 'settings') }} as settings
left join surveyed on targets.control_key = surveyed.control_key
left join reached on targets.control_key = reached.control_key
left join multipliers on targets.control_key = multipliers.control_key
order by targets.control_key
