{# The rows of `coverage_plan` as dictionaries; none without a survey of persons. #}
{% macro planned_coverage() %}
    {% set plan, rows = ref('census_weights', 'coverage_plan'), [] %}
    {% set query = "select *, 'covariate_' || covariate_key as \"column\" from " ~ plan
        ~ " where problem is null order by covariate_key" %}
    {% for row in (run_query(query) if is_built(plan) else []) %}{% do rows.append(row.dict()) %}{% endfor %}
    {{ return(rows) }}
{% endmacro %}

{# A row for each age, with its class of `benchmarks.age_classes`. #}
{% macro age_classes(settings) -%}
    select
        *,
        age_from || case
            when age_to is null then '+' when age_to > age_from then '-' || age_to else ''
        end as age_group
    from (
        with classes as (
            select age_from, lead(age_from) over (order by age_from) - 1 as age_to
            from (
                select unnest(cast(settings_json -> '$.benchmarks.age_classes' as integer[])) as age_from
                from {{ settings }}
            )
        )

        {{ by_single_age('classes') }}
    )
{%- endmacro %}

{# How far one standard deviation of each source of error moves each measure of some groups of
   cells. `groups` has `cell_key` and `keys`; `slopes` and `sources` are `coverage_slopes` and
   `coverage_sources`. #}
{% macro coverage_effects(groups, keys, slopes, sources) -%}
    select {{ keys }}, sums.measure, sources.source_key, sum(sums.slope * sources.deviation) as effect
    from (
        select {{ keys }}, slopes.measure, slopes.model, slopes.term_key, sum(slopes.slope) as slope
        from {{ groups }} as members
        inner join {{ slopes }} as slopes on members.cell_key = slopes.cell_key
        group by all
    ) as sums
    inner join {{ sources }} as sources on sums.model = sources.model and sums.term_key = sources.term_key
    group by all
{%- endmacro %}

{# The control whose totals are the households by size, under `calibration.missed_members`. #}
{% macro sizes_control() %}'missed_members'{% endmacro %}

{# A standard error from fewer of the survey's clusters is too uncertain to judge by. #}
{% macro enough_clusters() %}10{% endmacro %}
