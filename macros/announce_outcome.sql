{# dbt reports a failed test as a count of rows. This prints the rows' sentences. #}
{% macro announce_outcome(results) %}
    {% set own = results | selectattr('node.package_name', 'eq', 'census_weights') | list %}
    {% set errors = [] %}
    {% for result in own if result.status == 'error' and early_stop() not in result.message | string %}
        {% do errors.append(result) %}
    {% endfor %}
    {% for result in errors[:1] %}
        {% do announce('PROBLEM: ' ~ explain_error(result)) %}
    {% endfor %}
    {# After a fault of the machine the database may refuse every query. #}
    {% set is_readable = not modules.re.search('(?i)IO Error|No space|memory|FATAL|INTERNAL|interrupt'
        ~ '|TransactionContext|could not be written', errors | map(attribute='message') | join) %}
    {% for result in own if is_readable %}
        {% if result.node.resource_type == 'test' and result.status in ('fail', 'warn') %}
            {% do announce_findings(result) %}
        {% elif result.node.name == 'release' and result.status == 'success' %}
            {% set row = run_query('select path, outcome from ' ~ result.node.relation_name)[0] %}
            {% do log('RELEASE: ' ~ row[0] ~ ' (' ~ row[1] ~ ')', info=true) %}
        {% endif %}
    {% endfor %}
    {# Only `dbt retry` runs nodes without selecting them. #}
    {% if own and not selected_resources and flags.WHICH == 'build' %}
        {% do announce('WARNING: `dbt retry` repeats the failed steps on the tables of the earlier '
            ~ 'run. It does not read changed settings or inputs, and does not publish: run '
            ~ '`dbt build` for that.') %}
    {% endif %}
{% endmacro %}

{% macro announce(message) %}{% do log(with_folder(message), info=true) %}{% endmacro %}

{# Messages are stored with `DIR` in their hints, and printed with the user's folder. #}
{% macro with_folder(message) %}
    {% set folder = requested_folder() %}
    {% set checked = folder ~ '/.work/check' if env_var('CENSUS_CHECK', '') else folder %}
    {% set parts = modules.re.split('(census-weights [a-z]+ )DIR\\b( --work)?', message) %}
    {% set text = [parts[0]] %}
    {% for command, work, rest in parts[1:] | batch(3) %}
        {% do text.extend([command, shell_word(checked if work else folder), work or '', rest]) %}
    {% endfor %}
    {{ return(text | join | replace(' DIR/', ' ' ~ folder ~ '/') | replace('`DIR/', '`' ~ folder ~ '/')) }}
{% endmacro %}

{# As python/census_weights/common/shell.py quotes. #}
{% macro shell_word(text) %}
    {% if env_var('OS', '') == 'Windows_NT' %}
        {% set is_plain = modules.re.fullmatch('[\\w./\\\\:+-]+', text) %}
        {{ return(text if is_plain else '"' ~ text.rstrip('\\') ~ '"') }}
    {% endif %}
    {% if modules.re.fullmatch('[\\w./:@+=,-]+', text) %}{{ return(text) }}{% endif %}
    {{ return("'" ~ text | replace("'", "'\\''") ~ "'") }}
{% endmacro %}

{# One mistake often gives a finding per department, block or indicator. Four or more that differ
   only in names and numbers are told once, with what differs. #}
{% macro announce_findings(result) %}
    {% set shown = 25 %}
    {% set label = 'PROBLEM: ' if result.status == 'fail' else 'WARNING: ' %}
    {% set hint = 'census-weights query DIR --work "from census_checks.' ~ result.node.name ~ '"' %}
    {% set particular = '`[^`]*`|\\b(?:fe)?male\\b|(?<=[Dd]epartment )[^,:;]+?(?=[,:;]| [a-z])'
        ~ '|[\\w./-]*\\d(?:[\\w,./-]*\\w)?' %}
    {% set findings = run_query('select message from ' ~ result.node.relation_name ~ ' limit 1000') %}
    {% set kinds = {} %}
    {% for finding in findings %}
        {% set message = finding[0] | string %}
        {% do kinds.setdefault(modules.re.sub(particular, '', message), []).append(message) %}
    {% endfor %}
    {% set lines = [] %}
    {% for messages in kinds.values() %}
        {% if messages | length < 4 %}
            {% do lines.extend(messages) %}
        {% else %}
            {% set others = differences(messages, particular) %}
            {% do lines.append(messages[0] ~ ' Likewise ' ~ (messages | length - 1) ~ ' more ('
                ~ others[:shown] | join('; ') ~ ('; ...' if others | length > shown else '')
                ~ '). For all: ' ~ hint) %}
        {% endif %}
    {% endfor %}
    {% for line in lines[:shown] %}{% do announce(label ~ line) %}{% endfor %}
    {% if lines | length > shown or result.failures > findings | length %}
        {% do announce(label ~ 'There are ' ~ result.failures ~ ' in all: ' ~ hint) %}
    {% endif %}
{% endmacro %}

{# What tells each later message from the first: its quoted names, or else its first particular. #}
{% macro differences(messages, particular) %}
    {% set first = modules.re.findall(particular, messages[0]) %}
    {% set found = [] %}
    {% for message in messages[1:] %}
        {% set own = [] %}
        {% for word in modules.re.findall(particular, message) %}
            {% if word != first[loop.index0] and (not own or word.startswith('`')) %}
                {% do own.append(word) %}
            {% endif %}
        {% endfor %}
        {% do found.append(own | join(', ') or 'the same') %}
    {% endfor %}
    {{ return(found | unique | list) }}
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
    {% elif 'Catalog Error: Table with name' in message
        and 'model.census_weights.build_context' not in selected_resources %}
        {{ return(stopped ~ ': a table that it reads has not been built. Run a whole `dbt build` '
            ~ 'first, or select `+' ~ result.node.name ~ '`.') }}
    {% endif %}
    {{ return(stopped ~ ': ' ~ message | trim ~ intact) }}
{% endmacro %}
