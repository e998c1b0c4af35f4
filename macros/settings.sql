{# The settings as a dictionary, for models whose shape depends on them. It is empty while dbt
   parses the project. A model that only needs a value joins the `settings` table instead. #}
{% macro census_settings() %}
    {% set relation = ref('census_weights', 'settings') %}
    {% if not is_built(relation) %}{{ return({}) }}{% endif %}
    {{ return(fromjson(run_query('select settings_json from ' ~ relation).rows[0][0])) }}
{% endmacro %}

{# False when this project is a package of another. #}
{% macro is_root() %}{{ return(target.profile_name == 'census_weights') }}{% endmacro %}

{# The columns of `build_context`. As a package, the host project says through vars what the
   environment and --vars say otherwise. #}
{% macro build_request() %}
    {% set root = is_root() %}
    {% set relations = {} %}
    {% for input_name, model_name in ({} if root else var('census_inputs', {})).items() %}
        {% do relations.update({input_name: ref(model_name) | string}) %}
    {% endfor %}
    {% if not execute %}{{ return({}) }}{% endif %}
    {{ return({
        'census_dir': requested_folder(),
        'overrides': requested_overrides(),
        'input_relations': tojson(relations),
        'is_root': root,
    }) }}
{% endmacro %}

{% macro requested_folder() %}
    {% set folder = env_var('CENSUS_DIR', 'examples/simulated' if is_root() else 'census') %}
    {{ return(folder if is_root() else var('census_dir', folder)) }}
{% endmacro %}

{% macro requested_overrides() %}
    {% if not is_root() %}{{ return(tojson(var('census_settings', {}) or {})) }}{% endif %}
    {{ return(env_var('CENSUS_OVERRIDES', '') or tojson(invocation_args_dict.get('vars') or {})) }}
{% endmacro %}
