{# A sum that is the same whatever the order of its terms, which a parallel sum of doubles is not.
   Terms are added as integers in units of 2^-36, so each must be below 10^8. #}
{% macro stable_sum(term) -%}
    (cast(sum(cast(({{ term }}) * 68719476736 as bigint)) as double) / 68719476736)
{%- endmacro %}

{# `stable_sum` for terms of any size, up to 10^5 times `magnitude`. That is a power of two, so that
   scaling by it is exact, and the query groups by it. #}
{% macro scaled_sum(term, magnitude) -%}
    {{ stable_sum('(' ~ term ~ ') * 256 / ' ~ magnitude) }} * {{ magnitude }} / 256
{%- endmacro %}

{# A null bound does not bind, and a null value stays null. #}
{% macro held_within(value, lower, upper) -%}
    case
        when {{ value }} < {{ lower }} then {{ lower }}
        when {{ value }} > {{ upper }} then {{ upper }}
        else {{ value }}
    end
{%- endmacro %}

{# Null, not infinity or NaN, where the denominator is zero. #}
{% macro quotient(numerator, denominator) -%}
    (cast({{ numerator }} as double) / nullif({{ denominator }}, 0))
{%- endmacro %}

{# For tests: true also where the value is null or NaN, which a plain comparison lets through. #}
{% macro is_outside(value, lower, upper) -%}
    not coalesce(
        isfinite({{ value }})
        and {{ value }} >= coalesce({{ lower }}, {{ value }})
        and {{ value }} <= coalesce({{ upper }}, {{ value }}),
        false
    )
{%- endmacro %}

{% macro differs(value, expected, tolerance='1e-9') -%}
    {{ is_outside(
        '(' ~ value ~ ' - ' ~ expected ~ ') / greatest(abs(' ~ expected ~ '), 1)',
        '-' ~ tolerance, tolerance) }}
{%- endmacro %}
