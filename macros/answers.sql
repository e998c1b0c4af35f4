{# The columns of one unit, each as the list of its answers. `answers` has rows of `answer_plan`,
   unless `rows` is a query that makes them of it. #}
{% macro answers_by_column(answers, unit, rows=none) %}
    {% set columns = [] %}
    {% set query = "select to_json(list(answers order by answer_key)) from ("
        ~ "select * replace (cast(up_to as varchar) as up_to) from " ~ (rows or answers) ~ ") as answers "
        ~ "where answer_key is not null and unit = '" ~ unit ~ "' "
        ~ "group by column_name order by min(answer_key)" %}
    {% for row in (run_query(query) if is_built(answers) else []) %}
        {% do columns.append(fromjson(row[0])) %}
    {% endfor %}
    {{ return(columns) }}
{% endmacro %}

{# For a row of `records`, the `result` of the answer that it gives to one column. The last answer takes
   every value that the others do not. #}
{% macro answer_case(answers, result, type) -%}
    {%- set column = 'records.' ~ quoted(answers[0].column_name) -%}
    case
        {%- for answer in answers %}
        {% if loop.last %}else
        {%- elif answer.kind == 'missing' %}when {{ column }} is null then
        {%- elif answer.kind == 'value' %}when {{ column }} = {{ text_literal(answer.value) }} then
        {%- else %}when {{ column }} <= '{{ answer.up_to }}'::double then
        {%- endif %} '{{ answer[result] }}'::{{ type }}
        {%- endfor %}
    end
{%- endmacro %}

{# A row per record and column, with the key of its answer and the record's `carried` columns. #}
{% macro given_answers(records, columns, carried='household_key') -%}
    select
        {{ carried }},
        unnest(cast([
            {%- for answers in columns %}
            {{ answer_case(answers, 'answer_key', 'integer') }}{{ ',' if not loop.last }}
            {%- endfor %}
        ] as integer[])) as answer_key
    from {{ records }} as records
{%- endmacro %}

{# What a record's answers add to a log-odds. Batches keep the expression within DuckDB's depth. #}
{% macro answer_score(columns, coefficient) -%}
    cast(0 as double)
    {%- for batch in columns | batch(50) %} + (
        {%- for answers in batch %}
        {{ '+ ' if not loop.first }}{{ answer_case(answers, coefficient, 'double') }}
        {%- endfor %}
    )
    {%- endfor %}
{%- endmacro %}

{# The answers to the columns that `fit` has coefficients for. One that it lacks has 0. #}
{% macro with_coefficients(answers, fit) -%}
    select
        answers.answer_key,
        answers.unit,
        answers.column_name,
        answers.kind,
        answers.value,
        answers.up_to,
        coalesce(fit.contact_coefficient, 0) as contact_coefficient,
        coalesce(fit.web_coefficient, 0) as web_coefficient
    from {{ answers }} as answers
    left join {{ fit }} as fit on answers.answer_key = fit.answer_key
    qualify count(fit.answer_key) over (partition by answers.column_name) > 0
{%- endmacro %}

{# Each household's two scores: its own answers' coefficients, and the mean of its members'. #}
{% macro scores_of_households(of_households, of_persons, condition) -%}
    select
        households.household_key,
        households.contact_score + coalesce(members.contact_score, 0) as contact_score,
        households.web_score + coalesce(members.web_score, 0) as web_score
    from (
        select
            household_key,
            {{ answer_score(of_households, 'contact_coefficient') }} as contact_score,
            {{ answer_score(of_households, 'web_coefficient') }} as web_score
        from {{ ref('census_weights', 'enumerated_households') }} as records
        where {{ condition if of_households or of_persons else 'false' }}
    ) as households
    left join (
        select
            household_key,
            {{ stable_sum(answer_score(of_persons, 'contact_coefficient')) }} / count(*) as contact_score,
            {{ stable_sum(answer_score(of_persons, 'web_coefficient')) }} / count(*) as web_score
        from {{ ref('census_weights', 'enumerated_persons') }} as records
        where {{ condition if of_persons else 'false' }}
        group by household_key
    ) as members on households.household_key = members.household_key
{%- endmacro %}

{# For each answer of `plan`, the sums of `columns` over the sampled `households` that give it.
   `given` leaves out each column's reference, which gets what the other answers leave. #}
{% macro answer_totals(plan, given, households, columns) -%}
    select
        answers.answer_key
        {%- for column in columns %},
        case
            when answers.is_reference
                then
                    (select sum({{ column }}) from {{ households }})
                    - coalesce(sum(sums.{{ column }}) over (partition by answers.column_name), 0)
            else coalesce(sums.{{ column }}, 0)
        end as {{ column }}
        {%- endfor %}
    from {{ plan }} as answers
    left join (
        select
            given.answer_key
            {%- for column in columns %},
            sum(given.value * own.{{ column }}) as {{ column }}
            {%- endfor %}
        from {{ given }} as given
        inner join {{ households }} as own on given.household_key = own.household_key
        group by given.answer_key
    ) as sums on answers.answer_key = sums.answer_key
    where answers.answer_key is not null
{%- endmacro %}
