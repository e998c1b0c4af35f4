{# The columns of one unit in `answers`, which has the rows of `answer_plan` or some of them. Each
   is the list of its answers, in which every value is text that SQL can cast. #}
{% macro answers_by_column(answers, unit) %}
    {% set columns = [] %}
    {% set query = "select to_json(list(answers order by answer_key)) from ("
        ~ "select * replace (cast(up_to as varchar) as up_to) from " ~ answers ~ ") as answers "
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

{# A row per record and column, with the key of its answer. #}
{% macro given_answers(records, columns) -%}
    select
        household_key,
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
