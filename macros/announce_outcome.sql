{# dbt reports a failed test as a count of rows. This prints the rows' sentences. #}
{% macro announce_outcome(results) %}
    {% set own = results | selectattr('node.package_name', 'eq', 'census_weights') | list %}
    {% set errors = own | selectattr('status', 'eq', 'error') | list %}
    {% for result in errors[:1] %}
        {% do log('PROBLEM: ' ~ explain_error(result), info=true) %}
    {% endfor %}
    {# After an error the database may refuse every query. #}
    {% for result in own if not errors %}
        {% if result.node.resource_type == 'test' and result.status in ('fail', 'warn') %}
            {% do announce_findings(result) %}
        {% elif result.node.name == 'release' and result.status == 'success' %}
            {% set row = run_query('select path, outcome from ' ~ result.node.relation_name)[0] %}
            {% do log('RELEASE: ' ~ row[0] ~ ' (' ~ row[1] ~ ')', info=true) %}
        {% endif %}
    {% endfor %}
{% endmacro %}

{% macro announce_findings(result) %}
    {% set shown = 25 %}
    {% set label = 'PROBLEM: ' if result.status == 'fail' else 'WARNING: ' %}
    {% for finding in run_query(
        'select message from ' ~ result.node.relation_name ~ ' limit ' ~ shown) %}
        {% do log(label ~ finding[0], info=true) %}
    {% endfor %}
    {% if result.failures > shown %}
        {% do log(label ~ (result.failures - shown) ~ ' more: census-weights query DIR '
            ~ '--work "from census_checks.' ~ result.node.name ~ '"', info=true) %}
    {% endif %}
{% endmacro %}

{% macro explain_error(result) %}
    {% set message = result.message or '' %}
    {% set stopped = 'The build stopped at ' ~ result.node.name %}
    {% set intact = ' Any earlier release is still whole.' %}
    {% if 'No space left' in message or 'max_temp_directory_size' in message %}
        {{ return(stopped ~ ': the disk is full. Free some space and build again.' ~ intact) }}
    {% elif 'Out of Memory' in message or 'MemoryError' in message %}
        {{ return(stopped ~ ': it ran out of memory. Raise `memory_limit` or lower `threads` in '
            ~ 'census.yml, and build again.' ~ intact) }}
    {% elif 'Invalid Input Error: The release' in message %}
        {{ return(message.split('Invalid Input Error: ', 1)[1] | trim) }}
    {% endif %}
    {{ return(stopped ~ ': ' ~ message | trim ~ intact) }}
{% endmacro %}
