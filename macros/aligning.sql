{# A small input's rows, with its codes spelled as the census spells them, and then its checks.
   The query around it has the CTEs `persons`, `households` and `places`. Each of the reading's
   `place_codes` names a column, the one of those that holds the census's codes, and the scope
   within which both are compared. #}
{% macro aligned_rows(reading) -%}
    with step_0 as ({{ reading.query }})
    {%- for code in reading.place_codes %},

    step_{{ loop.index }} as (
        select given.* replace (coalesce(spellings._theirs, given.{{ code.column }}) as {{ code.column }})
        from step_{{ loop.index0 }} as given
        left join (
            {{ respellings(
                'select %s, %s from step_%d' % (code.scope, code.column, loop.index0),
                'select %s, %s from %s' % (code.known_scope, code.known, code.holder)) }}
        ) as spellings
            on {{ code.scope }} = spellings._scope and given.{{ code.column }} = spellings._ours
    )
    {%- endfor %}

    select {{ reading.checks }}
    from step_{{ reading.place_codes | length }}
{%- endmacro %}

{# `1` becomes `01`, and `ARTIGAS` `Artigas`, if that is the only candidate and is not taken. `01`
   never becomes `001`: a spreadsheet drops all leading zeros or none. #}
{% macro respellings(own, known) -%}
    select own.scope as _scope, own.code as _ours, min(known.code) as _theirs
    from (select distinct * from ({{ own }})) as own (scope, code)
    inner join (select distinct * from ({{ known }})) as known (scope, code)
        on own.scope = known.scope and {{ loose_code('own.code') }} = {{ loose_code('known.code') }}
    group by own.scope, own.code
    having count(*) = 1 and not ({{ is_padded('_ours') }} and {{ is_padded('_theirs') }})
    qualify count(*) over (partition by own.scope, _theirs) = 1
{%- endmacro %}

{% macro loose_code(code) -%}
    lower(strip_accents(
        regexp_replace(regexp_replace({{ code }}, '[.]0+$', ''), '(^|-)0+([0-9])', '\1\2', 'g')))
{%- endmacro %}

{% macro is_padded(code) %}regexp_matches({{ code }}, '(^|-)0[0-9]'){% endmacro %}
