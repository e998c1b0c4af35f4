{# The rows of one small input, as a subquery. #}
{% macro table_rows(name) -%}
    (
        select *, _position as rowid
        from {{ ref('census_weights', 'input_table_rows') }}
        where input = '{{ name }}'
    )
{%- endmacro %}

{# The condition under which a staged model has rows. Reading it also makes `dbt build` stop at
   the test `inputs_are_valid` first. #}
{% macro all_inputs_are_valid() -%}
    not exists (select 1 from {{ ref('census_weights', 'input_problems') }})
{%- endmacro %}

{# The rows of one small input, once every input has passed its checks. #}
{% macro checked_input(name) -%}
    (select * from {{ table_rows(name) }} where {{ all_inputs_are_valid() }})
{%- endmacro %}

{# One of the lists of `input_readings`, as a row for each of its entries. #}
{% macro reading_entries(list) -%}
    select input, unnest({{ list }}, recursive := true)
    from {{ ref('census_weights', 'input_readings') }}
{%- endmacro %}

{# Each household's class in `omission_rates`; no rows unless `propensity.model` is external. In a
   flat file it is on the persons, and members who differ put their household in several. #}
{% macro household_classes() -%}
    select household_id, _class as class
    from {{ ref('census_weights', 'input_household_rows') }}
    where _class is not null
    union
    select household_id, _class as class
    from {{ ref('census_weights', 'input_persons') }}
    where _class is not null
{%- endmacro %}

{# The same, with the further columns of its file and without its printed totals. #}
{% macro whole_input(name, leading='') -%}
    {%- set reading = input_reading(name) -%}
    select {{ leading }}{{ kept_columns(name) }}
    from (
        select given.*{% for code in reading.place_codes -%}
            {{ ' replace (' if loop.first }}checked.{{ code.column }} as {{ code.column }}{{ ')' if loop.last else ', ' }}
        {%- endfor %}
        from ({{ reading.query }}) as given
        inner join {{ checked_input(name) }} as checked on given._position = checked._position
    )
    where not _is_total
    order by _position
{%- endmacro %}

{% macro lacks_sex_or_age() %}(_given_sex is null or _given_age is null){% endmacro %}

{% macro imputation_flags() -%}
    _given_sex is null as sex_is_imputed,
    _given_age is null as age_is_imputed
{%- endmacro %}
