{# One row per calibration cell and sex that it covers. A cell whose sex is `all` covers both. #}
{% macro by_sex(cells) -%}
    select * replace (unnest(if(sex = 'all', ['female', 'male'], [sex])) as sex)
    from {{ cells }}
{%- endmacro %}

{# One row per calibration cell, sex and single year of age that it covers. #}
{% macro by_sex_and_age(cells) -%}
    {{ by_sex('(' ~ by_single_age(cells) ~ ')') }}
{%- endmacro %}
