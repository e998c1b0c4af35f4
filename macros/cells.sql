{# One row per sex and single year of age that a calibration cell covers. A cell whose sex is `all`
   covers both. #}
{% macro by_sex_and_age(cells) -%}
    select * replace (unnest(if(sex = 'all', ['female', 'male'], [sex])) as sex)
    from ({{ by_single_age(cells) }})
{%- endmacro %}
