{# A model's `meta.partition.slices` has it built a range of keys at a time, so that its joins and
   sorts fit in memory whatever the size of the country:

     households     ranges of `household_key`, small enough to be joined by position
     records        the same, but as large as memory allows: the users' records are in no order, so
                    every slice reads them all
     domain_values  ranges of `value_key`, since no estimate needs another's sums

   The model filters each of its large inputs with `in_slice`. Run on its own, its SQL gives the
   whole table. The columns in `meta.partition.adds` are added up over the slices. #}
{% materialization sliced_table, adapter='duckdb' %}
    {% set relation = this.incorporate(type='table') %}
    {% set ranges = census_weights.slices_of_model() %}
    {% set adds = config.meta_get('partition').get('adds') %}
    {% do drop_relation_if_exists(load_cached_relation(this)) %}
    {{ run_hooks(pre_hooks) }}
    {% call statement('main') %}
        {% for first, last in ranges %}
        set variable first_key = {{ first }};
        set variable last_key = {{ last }};
        {% if loop.first %}{{ create_table_as(false, relation, compiled_code) }}
        {% else %}insert into {{ relation }} by name ({{ compiled_code }}
        );
        {% endif %}
        {% endfor %}
        reset variable first_key;
        reset variable last_key;
        {% if adds and ranges | length > 1 %}
        create or replace table {{ relation }} as {{ census_weights.added_up(relation, adds) }};
        {% endif %}
    {% endcall %}
    {{ run_hooks(post_hooks) }}
    {% do persist_docs(relation, model) %}
    {% do adapter.commit() %}
    {{ return({'relations': [relation]}) }}
{% endmaterialization %}

{# Rows that agree in every other column become one, with the sums of `columns` in their types. #}
{% macro added_up(rows, columns) -%}
    select * replace (
        {%- for column in columns %}
        cast_to_type(sum({{ column }}), any_value({{ column }})) as {{ column }}{{ ',' if not loop.last }}
        {%- endfor %}
    )
    from {{ rows }}
    group by all
{%- endmacro %}

{% macro in_slice(key='household_key') -%}
    {{ key }} between coalesce(getvariable('first_key'), 1)
    and coalesce(getvariable('last_key'), 2147483647)
{%- endmacro %}

{% macro in_slice_of(relation) -%}
    (select * from {{ relation }} where {{ in_slice() }})
{%- endmacro %}

{# The first and last keys of the running model's slices. #}
{% macro slices_of_model() %}
    {% set kind = (config.meta_get('partition') or {}).get('slices') %}
    {% if kind == 'domain_values' %}{{ return(value_slices(parent_with('value_key', 'stratum'))) }}{% endif %}
    {{ return(household_slices(parent_with('household_key'), kind == 'records') if kind else []) }}
{% endmacro %}

{# The widest join takes about 700 bytes a household. Up to 8 row groups of keys, DuckDB joins by
   position and not by hashing; a thread needs 2. #}
{% macro household_slices(households, reads_records) %}
    {% if not (households and is_built(households)) %}{{ return([(1, 2147483647)]) }}{% endif %}
    {{ return(equal_ranges("select coalesce(max(household_key), 1), least("
        ~ "parse_formatted_bytes(current_setting('memory_limit')) // 700, "
        ~ ('null' if reads_records else "122880 * greatest(8, 2 * current_setting('threads'))")
        ~ ", " ~ env_var('CENSUS_SLICE_HOUSEHOLDS', '') | int('null')
        ~ ") from " ~ households)) }}
{% endmacro %}

{# A variable takes about 50 kB in each domain value, mostly for its lists of sums by control. #}
{% macro value_slices(sums) %}
    {{ return(equal_ranges("select coalesce(max(value_key), 1), greatest(1, least("
        ~ "parse_formatted_bytes(current_setting('memory_limit')) // 50000, "
        ~ env_var('CENSUS_SLICE_HOUSEHOLDS', '') | int('null') ~ " // 10"
        ~ ") // coalesce(max(variable), 1)) from " ~ sums)) }}
{% endmacro %}

{# `query` gives the last key, and the most keys that a range may have. The last range is open, so
   that no key is left out. #}
{% macro equal_ranges(query) %}
    {% set last, most = run_query(query)[0].values() | map('int') %}
    {% set size = (last / (last / most) | round(0, 'ceil')) | round(0, 'ceil') | int %}
    {% set found = [] %}
    {% for first in range(1, last + 1, size) %}
        {% do found.append((first, first + size - 1 if first + size <= last else 2147483647)) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The running model's first parent that has the given columns; a table rather than a view. #}
{% macro parent_with() %}
    {% set wanted, found = varargs, [] %}
    {% for id in model.depends_on.nodes if id in graph.nodes %}
        {% set node = graph.nodes[id] %}
        {% if node.relation_name and not wanted | reject('in', node.columns) | list %}
            {% do found.append((node.config.materialized == 'view', loop.index, node.relation_name)) %}
        {% endif %}
    {% endfor %}
    {{ return((found | min)[2] if found else none) }}
{% endmacro %}
