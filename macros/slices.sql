{# Builds a table a range of household keys at a time, so that its joins and sorts fit in memory
   whatever the size of the country. The model calls `sliced()` once, and filters each of its large
   inputs with `in_slice`. Run on its own, its SQL gives the whole table.

   Small slices are the quickest, unless the model reads the users' records: those are in no order,
   so every slice reads them all. #}
{% macro sliced(reads_records=false) %}
    {{- config(
        meta={'sliced': {'reads_records': reads_records}},
        pre_hook='{{ census_weights.choose_slice(census_weights.slices(%s)[0]) }}' % reads_records,
        post_hook='{{ census_weights.add_other_slices(sql, census_weights.slices(%s)) }}' % reads_records
    ) -}}
{% endmacro %}

{# The same for estimates, a range of `value_key` at a time: no estimate needs another's sums. #}
{% macro sliced_by_domain_value() %}
    {{- config(
        pre_hook='{{ census_weights.choose_slice(census_weights.value_slices()[0]) }}',
        post_hook='{{ census_weights.add_other_slices(sql, census_weights.value_slices()) }}'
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
    {{ return(equal_ranges(query)) }}
{% endmacro %}

{# A variable takes about 50 kB in each domain value, mostly for its lists of sums by control. #}
{% macro value_slices() %}
    {% set sums = ref('census_weights', 'indicator_sums') %}
    {% if not is_built(sums) %}{{ return([(1, 2147483647)]) }}{% endif %}
    {{ return(equal_ranges("select coalesce(max(value_key), 1), greatest(1, least("
        ~ "parse_formatted_bytes(current_setting('memory_limit')) // 50000, "
        ~ env_var('CENSUS_SLICE_HOUSEHOLDS', '') | int('null') ~ " // 10"
        ~ ") // coalesce(max(variable), 1)) from " ~ sums)) }}
{% endmacro %}

{# `query` gives the last key, and the most keys that a range may have. #}
{% macro equal_ranges(query) %}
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

{% macro add_other_slices(query, ranges) -%}
    {% for keys in ranges[1:] %}
    {{ choose_slice(keys) }}
    insert into {{ this }} by name (
        {{ query }}
    );
    {% endfor %}
    reset variable first_key;
    reset variable last_key;
{%- endmacro %}
