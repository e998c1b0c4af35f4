{# Whether `personal_columns` keeps the column of this name out of the release. With a column go its
   codes for no answer, and its namesake in the other file, which is read as `<name>_input`. #}
{% macro is_personal(name) -%}
    coalesce(list_has_any(
        (
            select list_transform(cast(settings_json -> 'personal_columns' as varchar[]), lambda c: lower(c))
            from {{ ref('census_weights', 'settings') }}
        ),
        [
            lower({{ name }}),
            regexp_replace(lower({{ name }}), '_missing_code$', ''),
            regexp_replace(lower({{ name }}), '(_input)+(_missing_code)?$', '')
        ]
    ), false)
{%- endmacro %}
