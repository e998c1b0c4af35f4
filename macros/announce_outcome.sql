{# dbt reports a failed test as a count of rows. This prints the rows' sentences. #}
{% macro announce_outcome(results) %}
    {% set shown = 25 %}
    {% for result in results if result.node.package_name == 'census_weights' %}
        {% if result.node.resource_type == 'test' and result.status in ('fail', 'warn') %}
            {% set label = 'PROBLEM: ' if result.status == 'fail' else 'WARNING: ' %}
            {% set findings = run_query(
                'select message from ' ~ result.node.relation_name ~ ' limit ' ~ shown) %}
            {% for finding in findings %}{% do log(label ~ finding[0], info=true) %}{% endfor %}
            {% if result.failures > shown %}
                {% do log(label ~ (result.failures - shown) ~ ' more: census-weights query DIR '
                    ~ '--work "from census_checks.' ~ result.node.name ~ '"', info=true) %}
            {% endif %}
        {% elif result.node.name == 'release' and result.status == 'success' %}
            {% for row in run_query('select path from ' ~ result.node.relation_name
                ~ ' where problem is null') %}
                {% do log('RELEASE: ' ~ row[0], info=true) %}
            {% endfor %}
        {% endif %}
    {% endfor %}
{% endmacro %}
