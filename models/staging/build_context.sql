{%- set context = build_request() -%}

select
    {{ text_literal(context.census_dir) }} as census_dir,
    {{ text_literal(context.overrides) }} as overrides,
    {{ text_literal(context.input_relations) }} as input_relations,
    cast({{ text_literal(context.is_root) }} as boolean) as is_root,
    current_setting('TimeZone') as time_zone
