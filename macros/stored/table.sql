{# A cross-table. Households are summed once, by inner cell; a margin's sums are those of its cells. #}
{% macro stored_table(records) -%}
{%- set most_cells = 100000 -%}
{% call over_records(records, 'row_expression as _row_value, column_expression as _column_value') -%}
with filled_cells as materialized (
    select
        row_number() over () as variable,
        _domain_value as domain_value,
        _row_value as row_value,
        _column_value as column_value,
        count(*) as records,
        sum(_weight) as total
    from record_values
    group by _domain_value, _row_value, _column_value
),

-- A domain has the rows in which it has records, and every column. Margins have a null number.
table_rows as materialized (
    select row_number() over (order by domain_value, row_value) as row_number, *
    from (select distinct domain_value, row_value from filled_cells)
),

table_columns as materialized (
    select row_number() over (order by column_value) as column_number, column_value
    from (select distinct column_value from filled_cells)
),

cells as materialized (
    select
        filled_cells.*,
        dense_rank() over (order by filled_cells.domain_value) as domain_number,
        table_rows.row_number,
        table_columns.column_number
    from filled_cells
    inner join table_rows
        on
            filled_cells.domain_value is not distinct from table_rows.domain_value
            and filled_cells.row_value is not distinct from table_rows.row_value
    inner join table_columns on filled_cells.column_value is not distinct from table_columns.column_value
    where case
        when (select count(*) from table_rows) * (select count(*) from table_columns) > {{ most_cells }}
            then error(
                'The table would have over {{ "{:,}".format(most_cells) }} cells. Group its values, '
                || 'as in age // 10, or make it in parts with `subset`.'
            )
        else true
    end
    {{ stop_where('not exists (select 1 from filled_cells)', no_records()) }}
),

household_values as materialized (
    select record_values._household_key as household_key, cells.variable, cast(count(*) as double) as y
    from record_values
    inner join cells
        on
            record_values._domain_value is not distinct from cells.domain_value
            and record_values._row_value is not distinct from cells.row_value
            and record_values._column_value is not distinct from cells.column_value
    group by record_values._household_key, cells.variable
),

{{ stored_sum_ctes('cell_') }},

{{ table_margin_ctes() }},

{{ covariance_ctes(in_release=true) }},

{{ table_point_ctes(records) }},

{{ error_ctes(in_release=true) }},

{{ interval_ctes(records == 'weighted_persons') }},

{{ quality_ctes(in_release=true) }}

select
    {% for axis in ('row', 'column') -%}
    case
        when estimates.{{ axis }}_number is null then 'all'
        when cast(table_{{ axis }}s.{{ axis }}_value as varchar) = 'all' then '"all"'
        else cast(table_{{ axis }}s.{{ axis }}_value as varchar)
    end as {{ axis }}_value,
    {% endfor -%}
    estimates.measure,
    cast(estimates.domain_value as varchar) as domain_value,
    {{ estimate_columns('estimates.own_records') }}
from estimates
left join table_rows on estimates.row_number = table_rows.row_number
left join table_columns on estimates.column_number = table_columns.column_number
order by estimates.domain_number, estimates.row_number, estimates.column_number, estimates.position
{%- endcall %}
{%- endmacro %}

{# Every entry of the table, margins and empty cells included, and the sums of those with records. #}
{% macro table_margin_ctes() -%}
entries as materialized (
    select row_number() over () as variable, *
    from (
        select distinct domain_number, domain_value, row_number from cells
        union all
        select distinct domain_number, domain_value, null from cells
    ) as all_rows
    cross join (select column_number from table_columns union all select null) as all_columns
),

members as materialized (
    select entries.variable, parts.cell
    from (
        {% for row in ('row_number', 'null') %}{% for column in ('column_number', 'null') -%}
        {{ 'union all' if row == 'null' or column == 'null' }}
        select variable as cell, domain_number, {{ row }} as row_number, {{ column }} as column_number
        from cells
        {% endfor %}{% endfor %}
    ) as parts
    inner join entries
        on
            parts.domain_number = entries.domain_number
            and parts.row_number is not distinct from entries.row_number
            and parts.column_number is not distinct from entries.column_number
),

{% for name, keys, sums in [
    ('stratum_sums', 'stratum, locality_control_key', ['total', 'variance_sum']),
    ('control_sums', 'control_key', ['regression_sum', 'variance_sum']),
    ('term_sums', 'term_key', ['first_sum', 'second_sum']),
] -%}
{{ name }} as materialized (
    select members.variable, {{ keys }}{% for sum in sums %}, sum({{ sum }}) as {{ sum }}{% endfor %}
    from cell_{{ name }} as sums
    inner join members on sums.variable = members.cell
    group by members.variable, {{ keys }}
),

{% endfor -%}

-- What each entry is a share of: itself, for a count.
measures as materialized (
    select entries.*, kinds.measure, kinds.position, wholes.variable as whole
    from entries
    cross join (values ('count', 1), ('row_share', 2), ('column_share', 3)) as kinds (measure, position)
    inner join entries as wholes
        on
            entries.domain_number = wholes.domain_number
            and wholes.row_number is not distinct from
            case when kinds.measure != 'column_share' then entries.row_number end
            and wholes.column_number is not distinct from
            case when kinds.measure != 'row_share' then entries.column_number end
),

cell_products as materialized (
    select
        weighted.variable as cell,
        others.variable as other_cell,
        sum(weighted.design_weight * weighted.y * others.y) as design_product,
        sum(weighted.variance_weight * weighted.y * others.y) as product,
        count(*) as households
    from weighted
    inner join household_values as others on weighted.household_key = others.household_key
    group by weighted.variable, others.variable
),

member_products as materialized (
    select one.variable, two.variable as other, cell_products.*
    from cell_products
    inner join members as one on cell_products.cell = one.cell
    inner join members as two on cell_products.other_cell = two.cell
),

pairs as materialized (
    select
        variable,
        other,
        sum(design_product) as design_product,
        sum(product) as product
    from member_products
    where exists (
        select 1 from measures
        where measures.variable = member_products.variable and measures.whole = member_products.other
    )
    group by variable, other
)
{%- endmacro %}

{% macro table_point_ctes(records) -%}
cell_households as materialized (
    select cell, households from cell_products where cell = other_cell
),

-- A margin's households are counted one by one only where no cell alone has enough of them.
thin_entries as (
    select members.variable, count(distinct household_values.household_key) as households
    from household_values
    inner join cell_households on household_values.variable = cell_households.cell
    inner join members on cell_households.cell = members.cell
    where cell_households.households < (select min_households from variance_settings)
    group by members.variable
),

entry_totals as materialized (
    select
        members.variable,
        sum(cells.records) as records,
        sum(cells.total) as total,
        greatest(max(cell_households.households), max(thin_entries.households)) as households
    from members
    inner join cells on members.cell = cells.variable
    inner join cell_households on members.cell = cell_households.cell
    left join thin_entries on members.variable = thin_entries.variable
    group by members.variable
),

measured as (
    select
        measures.*,
        measures.measure = 'count' as is_count,
        coalesce(own.records, 0) as own_records,
        coalesce(own.total, 0) as total,
        coalesce(own.households, 0) as households,
        case when is_count then everything.variable else measures.whole end as among
    from measures
    left join entry_totals as own on measures.variable = own.variable
    inner join entries as everything
        on
            measures.domain_number = everything.domain_number
            and everything.row_number is null
            and everything.column_number is null
),

points as materialized (
    select
        measured.variable,
        measured.domain_number,
        measured.domain_value,
        measured.row_number,
        measured.column_number,
        measured.measure,
        measured.position,
        measured.households,
        measured.own_records,
        among.records,
        among.total as weighted_records,
        measured.total * {{ linearised('1', 'measured.total / among.total', '1') }} as squared_deviations,
        not measured.is_count as is_mean,
        case when measured.is_count then 1 else among.total end as divisor,
        measured.total / divisor as estimate,
        case when not measured.is_count then measured.whole end as denominator,
        case when measured.is_count then measured.among end as base,
        not measured.is_count as is_proportion,
        case when measured.is_count then measured.own_records end as enumerated,
        {{ typical_household(
            'pairs.product', 'own.variance_sum', records == 'weighted_persons', in_release=true
        ) }} as typical_household
    from measured
    left join entry_totals as among on measured.among = among.variable
    left join pairs on measured.variable = pairs.variable and measured.variable = pairs.other
    left join (
        select variable, sum(variance_sum) as variance_sum from stratum_sums group by variable
    ) as own on measured.variable = own.variable
)
{%- endmacro %}
