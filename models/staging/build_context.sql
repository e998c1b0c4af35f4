{#- As a package, the host project says through vars what the environment and --vars say here. -#}
{%- set is_root = target.profile_name == 'census_weights' -%}
{%- set fallback = 'examples/simulated' if is_root else 'census' -%}
{%- set census_dir = env_var('CENSUS_DIR', fallback) -%}
{%- set relations = {} -%}
{%- for input_name, model_name in var('census_inputs', {}).items() -%}
    {%- do relations.update({input_name: ref(model_name) | string}) -%}
{%- endfor -%}
{%- set overrides = invocation_args_dict.get('vars') if is_root else var('census_settings', {}) -%}

select
    {{ text_literal(census_dir if is_root else var('census_dir', census_dir)) }} as census_dir,
    {{ text_literal(tojson(overrides or {})) }} as overrides,
    {{ text_literal(tojson(relations)) }} as input_relations,
    {{ is_root | lower }} as is_root
