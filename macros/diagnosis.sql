{# The domains of the post-enumeration survey that are columns of the census other than department
   and sex, as {unit: [column]}. A household's column is summed without reading its members. #}
{% macro surveyed_columns(pes, records) %}
    {% set query = 'select distinct domain from ' ~ pes ~ " where source != 'pes_persons'" %}
    {% set domains = run_query(query).columns[0].values() if is_built(pes) else [] %}
    {% set found = {'household': [], 'person': []} %}
    {% for unit, relation in records.items() if domains %}
        {% for column in adapter.get_columns_in_relation(relation) if column.name in domains
            and column.name not in ('all', 'age_group', 'department', 'sex') %}
            {% do found[unit].append(column.name) %}
        {% endfor %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The columns whose codes each department may number anew. #}
{% macro place_columns() %}{{ return(['section_id', 'segment_id', 'locality_id']) }}{% endmacro %}

{# The grouping sets of one query that counts by each of `columns` in turn, and the three columns
   that say which set a row belongs to. Without columns, the query reads nothing. #}
{% macro by_each_in_turn(relation, columns) -%}
    {%- if not columns %}{{ return('where false') }}{% endif -%}
    group by grouping sets (
        {%- for column in columns %}
        ({{ relation ~ '.department, ' if column in place_columns() }}{{ relation }}.{{ quoted(column) }})
        {{- ',' if not loop.last }}
        {%- endfor -%}
    )
{%- endmacro %}

{% macro domain_and_value(relation, columns) -%}
    {%- if not columns %}{{ return("'' as domain, '' as department, '' as value") }}{% endif -%}
    case
        {% for column in columns -%}
        when grouping({{ relation }}.{{ quoted(column) }}) = 0 then {{ text_literal(column) }}
        {% endfor -%}
    end as domain,
    {{ relation ~ '.department' if columns | select('in', place_columns()) | list else 'null' }}
        as department,
    coalesce(
        {%- for column in columns %}
        cast({{ relation }}.{{ quoted(column) }} as varchar){{ ',' if not loop.last }}
        {%- endfor %}
    ) as value
{%- endmacro %}

{# The administrative rows, with their value of each surveyed column: their own, under its name or
   the name it was given on meeting a column of the households, or else their household's. #}
{% macro administrative_records(persons, households, surveyed) -%}
    {%- set columns = surveyed.household + surveyed.person -%}
    {%- set own = adapter.get_columns_in_relation(persons) | map(attribute='name') | list
        if columns else [] -%}
    select
        coalesce(persons.department, households.department) as department
        {%- for column in columns %},
        coalesce(
            {% for name in (column, column ~ '_input') if name in own -%}
            cast(persons.{{ quoted(name) }} as varchar),
            {% endfor -%}
            {{ 'cast(households.' ~ quoted(column) ~ ' as varchar)'
                if column in surveyed.household else 'null' }}
        ) as {{ quoted(column) }}
        {%- endfor %}
    from {{ persons }} as persons
    left join {{ households }} as households on persons.household_id = households.household_id
    where persons.source = 'administrative'
{%- endmacro %}

{# A code without its case, outer spaces and leading zeros, which spreadsheets do not keep. #}
{% macro loosely(code) -%}
    regexp_replace(lower(trim({{ code }})), '(^|/)0+(\d)', '\1\2', 'g')
{%- endmacro %}

{# Rows of the survey beside the census, with whether each source's miss is beyond chance. Half of
   alpha goes to one miss that is too far, and half to misses that are too many. It reads a relation
   called `settings`. #}
{% macro judged_against_survey(rows) -%}
    {#- Calibration takes stage one's error out of the domains that the benchmarks control. -#}
    {%- set errors = {
        'stage_one': 'stage_one_se',
        'final': "if(domain in ('all', 'department', 'sex', 'age_group'), 0, stage_one_se)",
        'administrative': '0',
    } -%}
    {%- set sources = errors | list -%}
    select
        *
        {%- for source in sources %},
        {{ source }}_misses and (
            {{ source }}_spread = 0
            or {{ normal_tails(source ~ '_z') }} * {{ source }}_rows < alpha / 2
            or {{ binomial_tail(source ~ '_missed', source ~ '_rows', 'alpha') }} < alpha / 2
        ) as {{ source }}_beyond_chance
        {%- endfor %}
    from (
        select
            compared.*,
            {%- for source in sources %}
            sqrt(se ** 2 + {{ errors[source] }} ** 2) as {{ source }}_spread,
            abs({{ source }}_omission - omission_rate) / {{ source }}_spread as {{ source }}_z,
            {{ source }}_omission not between ci_low and ci_high{{ ' and judges_stage_one' if source == 'stage_one' }}
            and {{ source }}_z > settings.variance_critical_value as {{ source }}_misses,
            count({{ source }}_misses) over () as {{ source }}_rows,
            count(*) filter (where {{ source }}_misses) over () as {{ source }}_missed,
            {%- endfor %}
            1 - settings.variance_confidence as alpha
        from {{ rows }} as compared
        cross join settings
    )
{%- endmacro %}

{# The chance that a standard normal is beyond ±z, to 1% of itself from z = 2 (Laplace's fraction). #}
{% macro normal_tails(z) -%}
    (sqrt(2 / pi()) * exp(-({{ z }} ** 2) / 2) * ({{ z }} ** 2 + 2) / ({{ z }} ** 3 + 3 * {{ z }}))
{%- endmacro %}

{# The chance of at least `hits` in `trials`, each with the chance `p`. #}
{% macro binomial_tail(hits, trials, p) -%}
    list_sum([
        exp(
            lgamma({{ trials }} + 1) - lgamma(k + 1) - lgamma({{ trials }} - k + 1)
            + k * ln({{ p }}) + ({{ trials }} - k) * ln(1 - {{ p }})
        )
        for k in generate_series({{ hits }}, {{ trials }})
    ])
{%- endmacro %}
