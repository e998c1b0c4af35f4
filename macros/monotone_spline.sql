{# The monotone cubic (PCHIP) through a series' cumulative population. These read the columns of
   benchmark_spline_ages: a group's `width` in years and its `density` in persons per year. #}

{# The slope where a group meets its neighbour on one `side`: their weighted harmonic mean, which
   cannot overshoot. At the end of a series, it is extrapolated from the `other` side. #}
{% macro spline_slope(side, other) -%}
    case
        when {{ side }}_width is null and {{ other }}_width is null then density
        when {{ side }}_width is null then greatest(
            0, density + (density - {{ other }}_density) * width / (width + {{ other }}_width)
        )
        when density = 0 or {{ side }}_density = 0 then 0
        else 3 * (width + {{ side }}_width) / (
            (width + 2 * {{ side }}_width) / density
            + (2 * width + {{ side }}_width) / {{ side }}_density
        )
    end
{%- endmacro %}

{# The persons in the first `share` (0 to 1) of a group's ages: a cubic in Hermite form. #}
{% macro spline_cumulative(share) -%}
    {%- set t = '(' ~ share ~ ')' -%}
    width * {{ t }} * (
        density * {{ t }} * (3 - 2 * {{ t }})
        + (1 - {{ t }}) * (first_slope * (1 - {{ t }}) - last_slope * {{ t }})
    )
{%- endmacro %}
