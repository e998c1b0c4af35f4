{# Builds a table a range of household keys at a time, so that its joins and sorts fit in memory
   whatever the size of the country. The model calls `sliced()` once, and filters each of its large
   inputs with `in_slice`. Run on its own, its SQL gives the whole table.

   Small slices are the quickest, unless the model reads the users' records: those are in no order,
   so every slice reads them all. #}
{% macro sliced(reads_records=false) %}
    {{- config(
        meta={'sliced': {'reads_records': reads_records}},
        pre_hook='{{ census_weights.choose_slice(census_weights.slices(%s)[0]) }}' % reads_records,
        post_hook='{{ census_weights.add_other_slices(sql, %s) }}' % reads_records
    ) -}}
{% endmacro %}

{% macro in_slice(key='household_key') -%}
    {{ key }} between coalesce(getvariable('first_key'), 1)
    and coalesce(getvariable('last_key'), 2147483647)
{%- endmacro %}

{# The first and last keys of equal slices. The widest join takes about 700 bytes a household. Up to
   8 row groups of keys, DuckDB joins by position and not by hashing; a thread needs 2. #}
{% macro slices(reads_records=false, keyed=none) %}
    {% set keyed = keyed or (keyed_parent() if execute else none) %}
    {% if not (keyed and is_built(keyed)) %}{{ return([(1, 2147483647)]) }}{% endif %}
    {% set query = "select coalesce(max(household_key), 1), least("
        ~ "parse_formatted_bytes(current_setting('memory_limit')) // 700, "
        ~ ('null' if reads_records else "122880 * greatest(8, 2 * current_setting('threads'))")
        ~ ", " ~ env_var('CENSUS_SLICE_HOUSEHOLDS', '') | int('null')
        ~ ") from " ~ keyed %}
    {% set last, most = run_query(query)[0].values() | map('int') %}
    {% set size = (last / (last / most) | round(0, 'ceil')) | round(0, 'ceil') | int %}
    {% set found = [] %}
    {% for first in range(1, last + 1, size) %}
        {% do found.append((first, first + size - 1 if first + size <= last else 2147483647)) %}
    {% endfor %}
    {{ return(found) }}
{% endmacro %}

{# The table among the running model's own parents that tells how many households there are. It only
   sizes the slices: the last one is open, so no key is left out. #}
{% macro keyed_parent() %}
    {% set found = [] %}
    {% for id in model.depends_on.nodes if id in graph.nodes %}
        {% set node = graph.nodes[id] %}
        {% if 'household_key' in node.columns and node.relation_name %}
            {% do found.append((node.config.materialized == 'view', loop.index, node.relation_name)) %}
        {% endif %}
    {% endfor %}
    {{ return((found | min)[2] if found else none) }}
{% endmacro %}

{% macro choose_slice(keys) -%}
    set variable first_key = {{ keys[0] }};
    set variable last_key = {{ keys[1] }};
{%- endmacro %}

{% macro add_other_slices(query, reads_records=false) -%}
    {% for keys in slices(reads_records)[1:] %}
    {{ choose_slice(keys) }}
    insert into {{ this }} by name (
        {{ query }}
    );
    {% endfor %}
    reset variable first_key;
    reset variable last_key;
{%- endmacro %}
